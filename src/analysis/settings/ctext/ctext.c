#include "analysis/settings/ctext/macros.h"

#include "base/array.h"

#include <stdlib.h>

#define WORK_LIMIT ((size_t)4 * TOKEN_LIMIT)
#define WRITTEN_VALUE_LIMIT 400

void ctext_free(CText *text) {
    for (size_t i = 0; i < text->string_count; i++)
        free(text->strings[i]);
    free(text->strings);
    free(text->tokens.items);
    free(text->branches);
    free(text->macros);
    free(text->macro_tokens.items);
    name_table_free(&text->branch_names);
    name_table_free(&text->macro_names);
}

bool ctext_keep(CText *text, Text *string, Slice *kept) {
    *kept = (Slice){text_string(string), string->length};
    if (text_ok(string, text->error) &&
        ARRAY_ADD(text->strings, text->string_count, text->string_capacity, string->data, text->error))
        return true;
    text_free(string);
    return false;
}

static bool fail_too_long(const CText *text, const Token *token) {
    return CTEXT_FAIL(text, token, "with its macros and includes, the text passes the limit of %d tokens",
                      TOKEN_LIMIT);
}

bool ctext_spend(CText *text, size_t steps, const Token *token) {
    text->work += steps;
    return text->work <= WORK_LIMIT || fail_too_long(text, token);
}

bool ctext_add_token(CText *text, TokenList *list, Token token) {
    return (list->count < TOKEN_LIMIT || fail_too_long(text, &token)) && ctext_spend(text, 1, &token) &&
           ARRAY_ADD(list->items, list->count, list->capacity, token, text->error);
}

/* Pasted text, and that of the command line, is in no file. */
static bool is_in_its_file(const CText *text, const Token *token) {
    const Slice all = source_text(&text->sources->items[token->source]);
    return (uintptr_t)token->start - (uintptr_t)all.start < all.length;
}

static Spot written_spot(const CText *text, Token first, Token last, unsigned depth) {
    const Macro *macro = first.start == last.start && depth < NESTING_LIMIT
                             ? macro_only_definition(text, token_text(&first))
                             : NULL;
    Spot spot = ctext_spot(text, &first);
    if (macro && macro->uses == 1 && !macro->takes_arguments && !macro->is_given && macro->body < macro->end)
        return written_spot(text, text->macro_tokens.items[macro->body],
                            text->macro_tokens.items[macro->end - 1], depth + 1);
    if (first.line == last.line)
        spot.text = slice_between(first.start, last.start + last.length);
    return spot;
}

Spot ctext_value_spot(const CText *text, const Token *before, const Token *after) {
    const Spot otherwise = ctext_spot(text, before + (before + 1 < after));
    if (before->source != after->source || before->is_of_macro != after->is_of_macro ||
        !is_in_its_file(text, before) || !is_in_its_file(text, after) || after->start <= before->start ||
        after->start - before->start > WRITTEN_VALUE_LIMIT)
        return otherwise;
    Lexer lexer = {before->start + before->length, before->line, .is_within_line = true};
    Token first = lexer_next(&lexer);
    Token last = first;
    for (Token next = first; next.start < after->start; next = lexer_next(&lexer))
        last = next;
    first.source = before->source;
    return first.start < after->start ? written_spot(text, first, last, 0) : otherwise;
}

bool branch_holds(const CText *text, uint32_t branch, uint32_t viewpoint) {
    while (viewpoint > branch)
        viewpoint = text->branches[viewpoint].outer;
    return viewpoint == branch;
}

bool branch_is_excluded(const CText *text, uint32_t branch, uint32_t viewpoint) {
    uint32_t sides[2] = {branch, viewpoint};
    /* A branch has a higher number than those around it and before it. */
    while (sides[0] && sides[1] && text->branches[sides[0]].outer != text->branches[sides[1]].outer) {
        uint32_t *deeper = &sides[text->branches[sides[1]].outer > text->branches[sides[0]].outer];
        *deeper = text->branches[*deeper].outer;
    }
    const uint32_t first = MIN(sides[0], sides[1]);
    uint32_t later = MAX(sides[0], sides[1]);
    if (first == 0 || first == later)
        return false;
    for (unsigned steps = 0; later > first && steps < ALTERNATIVE_LIMIT; steps++)
        later = text->branches[later].earlier;
    return later == first;
}

void branch_describe(Text *description, const CText *text, uint32_t branch) {
    const Branch *here = &text->branches[branch];
    const bool is_else = slice_is(here->directive.text, "else") && here->earlier;
    const Spot directive = is_else ? text->branches[here->earlier].directive : here->directive;
    Slice rest = directive.text;
    const Slice first_line = slice_next_word(&rest, "\n");
    text_printf(description, "%s#%.*s (", is_else ? "the #else of " : "", SLICE_ARGUMENTS(first_line));
    spot_describe(description, directive);
    text_add(description, ")");
}

void branch_describe_doubt(Text *description, const CText *text, uint32_t branch) {
    text_add(description, "depends on ");
    branch_describe(description, text, branch);
    text_add(description, ", which the file does not decide; -D NAME=VALUE or -U NAME does");
}
