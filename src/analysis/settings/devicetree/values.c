/* Works out the values of properties. */
#include "analysis/settings/devicetree/tree.h"

#include "analysis/settings/ctext/expression.h"

#include <inttypes.h>
#include <libfdt.h>
#include <stdlib.h>

#define STRING_LIMIT 16 /* That are looked at in one property. */

bool tree_property_is_sure(const Tree *tree, const Property *property, Error *error) {
    const Number doubt = {.obstacle = UNDECIDED_BRANCH, .culprit.branch = property->branch};
    return !tree->text || branch_holds(tree->text, property->branch, tree->nodes[property->node].branch) ||
           NUMBER_FAIL(tree->text, &doubt, error);
}

static bool read_cell(const Tree *tree, TokenRange *rest, double *cell, Error *error) {
    const Number number = expression_operand(&(Evaluation){.is_unsigned = true}, rest);
    *cell = (double)number.bits;
    return number.obstacle ? NUMBER_FAIL(tree->text, &number, error)
                           : number.bits <= UINT32_MAX || FAIL(error, "%" PRId64 " is not from 0 to %" PRIu32,
                                                               (int64_t)number.bits, UINT32_MAX);
}

static bool read_cells(const Tree *tree, TokenRange rest, double cells[CELL_LIMIT], size_t *count,
                       Error *error) {
    do {
        if (tokens_take(&rest, "/") &&
            !(tokens_take(&rest, "bits") && tokens_take(&rest, "/") && tokens_take(&rest, "32")))
            return FAIL(error, "its cells must have 32 bits");
        if (!tokens_take(&rest, "<"))
            return FAIL(error, "expected numbers between < and >");
        while (!tokens_take(&rest, ">")) {
            if (*count == CELL_LIMIT)
                return FAIL(error, "it has more than %d numbers", CELL_LIMIT);
            if (!read_cell(tree, &rest, &cells[(*count)++], error))
                return false;
        }
    } while (tokens_take(&rest, ","));
    return (rest.at == rest.end || FAIL(error, "expected ; after >")) &&
           (*count > 0 || FAIL(error, "it has no number"));
}

static bool read_blob_cells(Slice value, double cells[CELL_LIMIT], size_t *count, Error *error) {
    *count = value.length / sizeof(fdt32_t);
    if (value.length % sizeof(fdt32_t) != 0 || *count < 1 || *count > CELL_LIMIT)
        return FAIL(error, "it has %zu bytes, not 1 to %d cells", value.length, CELL_LIMIT);
    for (size_t i = 0; i < *count; i++)
        cells[i] = fdt32_ld((const fdt32_t *)(const void *)value.start + i);
    return true;
}

bool tree_cells(const Tree *tree, const Property *property, double cells[CELL_LIMIT], size_t *count,
                Error *error) {
    *count = 0;
    if (!tree->text)
        return read_blob_cells(property->bytes, cells, count, error);
    TokenList prepared = {0};
    Number blocked;
    const bool read =
        tree_property_is_sure(tree, property, error) &&
        (expression_prepare(tree->text, property->tokens, property->branch, &prepared, &blocked) ||
         FAIL(error, "%s", tree->error->message)) &&
        (blocked.obstacle ? NUMBER_FAIL(tree->text, &blocked, error)
                          : read_cells(tree, tokens_of(&prepared), cells, count, error));
    free(prepared.items);
    return read;
}

bool tree_string(const Property *property, size_t index, Slice *string) {
    if (!property || index >= STRING_LIMIT)
        return false;
    if (property->tokens.at) {
        const bool is_there = (size_t)(property->tokens.end - property->tokens.at) > 2 * index &&
                              property->tokens.at[2 * index].kind == TOKEN_STRING;
        *string = is_there ? token_string(&property->tokens.at[2 * index]) : slice_of("");
        return is_there;
    }
    for (Slice rest = property->bytes;; index--) {
        const char *end = memchr(rest.start, '\0', rest.length);
        if (!end)
            return false;
        *string = slice_between(rest.start, end);
        if (index == 0)
            return true;
        rest = slice_between(end + 1, slice_end(rest));
    }
}

bool tree_strings_have_any(const Property *property, const char *const *words) {
    Slice string;
    for (size_t i = 0; tree_string(property, i, &string); i++) {
        if (slice_has_any(string, words))
            return true;
    }
    return false;
}

static size_t phandle_of(const Tree *tree, const Property *property) {
    double cells[CELL_LIMIT];
    size_t count;
    Error ignored;
    return property && tree_cells(tree, property, cells, &count, &ignored) ? (size_t)cells[0] : 0;
}

bool tree_index_phandles(Tree *tree) {
    for (size_t node = 1; node < tree->node_count; node++) {
        const size_t phandle = phandle_of(tree, tree_property(tree, node, "phandle"));
        if (phandle && !name_table_set(&tree->phandles, phandle, slice_of(""), node, tree->error))
            return false;
    }
    return true;
}

size_t tree_target(const Tree *tree, const Property *property, Slice *label) {
    TokenRange rest = property ? property->tokens : (TokenRange){NULL, NULL};
    *label = slice_of("");
    if (!rest.at || !tokens_take(&rest, "<") || !tokens_take(&rest, "&") || rest.at == rest.end)
        return name_table_find(&tree->phandles, phandle_of(tree, property), slice_of(""));
    *label = token_text(rest.at);
    return name_table_find(&tree->label_names, 0, *label);
}
