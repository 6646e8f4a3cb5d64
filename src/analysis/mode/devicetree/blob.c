/* A flattened device tree: .dtb or .dtbo. */
#include "analysis/mode/devicetree/readers.h"

#include <libfdt.h>
#include <string.h>

static bool fail_damaged(const Tree *tree, int code) {
    return TREE_FAIL(tree, 0, "the blob is damaged or cut short (%s)", fdt_strerror(code));
}

static bool read_node(Tree *tree, int offset, size_t parent) {
    const void *blob = tree->content.data;
    const size_t node = tree->node_count;
    int length;
    const char *name = fdt_get_name(blob, offset, &length);
    if (!name)
        return fail_damaged(tree, length);
    if (!tree_add_node(
            tree, (Node){parent == 0 ? (Slice){"/", 1} : (Slice){name, (size_t)length}, .parent = parent}))
        return false;
    int item;
    fdt_for_each_property_offset(item, blob, offset) {
        const char *value = fdt_getprop_by_offset(blob, item, &name, &length);
        if (!value)
            return fail_damaged(tree, length);
        if (!tree_add_property(tree, node,
                               (Property){{name, strlen(name)}, .value = {value, (size_t)length}}))
            return false;
    }
    fdt_for_each_subnode(item, blob, offset) {
        if (!read_node(tree, item, node))
            return false;
    }
    return true;
}

bool blob_read(Tree *tree) {
    const int code = tree->content.length < sizeof(struct fdt_header)
                         ? -FDT_ERR_TRUNCATED
                         : fdt_check_full(tree->content.data, tree->content.length);
    return code == 0 ? read_node(tree, 0, 0) : fail_damaged(tree, code);
}
