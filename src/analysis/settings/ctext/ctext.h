/* C-like text after the preprocessor. A condition on a name that nothing defines is undecided, since the
 * build or an include that was not found may define it. All its branches are then kept, and their tokens
 * marked. */
#pragma once

#include "analysis/settings/ctext/token.h"
#include "analysis/settings/sources.h"
#include "base/name_table.h"

#define NESTING_LIMIT 64 /* Of braces, #if, includes, macros and parentheses, each. */
#define TOKEN_LIMIT 8000000

/* One condition is one branch wherever it is written. Branch 0 is all that is sure. */
typedef struct {
    uint32_t outer;
    uint32_t earlier; /* The one before it in the same #if, or 0. */
    Spot directive;
} Branch;

typedef struct {
    Token name;
    size_t parameters; /* Where they, the body and its end are among the macros' tokens. */
    size_t body;
    size_t end;
    size_t older; /* The name's definition before this one, plus 1. */
    size_t uses;
    bool takes_arguments;
    bool is_variadic;
    bool undefines;
    bool is_given; /* On the command line, which no file overrides. */
    bool is_being_replaced;
} Macro;

/* Set the first three, and the rest to 0. */
typedef struct {
    Sources *sources;
    const BuildOptions *options;
    Error *error;

    TokenList tokens; /* After the last there is one of TOKEN_END. */
    size_t
        own_count; /* The rest are `NAME = BODY;` for each macro that holds an initialiser and is not used. */
    Branch *branches;
    size_t branch_count;
    size_t branch_capacity;
    NameTable branch_names;
    Macro *macros;
    size_t macro_count;
    size_t macro_capacity;
    NameTable macro_names;
    TokenList macro_tokens;
    char **strings; /* Text that is in no source. */
    size_t string_count;
    size_t string_capacity;
    size_t work;
} CText;

/* Reads the first source and what it includes. Free the text also when this fails. */
bool ctext_read(CText *text);
void ctext_free(CText *text);

/* Takes the string, which then lasts as long as the text. */
bool ctext_keep(CText *text, Text *string, Slice *kept);

/* Counts steps, so that no macro or include can take for ever. */
bool ctext_spend(CText *text, size_t steps, const Token *token);
bool ctext_add_token(CText *text, TokenList *list, Token token);

static inline Spot ctext_spot(const CText *text, const Token *token) {
    return (Spot){&text->sources->items[token->source], token->line, {NULL, 0}};
}

#define CTEXT_FAIL(text, token, ...) SPOT_FAIL((text)->error, ctext_spot(text, token), __VA_ARGS__)

/* Where the value between two tokens is written. That is in a #define if nothing else uses the macro. */
Spot ctext_value_spot(const CText *text, const Token *before, const Token *after);

/* Whether what is in `branch` is there for sure, and whether it is surely not, seen from another branch. */
bool branch_holds(const CText *text, uint32_t branch, uint32_t viewpoint);
bool branch_is_excluded(const CText *text, uint32_t branch, uint32_t viewpoint);

/* Adds "#ifdef WIDE (main.c:12)". */
void branch_describe(Text *description, const CText *text, uint32_t branch);

/* Adds "depends on #ifdef WIDE (main.c:12), ..." and how to decide that. */
void branch_describe_doubt(Text *description, const CText *text, uint32_t branch);
