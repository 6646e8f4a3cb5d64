/* Replaces the macros that the file defines. */
#include "analysis/mode/devicetree/readers.h"

#include <string.h>

/* Of one value: bytes once its macros are replaced, and replacements. */
#define EXPANSION_LIMIT 1024

typedef struct {
    const Tree *tree;
    Text *expanded;
    unsigned replacements;
    Error *error;
} Expansion;

Macro *macro_find(const Tree *tree, Slice name) {
    for (size_t i = 0; i < tree->macro_count; i++) {
        if (slices_are_equal(tree->macros[i].name, name))
            return &tree->macros[i];
    }
    return NULL;
}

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
