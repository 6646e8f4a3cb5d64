#include "analysis/settings/ctext/token.h"

#define RAW_DELIMITER_LIMIT 16

static bool is_digit(char character) {
    return character >= '0' && character <= '9';
}

static bool is_of_name(char character) {
    return (ascii_lower(character) >= 'a' && ascii_lower(character) <= 'z') || is_digit(character) ||
           character == '_';
}

static void move_to(Lexer *lexer, const char *place) {
    for (; lexer->at < place; lexer->at++)
        lexer->line += *lexer->at == '\n';
}

/* Compilers let blanks follow the backslash. */
static size_t continuation_length(const char *at) {
    const size_t length = *at == '\\' ? 1 + strspn(at + 1, " \t") : 0;
    return length > 0 && at[length] == '\n' ? length + 1 : 0;
}

/* The end of the blank or comment that starts here, or `at` if there is none. */
static const char *blank_end(Lexer *lexer, const char *at) {
    if (at[0] == '/' && at[1] == '/') {
        while (*at && *at != '\n')
            at += MAX(continuation_length(at), 1);
        return at;
    }
    if (at[0] == '/' && at[1] == '*') {
        for (at += 2; *at && (at[0] != '*' || at[1] != '/');)
            at++;
        lexer->unended_comment = *at ? 0 : lexer->line;
        return *at ? at + 2 : at;
    }
    lexer->is_within_line &= *at != '\n';
    return *at && strchr(" \t\n\f\v", *at) ? at + 1 : at + continuation_length(at);
}

/* One that is not closed ends with its line. */
static const char *string_end(const char *at) {
    for (at++; *at && *at != '"' && *at != '\n';)
        at += 1 + (*at == '\\' && at[1]);
    return at + (*at == '"');
}

/* Of C++'s R"x(...)x", from its quote. */
static const char *raw_string_end(const char *quote) {
    size_t length = 0;
    while (length < RAW_DELIMITER_LIMIT && quote[1 + length] && !strchr("(\n\"", quote[1 + length]))
        length++;
    if (quote[1 + length] != '(')
        return string_end(quote);
    const char *at = quote + 1;
    while (*at && (*at != ')' || strncmp(at + 1, quote + 1, length) != 0 || at[1 + length] != '"'))
        at++;
    return *at ? at + length + 2 : at;
}

static const char *number_end(const char *at) {
    const bool is_hex = at[0] == '0' && ascii_lower(at[1]) == 'x';
    for (at++; is_of_name(*at) || *at == '.' || (*at == '\'' && is_of_name(at[1])) ||
               ((*at == '+' || *at == '-') && !is_hex && ascii_lower(at[-1]) == 'e');)
        at++;
    return at;
}

/* An apostrophe that starts no short literal is prose. */
static size_t character_length(const char *at) {
    const size_t length = at[1] == '\\' ? 4 : 3;
    for (size_t i = 1; i < length; i++) {
        if (!at[i] || at[i] == '\n')
            return 0;
    }
    return at[length - 1] == '\'' ? length : 0;
}

static size_t sign_length(const char *at) {
    static const char *const long_signs[] = {"<<=", ">>=", "...", "->", "++", "--", "<<", ">>",
                                             "<=",  ">=",  "==",  "!=", "&&", "||", "+=", "-=",
                                             "*=",  "/=",  "%=",  "&=", "|=", "^=", "##", "::"};
    for (size_t i = 0; !strchr(",;(){}", *at) && i < COUNT_OF(long_signs); i++) {
        if (*at == *long_signs[i] && strncmp(at, long_signs[i], strlen(long_signs[i])) == 0)
            return strlen(long_signs[i]);
    }
    return 1;
}

static TokenKind scan(const char *at, const char **end) {
    *end = at;
    if (!*at)
        return TOKEN_END;
    if (*at == '"' || (at[0] == 'R' && at[1] == '"')) {
        *end = *at == '"' ? string_end(at) : raw_string_end(at + 1);
        return TOKEN_STRING;
    }
    if (is_digit(*at) || (*at == '.' && is_digit(at[1]))) {
        *end = number_end(at);
        return TOKEN_NUMBER;
    }
    while (is_of_name(**end))
        ++*end;
    if (*end > at)
        return TOKEN_NAME;
    const size_t literal = *at == '\'' ? character_length(at) : 0;
    *end = at + (literal ? literal : sign_length(at));
    return literal ? TOKEN_CHARACTER : TOKEN_SIGN;
}

Token lexer_next(Lexer *lexer) {
    const char *const before = lexer->at;
    const char *end;
    while ((end = blank_end(lexer, lexer->at)) > lexer->at)
        move_to(lexer, end);
    const TokenKind kind = scan(lexer->at, &end);
    const Token token = {lexer->at,
                         (uint32_t)(end - lexer->at),
                         lexer->line,
                         .kind = (uint8_t)kind,
                         .starts_line = !lexer->is_within_line,
                         .is_spaced = lexer->at > before};
    move_to(lexer, end);
    lexer->is_within_line = true;
    return token;
}

const Token *tokens_find_stop(TokenRange tokens, const char *stops) {
    for (long depth = 0; tokens.at < tokens.end; tokens.at++) {
        if ((depth == 0 && token_is_among(tokens.at, stops)) || (depth += token_nesting(tokens.at)) < 0)
            break;
    }
    return tokens.at;
}

Slice token_string(const Token *token) {
    const bool is_closed = token->length > 1 && token->start[token->length - 1] == '"';
    return (Slice){token->start + 1, token->length - 1 - is_closed};
}
