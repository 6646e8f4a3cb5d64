/* Works out the values of properties. */
#include "analysis/mode/devicetree/readers.h"

#include <inttypes.h>
#include <libfdt.h>
#include <string.h>

static bool skip_word(const char **at, const char *word) {
    *at += strspn(*at, BLANKS);
    const bool found = strncmp(*at, word, strlen(word)) == 0;
    *at += found ? strlen(word) : 0;
    return found;
}

static bool read_cells(const char *at, uint32_t cells[CELL_LIMIT], size_t *count, Error *error) {
    do {
        if (skip_word(&at, "/bits/") && !skip_word(&at, "32"))
            return FAIL(error, "its cells must have 32 bits");
        if (!skip_word(&at, "<"))
            return FAIL(error, "expected numbers between < and >");
        while (!skip_word(&at, ">")) {
            int64_t value;
            if (!expression_read(&at, &value, error))
                return false;
            if (value < 0 || value > UINT32_MAX)
                return FAIL(error, "%" PRId64 " is not from 0 to %" PRIu32, value, UINT32_MAX);
            if (*count == CELL_LIMIT)
                return FAIL(error, "it has more than %d numbers", CELL_LIMIT);
            cells[(*count)++] = (uint32_t)value;
        }
    } while (skip_word(&at, ","));
    return (*at == '\0' || FAIL(error, "expected ; after >")) &&
           (*count > 0 || FAIL(error, "it has no number"));
}

static bool read_blob_cells(Slice value, uint32_t cells[CELL_LIMIT], size_t *count, Error *error) {
    *count = value.length / sizeof(fdt32_t);
    if (value.length % sizeof(fdt32_t) != 0 || *count < 1 || *count > CELL_LIMIT)
        return FAIL(error, "it has %zu bytes, not 1 to %d cells", value.length, CELL_LIMIT);
    for (size_t i = 0; i < *count; i++)
        cells[i] = fdt32_ld((const fdt32_t *)(const void *)value.start + i);
    return true;
}

static bool source_value(const Tree *tree, const Property *property, Text *text, Error *error) {
    if (property->in_doubt)
        return FAIL(error, "it depends on an #if that this file does not decide; run cpp on it first");
    return macros_expand(tree, property->value, text, error);
}

static bool fail_value(const Tree *tree, const Property *property, const Error *cause) {
    return TREE_FAIL(tree, property->line, "cannot work out %.*s: %s", SLICE_ARGUMENTS(property->name),
                     cause->message);
}

bool tree_cells(const Tree *tree, const Property *property, uint32_t cells[CELL_LIMIT], size_t *count) {
    Text text = {0};
    Error cause;
    *count = 0;
    const bool read = tree->is_blob ? read_blob_cells(property->value, cells, count, &cause)
                                    : source_value(tree, property, &text, &cause) &&
                                          read_cells(text_string(&text), cells, count, &cause);
    text_free(&text);
    return read || fail_value(tree, property, &cause);
}

bool tree_string(const Tree *tree, const Property *property, char *string, size_t size) {
    Text text = {0};
    Error cause = {"expected a string"};
    const bool expanded = !tree->is_blob && source_value(tree, property, &text, &cause);
    const char *start = expanded ? text_string(&text) : property->value.start;
    const char *end = tree->is_blob                         ? memchr(start, '\0', property->value.length)
                      : expanded && skip_word(&start, "\"") ? strchr(start, '"')
                                                            : NULL;
    const bool read = end != NULL;
    if (read)
        format_into(string, size, "%.*s", (int)MIN((size_t)(end - start), size), start);
    text_free(&text);
    return read || fail_value(tree, property, &cause);
}
