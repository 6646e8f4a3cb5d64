#include "analysis/settings/ctext/macros.h"

#include "base/array.h"

#include <stdlib.h>

#define PARAMETER_LIMIT 64

typedef struct {
    CText *text;
    MacroChoice choice;
    unsigned depth;
} Replacer;

typedef struct {
    const Macro *macro;
    const Token *name;
    TokenRange arguments[PARAMETER_LIMIT];
} Use;

static Macro *newest(const CText *text, Slice name) {
    const size_t number = name_table_find(&text->macro_names, 0, name);
    return number ? &text->macros[number - 1] : NULL;
}

static bool read_parameters(CText *text, TokenRange *line, Macro *macro) {
    macro->takes_arguments = tokens_start_with(*line, "(") && !line->at->is_spaced;
    if (!macro->takes_arguments)
        return true;
    for (line->at++; line->at < line->end && !tokens_take(line, ")"); line->at++) {
        Token parameter = *line->at;
        macro->is_variadic |= token_is(&parameter, "...");
        if (token_is(&parameter, "...") && line->at[-1].kind != TOKEN_NAME)
            parameter = (Token){"__VA_ARGS__", sizeof "__VA_ARGS__" - 1, .kind = TOKEN_NAME};
        if (parameter.kind == TOKEN_NAME && !ctext_add_token(text, &text->macro_tokens, parameter))
            return false;
    }
    return true;
}

bool macro_define(CText *text, TokenRange line, bool undefines, bool is_given) {
    if (line.at == line.end || line.at->kind != TOKEN_NAME)
        return true;
    const Slice name = token_text(line.at);
    const Macro *older = newest(text, name);
    Macro macro = {*line.at++, text->macro_tokens.count,
                   .older = name_table_find(&text->macro_names, 0, name), .undefines = undefines,
                   .is_given = is_given};
    if (older && older->is_given && !is_given)
        return true;
    if (!read_parameters(text, &line, &macro))
        return false;
    macro.body = text->macro_tokens.count;
    for (; line.at < line.end; line.at++) {
        if (!ctext_add_token(text, &text->macro_tokens, *line.at))
            return false;
    }
    macro.end = text->macro_tokens.count;
    return ARRAY_ADD(text->macros, text->macro_count, text->macro_capacity, macro, text->error) &&
           name_table_set(&text->macro_names, 0, name, text->macro_count, text->error);
}

Macro *macro_find(CText *text, Slice name, uint32_t viewpoint) {
    Macro *macro = newest(text, name);
    for (unsigned steps = 0;
         macro && steps < ALTERNATIVE_LIMIT && branch_is_excluded(text, macro->name.branch, viewpoint);
         steps++) {
        macro = macro->older ? &text->macros[macro->older - 1] : NULL;
        text->work += 1 + steps / 8;
    }
    return macro;
}

Macro *macro_only_definition(const CText *text, Slice name) {
    Macro *macro = newest(text, name);
    return macro && !macro->older && !macro->undefines ? macro : NULL;
}

static TokenRange body_of(const CText *text, const Macro *macro) {
    const Token *tokens = text->macro_tokens.items;
    return tokens ? (TokenRange){tokens + macro->body, tokens + macro->end} : (TokenRange){NULL, NULL};
}

/* Moves `rest` past them. False if they are not there, or are not what the macro takes. */
static bool take_arguments(CText *text, TokenRange *rest, Use *use) {
    const size_t wanted = use->macro->body - use->macro->parameters;
    size_t count = 0;
    long depth = 0;
    if (!tokens_start_with(*rest, "(") || wanted > PARAMETER_LIMIT)
        return false;
    for (const Token *start = rest->at + 1, *at = start; at < rest->end; at++, text->work++) {
        depth += token_is(at, "(") - token_is(at, ")");
        const bool takes_the_rest = use->macro->is_variadic && count + 1 == wanted;
        if (depth >= 0 && (depth > 0 || !token_is(at, ",") || takes_the_rest))
            continue;
        if (count == MAX(wanted, 1))
            return false;
        use->arguments[count++] = (TokenRange){start, at};
        start = at + 1;
        if (depth < 0 && count + use->macro->is_variadic >= wanted)
            rest->at = start;
        if (depth < 0)
            return rest->at == start;
    }
    return false;
}

static const TokenRange *argument_for(CText *text, const Use *use, const Token *token) {
    for (size_t i = use->macro->parameters; token->kind == TOKEN_NAME && i < use->macro->body; i++) {
        if (slices_are_equal(token_text(&text->macro_tokens.items[i]), token_text(token)))
            return &use->arguments[i - use->macro->parameters];
    }
    return NULL;
}

static bool paste(CText *text, Token *left, const Token *right) {
    Text joined = {0};
    Slice kept;
    if (!ctext_spend(text, (size_t)left->length + right->length, left))
        return false;
    text_add_bytes(&joined, left->start, left->length);
    text_add_bytes(&joined, right->start, right->length);
    if (!ctext_keep(text, &joined, &kept))
        return false;
    left->start = kept.start;
    left->length = (uint32_t)kept.length;
    return true;
}

static bool add_as_written(CText *text, TokenRange tokens, bool is_pasted, TokenList *list) {
    if (is_pasted && tokens.at < tokens.end && list->count > 0 &&
        list->items[list->count - 1].kind != TOKEN_SIGN &&
        !paste(text, &list->items[list->count - 1], tokens.at++))
        return false;
    for (; tokens.at < tokens.end; tokens.at++) {
        if (!ctext_add_token(text, list, *tokens.at))
            return false;
    }
    return true;
}

static bool replace_all(Replacer *replacer, TokenRange tokens, TokenList *replaced);

/* No setting is a string made by #, so that is left as it is. */
static bool substitute(Replacer *replacer, const Use *use, TokenList *list) {
    CText *text = replacer->text;
    bool is_pasted = false;
    for (TokenRange body = body_of(text, use->macro); body.at < body.end;
         is_pasted = tokens_take(&body, "##")) {
        Token token = *body.at++;
        const TokenRange *argument = argument_for(text, use, &token);
        token.branch = use->name->branch;
        token.is_of_macro = true;
        if (use->macro->is_given) {
            token.source = use->name->source;
            token.line = use->name->line;
        }
        const bool added = argument && !is_pasted && !tokens_start_with(body, "##")
                               ? replace_all(replacer, *argument, list)
                               : add_as_written(text, argument ? *argument : (TokenRange){&token, &token + 1},
                                                is_pasted, list);
        if (!added || !ctext_spend(text, 1 + (use->macro->body - use->macro->parameters) / 8, use->name))
            return false;
    }
    return true;
}

static bool replace_use(Replacer *replacer, Macro *macro, const Use *use, TokenList *replaced) {
    if (replacer->depth == NESTING_LIMIT)
        return CTEXT_FAIL(replacer->text, use->name, "macros are nested deeper than the limit of %d",
                          NESTING_LIMIT);
    TokenList body = {0};
    const size_t first = replaced->count;
    replacer->depth++;
    bool done = substitute(replacer, use, &body);
    macro->uses++;
    macro->is_being_replaced = true;
    done = done && replace_all(replacer, tokens_of(&body), replaced);
    macro->is_being_replaced = false;
    replacer->depth--;
    if (first < replaced->count)
        replaced->items[first].is_spaced = use->name->is_spaced;
    free(body.items);
    return done;
}

/* -D h_res=480 must leave the member of `.h_res = h_res` alone. */
static bool names_member(const TokenList *before) {
    const Token *last = before->count > 0 ? &before->items[before->count - 1] : NULL;
    return last && (token_is(last, ".") || token_is(last, "->"));
}

static bool replace_all(Replacer *replacer, TokenRange tokens, TokenList *replaced) {
    CText *text = replacer->text;
    while (tokens.at < tokens.end) {
        Token token = *tokens.at++;
        Macro *macro = token.kind != TOKEN_NAME || token.is_in_doubt ? NULL
                       : replacer->choice == AS_DEFINED_ONCE
                           ? macro_only_definition(text, token_text(&token))
                           : macro_find(text, token_text(&token), token.branch);
        if (macro && !branch_holds(text, macro->name.branch, token.branch)) {
            token.is_in_doubt = true;
            token.branch = macro->name.branch;
        }
        if (macro && !token.is_in_doubt && !macro->undefines && !macro->is_being_replaced &&
            !(macro->is_given && names_member(replaced))) {
            Use use = {macro, &token, {{0}}};
            if (!macro->takes_arguments || take_arguments(text, &tokens, &use)) {
                if (!replace_use(replacer, macro, &use, replaced))
                    return false;
                continue;
            }
        }
        if (!ctext_add_token(text, replaced, token))
            return false;
    }
    return true;
}

bool macros_replace(CText *text, TokenRange tokens, MacroChoice choice, TokenList *replaced) {
    return replace_all(&(Replacer){text, choice, 0}, tokens, replaced);
}

static bool holds_initialiser(TokenRange body) {
    return body.at && body.end - body.at > 3 && token_is(body.at, "{") && token_is(body.at + 1, ".");
}

static Token sign_beside(Token token, const char *sign) {
    return (Token){sign, 1, token.line, token.branch, token.source, .kind = TOKEN_SIGN};
}

bool macros_add_unused(CText *text) {
    bool added = true;
    for (size_t i = 0; added && i < text->macro_count; i++) {
        const Macro *macro = &text->macros[i];
        const TokenRange body = body_of(text, macro);
        if (macro->uses == 0 && holds_initialiser(body))
            added = ctext_add_token(text, &text->tokens, macro->name) &&
                    ctext_add_token(text, &text->tokens, sign_beside(macro->name, "=")) &&
                    macros_replace(text, body, AS_DEFINED_SO_FAR, &text->tokens) &&
                    ctext_add_token(text, &text->tokens, sign_beside(macro->name, ";"));
    }
    return added;
}
