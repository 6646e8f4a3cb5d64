/* Works out the values of properties. */
#include "mode/devicetree/readers.h"

#include <inttypes.h>
#include <libfdt.h>
#include <string.h>

/* Of one value: bytes once its macros are replaced, and replacements. */
#define EXPANSION_LIMIT 1024

typedef struct {
    const Tree *tree;
    Text *expanded;
    unsigned replacements;
    Error *error;
} Expansion;

static bool is_name_start(char character) {
    return (character < '0' || character > '9') && strchr(IDENTIFIER_CHARACTERS, character);
}

static bool expand(Expansion *expansion, Slice text, unsigned depth);

static bool replace(Expansion *expansion, Slice name, unsigned depth) {
    const Macro *macro = macro_find(expansion->tree, name);
    if (!macro)
        return FAIL(expansion->error,
                    "%.*s is not defined in this file, and includes are not followed; run cpp on it first",
                    SLICE_ARGUMENTS(name));
    if (macro->flaw)
        return FAIL(expansion->error, "the macro %.*s %s; run cpp on the file first", SLICE_ARGUMENTS(name),
                    macro->flaw);
    if (depth == TREE_DEPTH_LIMIT || ++expansion->replacements > EXPANSION_LIMIT)
        return FAIL(expansion->error, "the macro %.*s expands without end", SLICE_ARGUMENTS(name));
    return expand(expansion, macro->body, depth + 1);
}

static bool expand(Expansion *expansion, Slice text, unsigned depth) {
    static const char width_mark[] = "/bits/";
    const char *end = text.start + text.length;
    for (const char *at = text.start, *next; at < end; at = next) {
        const size_t word_length = strspn(at, IDENTIFIER_CHARACTERS);
        const bool is_mark = strncmp(at, width_mark, strlen(width_mark)) == 0;
        next = is_mark ? at + strlen(width_mark) : word_length > 0 ? at + word_length : skip_literal(at);
        const bool repeats_blank = strchr(BLANKS, *at) && next < end && strchr(BLANKS, *next);
        if (is_name_start(*at) && !replace(expansion, (Slice){at, word_length}, depth))
            return false;
        if (!is_name_start(*at) && !repeats_blank)
            text_add_bytes(expansion->expanded, at, (size_t)(next - at));
        if (expansion->expanded->length > EXPANSION_LIMIT)
            return FAIL(expansion->error, "it is longer than the limit of %d bytes", EXPANSION_LIMIT);
    }
    return true;
}

bool macros_expand(const Tree *tree, Slice text, Text *expanded, Error *error) {
    return expand(&(Expansion){tree, expanded, 0, error}, text, 0) && text_ok(expanded, error);
}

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
