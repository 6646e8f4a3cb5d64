/* Directives: conditions, includes and definitions. */
#include "analysis/settings/ctext/expression.h"
#include "analysis/settings/ctext/macros.h"

#include "base/array.h"

#include <stdlib.h>

/* Looking for a file costs as much as this many tokens. */
#define INCLUDE_WORK 1000

typedef enum { IS_FALSE, IS_TRUE, IS_UNDECIDED } Truth;

typedef struct {
    bool is_skipped;
    bool is_settled; /* An earlier branch was surely taken, or all of the #if is skipped. */
    uint32_t branch;
    uint32_t last_undecided;
    Token opening;
} Conditional;

typedef struct {
    CText *text;
    Conditional stack[NESTING_LIMIT + 1]; /* The first is the file itself. */
    size_t depth;
    unsigned include_depth;
    TokenList run;                     /* Those since the last directive. */
    uint32_t once[SOURCE_COUNT_LIMIT]; /* The branch that read a source's #pragma once, plus 1. */
} Preprocessor;

/* One source, being read. */
typedef struct {
    Lexer lexer;
    uint16_t source;
    Token next;
    TokenList line; /* Of a directive, from its word on. */
    size_t depth_at_start;
} Input;

static Token take(const Preprocessor *self, Input *input) {
    Token token = input->next;
    token.source = input->source;
    token.branch = self->stack[self->depth].branch;
    input->next = lexer_next(&input->lexer);
    return token;
}

static Truth is_defined(CText *text, const Token *name) {
    const Macro *macro = macro_find(text, token_text(name), name->branch);
    return !macro || !branch_holds(text, macro->name.branch, name->branch) ? IS_UNDECIDED
           : macro->undefines                                              ? IS_FALSE
                                                                           : IS_TRUE;
}

/* #ifndef X with #define X below it is an include guard or a default. A default yields to any definition. */
static bool is_guard(CText *text, const Input *input, const Token *name) {
    Lexer ahead = input->lexer;
    if (!token_is(&input->next, "#"))
        return false;
    const Token word = lexer_next(&ahead);
    const Token defined = lexer_next(&ahead);
    const Token after = lexer_next(&ahead);
    return token_is(&word, "define") && slices_are_equal(token_text(&defined), token_text(name)) &&
           (after.starts_line || !macro_find(text, token_text(name), name->branch));
}

static Token truth_token(Token name, Truth truth) {
    name.is_in_doubt = truth == IS_UNDECIDED;
    return name.is_in_doubt ? name : (Token){truth == IS_TRUE ? "1" : "0", 1, .kind = TOKEN_NUMBER};
}

static bool replace_defined(CText *text, TokenRange line, TokenList *list) {
    while (line.at < line.end) {
        Token token = *line.at++;
        if (token_is(&token, "defined")) {
            const bool is_bracketed = tokens_take(&line, "(");
            token = line.at < line.end ? truth_token(*line.at, is_defined(text, line.at)) : token;
            line.at += line.at < line.end;
            line.at += is_bracketed && tokens_start_with(line, ")");
        }
        if (!ctext_add_token(text, list, token))
            return false;
    }
    return true;
}

static bool read_undefined_name(void *context, const Token *name, Number *value) {
    *value = (Number){0};
    return is_defined(context, name) == IS_FALSE;
}

static bool evaluate(CText *text, TokenRange condition, Truth *truth) {
    TokenList plain = {0};
    TokenList replaced = {0};
    const bool read = replace_defined(text, condition, &plain) &&
                      macros_replace(text, tokens_of(&plain), AS_DEFINED_SO_FAR, &replaced);
    const Number value = expression_value(&(Evaluation){read_undefined_name, text, .is_unsigned = false},
                                          tokens_of(&replaced));
    *truth = value.obstacle ? IS_UNDECIDED : value.bits ? IS_TRUE : IS_FALSE;
    free(plain.items);
    free(replaced.items);
    return read;
}

static bool read_condition(CText *text, const Input *input, Truth *truth) {
    TokenRange line = tokens_of(&input->line);
    const Token *word = line.at++;
    const bool is_negated = token_is(word, "ifndef") || token_is(word, "elifndef");
    *truth = IS_TRUE;
    if (token_is(word, "if") || token_is(word, "elif"))
        return evaluate(text, line, truth);
    if (token_is(word, "else"))
        return true;
    const Truth defined = line.at < line.end ? is_defined(text, line.at) : IS_UNDECIDED;
    if (defined != IS_UNDECIDED)
        *truth = (defined == IS_TRUE) != is_negated ? IS_TRUE : IS_FALSE;
    else if (!is_negated || line.at == line.end || !is_guard(text, input, line.at))
        *truth = IS_UNDECIDED;
    return true;
}

static bool enter_undecided(CText *text, Conditional *here, const TokenList *line) {
    const Token *word = &line->items[0];
    const Token *last = &line->items[line->count - 1];
    const Branch branch = {
        here->branch, here->last_undecided,
        spot_at(ctext_spot(text, word), slice_between(word->start, last->start + last->length))};
    const size_t scope = branch.earlier ? 2 * (size_t)branch.earlier + 1 : 2 * (size_t)branch.outer;
    const size_t known = name_table_find(&text->branch_names, scope, branch.directive.text);
    here->branch = here->last_undecided = (uint32_t)(known ? known : text->branch_count);
    return known ||
           (ARRAY_ADD(text->branches, text->branch_count, text->branch_capacity, branch, text->error) &&
            name_table_set(&text->branch_names, scope, branch.directive.text, here->branch, text->error));
}

static bool enter_branch(Preprocessor *self, const Input *input) {
    Conditional *here = &self->stack[self->depth];
    Truth truth = IS_FALSE;
    here->branch = here[-1].branch;
    for (size_t i = 0; i < input->line.count; i++)
        input->line.items[i].branch = here->branch;
    if (!here->is_settled && !read_condition(self->text, input, &truth))
        return false;
    here->is_skipped = truth == IS_FALSE;
    here->is_settled |= truth == IS_TRUE;
    return here->is_skipped || (truth == IS_TRUE && !here->last_undecided) ||
           enter_undecided(self->text, here, &input->line);
}

static bool read_source(Preprocessor *self, const Source *source);

static bool include(Preprocessor *self, const Token *word, Slice name) {
    CText *text = self->text;
    const Source *source;
    if (self->include_depth == NESTING_LIMIT)
        return CTEXT_FAIL(text, word, "includes are nested deeper than the limit of %d", NESTING_LIMIT);
    if (!ctext_spend(text, INCLUDE_WORK, word) ||
        !sources_include(text->sources, text->options, ctext_spot(text, word), name, &source, text->error))
        return false;
    const uint32_t once = source ? self->once[source - text->sources->items] : 0;
    if (!source || (once && branch_holds(text, once - 1, word->branch)))
        return true;
    self->include_depth++;
    const bool read = ctext_spend(text, source->text.length / 8, word) && read_source(self, source);
    self->include_depth--;
    return read;
}

static Slice included_name(TokenRange line) {
    if (line.at == line.end)
        return slice_of("");
    if (token_is(line.at, "<") && token_is(line.end - 1, ">"))
        return slice_between(line.at->start + 1, line.end[-1].start);
    return line.at->kind == TOKEN_STRING ? token_string(line.at) : token_text(line.at);
}

static bool take_directive(Preprocessor *self, const Input *input) {
    CText *text = self->text;
    TokenRange line = tokens_of(&input->line);
    const Token *word = line.at++;
    const bool opens = slice_starts_with(token_text(word), "if");
    const bool goes_on = slice_starts_with(token_text(word), "el");
    const bool closes = token_is(word, "endif");
    const bool is_skipped = self->stack[self->depth].is_skipped;
    if (opens && self->depth == NESTING_LIMIT)
        return CTEXT_FAIL(text, word, "#if is nested deeper than the limit of %d", NESTING_LIMIT);
    if ((goes_on || closes) && self->depth == input->depth_at_start)
        return CTEXT_FAIL(text, word, "#%.*s has no #if", SLICE_ARGUMENTS(token_text(word)));
    if (opens)
        self->stack[++self->depth] = (Conditional){.is_settled = is_skipped, .opening = *word};
    self->depth -= closes;
    if (opens || goes_on)
        return enter_branch(self, input);
    if (is_skipped)
        return true;
    if (token_is(word, "pragma") && tokens_start_with(line, "once"))
        self->once[input->source] = word->branch + 1;
    if (token_is(word, "include"))
        return include(self, word, included_name(line));
    return !(token_is(word, "define") || token_is(word, "undef")) ||
           macro_define(text, line, token_is(word, "undef"), false);
}

/* A device tree's properties start with # too, as #address-cells does. */
static bool is_directive(const Input *input) {
    static const char *const words[] = {"include", "define", "undef",   "if",       "ifdef", "ifndef",
                                        "elif",    "else",   "elifdef", "elifndef", "endif", "pragma",
                                        "error",   "line",   "warning", NULL};
    const Token *word = &input->next;
    const bool is_line_mark = word->kind == TOKEN_NUMBER && word->is_spaced;
    return !word->starts_line && (is_line_mark || (slice_index(words, token_text(word)) >= 0 &&
                                                   *input->lexer.at != '-' && *input->lexer.at != ','));
}

static bool end_run(Preprocessor *self) {
    const TokenRange run = tokens_of(&self->run);
    self->run.count = 0;
    return macros_replace(self->text, run, AS_DEFINED_SO_FAR, &self->text->tokens);
}

static bool read_directive(Preprocessor *self, Input *input) {
    input->line.count = 0;
    do {
        if (!ctext_add_token(self->text, &input->line, take(self, input)))
            return false;
    } while (!input->next.starts_line && input->next.kind != TOKEN_END);
    return end_run(self) && take_directive(self, input);
}

/* A device tree's own /include/ "name". */
static bool ends_in_tree_include(const TokenList *run, const Token *name) {
    return name->kind == TOKEN_STRING && run->count >= 3 && token_is(&run->items[run->count - 3], "/") &&
           token_is(&run->items[run->count - 2], "include") && token_is(&run->items[run->count - 1], "/");
}

static bool read_token(Preprocessor *self, Input *input) {
    const Token token = take(self, input);
    if (token.starts_line && token_is(&token, "#") && is_directive(input))
        return read_directive(self, input);
    if (self->stack[self->depth].is_skipped)
        return ctext_spend(self->text, 1, &token);
    if (!ends_in_tree_include(&self->run, &token))
        return ctext_add_token(self->text, &self->run, token);
    self->run.count -= 3;
    return end_run(self) && include(self, &token, token_string(&token));
}

static bool read_source(Preprocessor *self, const Source *source) {
    CText *text = self->text;
    Input input = {{.at = text_string(&source->text), .line = 1},
                   (uint16_t)(source - text->sources->items),
                   .depth_at_start = self->depth};
    bool read = true;
    for (input.next = lexer_next(&input.lexer); read && input.next.kind != TOKEN_END;)
        read = read_token(self, &input);
    free(input.line.items);
    const Spot comment = {source, .line = input.lexer.unended_comment};
    return read && end_run(self) &&
           (!comment.line || SPOT_FAIL(text->error, comment, "the comment never ends")) &&
           (self->depth == input.depth_at_start ||
            CTEXT_FAIL(text, &self->stack[self->depth].opening, "this #if has no #endif"));
}

static bool define_given(CText *text, const char *given, bool undefines) {
    const size_t name_length = strcspn(given, "=");
    Text line = {0};
    TokenList tokens = {0};
    Slice kept;
    text_printf(&line, "%.*s %s", (int)name_length, given,
                given[name_length] ? given + name_length + 1 : "1");
    bool defined = ctext_keep(text, &line, &kept);
    Lexer lexer = {.at = kept.start};
    for (Token token; defined && (token = lexer_next(&lexer)).kind != TOKEN_END;)
        defined = ctext_add_token(text, &tokens, token);
    defined = defined && macro_define(text, tokens_of(&tokens), undefines, true);
    free(tokens.items);
    return defined;
}

static bool define_all_given(CText *text, const char *const *list, bool undefines) {
    while (*list && define_given(text, *list, undefines))
        list++;
    return !*list;
}

bool ctext_read(CText *text) {
    Preprocessor *self = allocate(1, sizeof *self, text->error);
    if (!self)
        return false;
    self->text = text;
    const bool read =
        ARRAY_ADD(text->branches, text->branch_count, text->branch_capacity, (Branch){0}, text->error) &&
        define_all_given(text, text->options->defined, false) &&
        define_all_given(text, text->options->undefined, true) && read_source(self, &text->sources->items[0]);
    free(self->run.items);
    free(self);
    text->own_count = text->tokens.count;
    if (!read || !macros_add_unused(text) ||
        !ctext_add_token(text, &text->tokens, (Token){"", .kind = TOKEN_END}))
        return false;
    text->tokens.count--;
    return true;
}
