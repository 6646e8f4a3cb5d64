#include "analysis/settings/devicetree/compatible.h"

#include "panel/builtin.h"

static const BuiltinFile *panel_among(const Property *compatible) {
    const BuiltinFile *file = NULL;
    Slice string;
    for (size_t i = 0; !file && tree_string(compatible, i, &string); i++) {
        Label word;
        format_into(word.text, sizeof word.text, "%.*s", SLICE_ARGUMENTS(string));
        file = strchr(word.text, ',') ? builtin_named(builtin_panels, word.text) : NULL;
    }
    return file;
}

bool tree_find_panel(const Tree *tree, const char **name) {
    const char *disabled = NULL;
    *name = NULL;
    for (size_t node = 0; node < tree->node_count; node++) {
        const Property *compatible = tree_property(tree, node, "compatible");
        const BuiltinFile *file = compatible && tree_node_exists(tree, node) ? panel_among(compatible) : NULL;
        if (file && tree_node_is_disabled(tree, node))
            disabled = disabled ? disabled : file->name;
        else if (file && *name && *name != file->name)
            return SPOT_FAIL(tree->error, compatible->spot,
                             "the tree names both %s and %s; choose one with --panel", *name, file->name);
        else if (file)
            *name = file->name;
    }
    *name = *name ? *name : disabled;
    return true;
}
