#include "analysis/mode/devicetree/readers.h"

#include "base/array.h"
#include "base/encoding.h"
#include "base/file.h"

#include <stdlib.h>
#include <string.h>

bool slice_is(Slice slice, const char *string) {
    return slices_are_equal(slice, (Slice){string, strlen(string)});
}

bool slices_are_equal(Slice first, Slice second) {
    return first.length == second.length && memcmp(first.start, second.start, first.length) == 0;
}

void tree_set_error(const Tree *tree, unsigned line, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    format_list_into(tree->error->message, sizeof tree->error->message, format, arguments);
    va_end(arguments);
    if (line > 0)
        error_prefix(tree->error, "%s:%u: ", tree->file, line);
    else
        error_prefix(tree->error, "%s: ", tree->file);
}

static size_t depth_of(const Tree *tree, size_t node) {
    size_t depth = 0;
    for (; node != 0; node = tree->nodes[node].parent)
        depth++;
    return depth;
}

bool tree_add_node(Tree *tree, Node node) {
    if (tree->node_count > TREE_ITEM_LIMIT)
        return TREE_FAIL(tree, node.line, "more nodes than the limit of %d", TREE_ITEM_LIMIT);
    if (depth_of(tree, node.parent) >= TREE_DEPTH_LIMIT)
        return TREE_FAIL(tree, node.line, "nodes are nested deeper than the limit of %d", TREE_DEPTH_LIMIT);
    if (!ARRAY_RESERVE(tree->nodes, tree->node_capacity, tree->node_count + 1, tree->error))
        return false;
    tree->nodes[tree->node_count++] = node;
    return true;
}

bool tree_add_property(Tree *tree, size_t node, Property property) {
    if (!ARRAY_RESERVE(tree->properties, tree->property_capacity, tree->property_count + 1, tree->error))
        return false;
    property.older = tree->nodes[node].newest_property;
    tree->properties[tree->property_count++] = property;
    tree->nodes[node].newest_property = tree->property_count;
    return true;
}

/* Comments in any code page are common, and nothing outside ASCII has a meaning. */
static bool decode_source(Tree *tree, const char *bytes, size_t count) {
    const Encoding encoding = encoding_detect(bytes, count);
    if (encoding.wide_name)
        return encoding_decode_document(tree->file, bytes, count, &tree->content, tree->error);
    if (memchr(bytes, '\0', count))
        return TREE_FAIL(tree, 0, "neither device-tree source nor a .dtb");
    Text ascii = {0};
    text_add_bytes(&ascii, bytes + encoding.mark_length, count - encoding.mark_length);
    for (size_t i = 0; i < ascii.length; i++) {
        if ((unsigned char)ascii.data[i] >= 0x80)
            ascii.data[i] = '?';
    }
    const bool decoded =
        text_ok(&ascii, tree->error) &&
        encoding_decode_document(tree->file, text_string(&ascii), ascii.length, &tree->content, tree->error);
    text_free(&ascii);
    return decoded;
}

bool tree_parse(Tree *tree, const char *name, const char *bytes, size_t count, Error *error) {
    *tree = (Tree){
        .file = name, .error = error, .is_blob = count >= 4 && memcmp(bytes, "\xD0\x0D\xFE\xED", 4) == 0};
    if (!tree_add_node(tree, (Node){.name = {"", 0}}))
        return false;
    if (tree->is_blob) {
        text_add_bytes(&tree->content, bytes, count);
        return text_ok(&tree->content, error) && blob_read(tree);
    }
    if (!decode_source(tree, bytes, count))
        return false;
    text_add(&tree->content, "\n");
    return text_ok(&tree->content, error) && source_preprocess(tree) && source_read(tree);
}

bool tree_load(Tree *tree, const char *path, Error *error) {
    const bool is_input = strcmp(path, "-") == 0;
    Text bytes = {0};
    *tree = (Tree){0};
    const bool loaded =
        file_read(is_input ? "/dev/stdin" : path, TREE_SIZE_LIMIT, &bytes, error) &&
        tree_parse(tree, is_input ? "standard input" : path, text_string(&bytes), bytes.length, error);
    text_free(&bytes);
    return loaded;
}

void tree_free(Tree *tree) {
    text_free(&tree->content);
    text_free(&tree->directives);
    free(tree->nodes);
    free(tree->properties);
    free(tree->labels);
    free(tree->macros);
    free(tree->line_branches);
    *tree = (Tree){0};
}

const Property *tree_property(const Tree *tree, size_t node, const char *name) {
    for (size_t next = tree->nodes[node].newest_property; next > 0; next = tree->properties[next - 1].older) {
        const Property *property = &tree->properties[next - 1];
        if (slice_is(property->name, name))
            return property->deleted && !property->in_doubt ? NULL : property;
    }
    return NULL;
}

bool tree_node_exists(const Tree *tree, size_t node) {
    while (node != 0 && !tree->nodes[node].deleted)
        node = tree->nodes[node].parent;
    return node == 0;
}

bool tree_node_is_within(const Tree *tree, size_t node, size_t ancestor) {
    while (node != 0 && node != ancestor)
        node = tree->nodes[node].parent;
    return node == ancestor;
}

void tree_add_path(Text *text, const Tree *tree, size_t node) {
    const Node *here = &tree->nodes[node];
    if (here->parent != 0) {
        tree_add_path(text, tree, here->parent);
        text_add(text, slice_is(tree->nodes[here->parent].name, "/") ? "" : "/");
    }
    text_printf(text, "%.*s", SLICE_ARGUMENTS(here->name));
}
