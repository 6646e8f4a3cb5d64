#include "analysis/settings/devicetree/tree.h"

#include "base/array.h"

#include <stdlib.h>

static size_t depth_of(const Tree *tree, size_t node) {
    size_t depth = 0;
    for (; node != 0; node = tree->nodes[node].parent)
        depth++;
    return depth;
}

bool tree_add_node(Tree *tree, Node node) {
    if (tree->node_count > TREE_ITEM_LIMIT)
        return SPOT_FAIL(tree->error, node.spot, "more nodes than the limit of %d", TREE_ITEM_LIMIT);
    if (depth_of(tree, node.parent) >= NESTING_LIMIT)
        return SPOT_FAIL(tree->error, node.spot, "nodes are nested deeper than the limit of %d",
                         NESTING_LIMIT);
    return name_table_set(&tree->children, node.parent, node.name, tree->node_count, tree->error) &&
           ARRAY_ADD(tree->nodes, tree->node_count, tree->node_capacity, node, tree->error);
}

bool tree_add_property(Tree *tree, Property property) {
    property.older = tree->nodes[property.node].newest_property;
    if (!ARRAY_ADD(tree->properties, tree->property_count, tree->property_capacity, property, tree->error))
        return false;
    tree->nodes[property.node].newest_property = tree->property_count;
    return name_table_set(&tree->property_names, property.node, property.name, tree->property_count,
                          tree->error);
}

void tree_free(Tree *tree) {
    free(tree->nodes);
    free(tree->properties);
    free(tree->labels);
    name_table_free(&tree->children);
    name_table_free(&tree->property_names);
    name_table_free(&tree->label_names);
    name_table_free(&tree->phandles);
    *tree = (Tree){0};
}

const Property *tree_property(const Tree *tree, size_t node, const char *name) {
    const size_t number = name_table_find(&tree->property_names, node, slice_of(name));
    const Property *property = number ? &tree->properties[number - 1] : NULL;
    return property && property->deleted &&
                   branch_holds(tree->text, property->branch, tree->nodes[node].branch)
               ? NULL
               : property;
}

size_t tree_child(const Tree *tree, size_t parent, Slice name) {
    const size_t node = name_table_find(&tree->children, parent, name);
    return tree->nodes[node].deleted ? 0 : node;
}

size_t tree_node_referred_to(const Tree *tree, Slice reference) {
    if (!slice_starts_with(reference, "&{/"))
        return slice_starts_with(reference, "&")
                   ? name_table_find(&tree->label_names, 0,
                                     (Slice){reference.start + 1, reference.length - 1})
                   : 0;
    size_t node = tree_child(tree, 0, slice_of("/"));
    for (Slice name; node != 0 && (name = slice_next_word(&reference, "&{/}")).length > 0;)
        node = tree_child(tree, node, name);
    return node;
}

bool tree_node_exists(const Tree *tree, size_t node) {
    while (node != 0 && !tree->nodes[node].deleted)
        node = tree->nodes[node].parent;
    return node == 0;
}

bool tree_node_is_disabled(const Tree *tree, size_t node) {
    Slice status;
    while (node != 0 &&
           !(tree_string(tree_property(tree, node, "status"), 0, &status) && slice_is(status, "disabled")))
        node = tree->nodes[node].parent;
    return node != 0;
}

Slice tree_node_kind(const Tree *tree, size_t node) {
    const Slice name = tree->nodes[node].name;
    const char *address = memchr(name.start, '@', MIN(name.length, 256));
    return address ? slice_between(name.start, address) : name;
}

void tree_add_path(Text *text, const Tree *tree, size_t node) {
    const Node *here = &tree->nodes[node];
    if (here->parent != 0) {
        tree_add_path(text, tree, here->parent);
        text_add(text, slice_is(tree->nodes[here->parent].name, "/") ? "" : "/");
    }
    text_printf(text, "%.*s", SLICE_ARGUMENTS(here->name));
}

void tree_add_labels(Text *text, const Tree *tree, size_t node) {
    for (size_t i = 0; i < tree->label_count; i++) {
        if (tree->labels[i].node == node)
            text_printf(text, ", labelled %.*s", SLICE_ARGUMENTS(tree->labels[i].name));
    }
}

static bool path_ends_with(const Tree *tree, size_t node, Slice end) {
    const Slice name = tree->nodes[node].name;
    const size_t parent = tree->nodes[node].parent;
    if (node == 0 || end.length + 1 < name.length)
        return false;
    if (end.length <= name.length) {
        const Slice tail = {slice_end(name) - end.length, end.length};
        return slices_are_equal(tail, end) && (tail.start == name.start || strchr("&/", tail.start[-1]));
    }
    const Slice rest = {end.start, end.length - name.length - 1};
    return *slice_end(rest) == '/' && slices_are_equal((Slice){slice_end(rest) + 1, name.length}, name) &&
           (rest.length == 0 ? slice_is(tree->nodes[parent].name, "/") : path_ends_with(tree, parent, rest));
}

bool tree_node_answers_to(const Tree *tree, size_t node, const char *name) {
    return node != 0 && (name_table_find(&tree->label_names, 0, slice_of(name + (*name == '&'))) == node ||
                         path_ends_with(tree, node, slice_of(name)));
}
