/* A flattened device tree: .dtb or .dtbo. */
#include "analysis/settings/devicetree/tree.h"

#include <libfdt.h>

static bool fail_damaged(const Tree *tree, Spot spot, int code) {
    return SPOT_FAIL(tree->error, spot, "the blob is damaged or cut short (%s)", fdt_strerror(code));
}

static bool read_node(Tree *tree, Spot spot, int offset, size_t parent) {
    const void *blob = spot.source->text.data;
    const size_t node = tree->node_count;
    int length;
    const char *name = fdt_get_name(blob, offset, &length);
    if (!name)
        return fail_damaged(tree, spot, length);
    if (!tree_add_node(
            tree, (Node){parent == 0 ? slice_of("/") : (Slice){name, (size_t)length}, parent, .spot = spot}))
        return false;
    int item;
    fdt_for_each_property_offset(item, blob, offset) {
        const char *value = fdt_getprop_by_offset(blob, item, &name, &length);
        if (!value)
            return fail_damaged(tree, spot, length);
        if (!tree_add_property(tree,
                               (Property){slice_of(name), spot, node, .bytes = {value, (size_t)length}}))
            return false;
    }
    fdt_for_each_subnode(item, blob, offset) {
        if (!read_node(tree, spot, item, node))
            return false;
    }
    return true;
}

bool tree_is_blob(const Source *source) {
    return source->text.length >= 4 && memcmp(source->text.data, "\xD0\x0D\xFE\xED", 4) == 0;
}

bool tree_read_blob(Tree *tree, const Source *source, Error *error) {
    const Spot spot = {.source = source};
    const int code = source->text.length < sizeof(struct fdt_header)
                         ? -FDT_ERR_TRUNCATED
                         : fdt_check_full(source->text.data, source->text.length);
    tree->error = error;
    return code == 0 ? tree_add_node(tree, (Node){slice_of(""), .spot = spot}) &&
                           read_node(tree, spot, 0, 0) && tree_index_phandles(tree)
                     : fail_damaged(tree, spot, code);
}
