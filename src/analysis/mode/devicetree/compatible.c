#include "analysis/mode/devicetree/compatible.h"

#include "panel/builtin.h"

#include <string.h>

/* The first of the property's strings that is a panel's. In source they are quoted, and in a blob NUL ends
 * each. */
static const BuiltinFile *panel_among(const Property *compatible) {
    const char *const end = compatible->value.start + compatible->value.length;
    for (const char *start = compatible->value.start, *at = start; at < end; at++) {
        if (*at && *at != '"')
            continue;
        Label word;
        format_into(word.text, sizeof word.text, "%.*s", (int)MIN((size_t)(at - start), sizeof word.text),
                    start);
        const BuiltinFile *file = strchr(word.text, ',') ? builtin_named(builtin_panels, word.text) : NULL;
        if (file)
            return file;
        start = at + 1;
    }
    return NULL;
}

static bool is_disabled(const Tree *tree, size_t node) {
    const Property *status = tree_property(tree, node, "status");
    char text[16];
    return status && tree_string(tree, status, text, sizeof text) && strcmp(text, "disabled") == 0;
}

bool tree_find_panel(const Tree *tree, const char **name) {
    const char *disabled = NULL;
    *name = NULL;
    for (size_t node = 0; node < tree->node_count; node++) {
        const Property *compatible = tree_property(tree, node, "compatible");
        const BuiltinFile *file = compatible && tree_node_exists(tree, node) ? panel_among(compatible) : NULL;
        if (file && is_disabled(tree, node))
            disabled = disabled ? disabled : file->name;
        else if (file && *name && *name != file->name)
            return TREE_FAIL(tree, compatible->line, "the tree names both %s and %s; choose one with --panel",
                             *name, file->name);
        else if (file)
            *name = file->name;
    }
    *name = *name ? *name : disabled;
    return true;
}
