/* C-like text, cut into tokens. Anything is a token of some kind, so that prose does no harm. */
#pragma once

#include "base/slice.h"

typedef enum { TOKEN_NAME, TOKEN_NUMBER, TOKEN_STRING, TOKEN_CHARACTER, TOKEN_SIGN, TOKEN_END } TokenKind;

typedef struct {
    const char *start;
    uint32_t length;
    uint32_t line;
    uint32_t branch; /* The undecided branch of an #if that it depends on, or 0. */
    uint16_t source;
    uint8_t kind;
    bool starts_line : 1;
    bool is_spaced : 1;   /* From the one before. */
    bool is_of_macro : 1; /* It is from a macro's body. */
    bool is_in_doubt : 1; /* A macro that was not replaced, because only `branch` defines it so. */
} Token;

typedef struct {
    const Token *at;
    const Token *end;
} TokenRange;

/* Start with {0}. */
typedef struct {
    Token *items;
    size_t count;
    size_t capacity;
} TokenList;

/* Start with the text, which ends in a NUL, and line 1. */
typedef struct {
    const char *at;
    uint32_t line;
    bool is_within_line;
    uint32_t unended_comment; /* The line on which it starts, or 0. */
} Lexer;

Token lexer_next(Lexer *lexer);

static inline Slice token_text(const Token *token) {
    return (Slice){token->start, token->length};
}

static inline bool token_is(const Token *token, const char *text) {
    return *token->start == *text && slice_is(token_text(token), text);
}

/* Whether it is a sign of one character, and one of these. */
static inline bool token_is_among(const Token *token, const char *signs) {
    return token->kind == TOKEN_SIGN && token->length == 1 && strchr(signs, *token->start);
}

/* 1 for a bracket that opens, -1 for one that closes, and otherwise 0. */
static inline int token_nesting(const Token *token) {
    return token_is_among(token, "([{") - token_is_among(token, ")]}");
}

static inline TokenRange tokens_of(const TokenList *list) {
    return (TokenRange){list->items, list->count ? list->items + list->count : list->items};
}

static inline bool tokens_start_with(TokenRange tokens, const char *text) {
    return tokens.at < tokens.end && token_is(tokens.at, text);
}

/* Passes the first token if it is this one. */
static inline bool tokens_take(TokenRange *tokens, const char *text) {
    const bool found = tokens_start_with(*tokens, text);
    if (found)
        tokens->at++;
    return found;
}

/* The first token that closes a bracket which was open before, or is one of `stops` outside all brackets. */
const Token *tokens_find_stop(TokenRange tokens, const char *stops);

/* A string literal's text, without its quotes. */
Slice token_string(const Token *token);
