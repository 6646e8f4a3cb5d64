#include "analysis/settings/ctext/expression.h"

#include "analysis/settings/ctext/macros.h"
#include "base/units.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>

#define VALUE_TOKEN_LIMIT 4096

typedef struct {
    const Evaluation *evaluation;
    TokenRange rest;
    unsigned depth;
    Number broken; /* Its obstacle is one of the syntax, which no short cut excuses. */
} Reader;

typedef enum {
    OR_ELSE,
    AND_ALSO,
    BIT_OR,
    BIT_XOR,
    BIT_AND,
    EQUAL,
    UNEQUAL,
    AT_MOST,
    AT_LEAST,
    BELOW,
    ABOVE,
    SHIFT_LEFT,
    SHIFT_RIGHT,
    PLUS,
    MINUS,
    TIMES,
    DIVIDED,
    REMAINDER,
} Operator;

static const char *const operator_signs[] = {"||", "&&", "|",  "^", "&", "==", "!=", "<=", ">=", "<",
                                             ">",  "<<", ">>", "+", "-", "*",  "/",  "%",  NULL};
static const int operator_ranks[] = {1, 2, 3, 4, 5, 6, 6, 7, 7, 7, 7, 8, 8, 9, 9, 10, 10, 10};

static Number whole(uint64_t bits) {
    return (Number){.bits = bits};
}

static Number real(double value) {
    return (Number){.real = value, .is_real = true};
}

static Number flawed_by(Obstacle obstacle, const Token *culprit) {
    return (Number){.obstacle = obstacle, .culprit = *culprit};
}

static bool is_true(Number number) {
    return number_value(number) != 0;
}

static Number give_up(Reader *reader, Obstacle obstacle) {
    static const Token nothing = {"", .kind = TOKEN_END};
    if (!reader->broken.obstacle)
        reader->broken = flawed_by(obstacle, reader->rest.at < reader->rest.end ? reader->rest.at : &nothing);
    reader->rest.at = reader->rest.end;
    return reader->broken;
}

static Number compare(Operator operation, Number a, Number b) {
    const int order = a.is_real || b.is_real
                          ? (number_value(a) > number_value(b)) - (number_value(a) < number_value(b))
                      : a.is_unsigned || b.is_unsigned
                          ? (a.bits > b.bits) - (a.bits < b.bits)
                          : ((int64_t)a.bits > (int64_t)b.bits) - ((int64_t)a.bits < (int64_t)b.bits);
    const bool results[] = {order == 0, order != 0, order <= 0, order >= 0, (order < 0), (order > 0)};
    return whole(results[operation - EQUAL]);
}

static uint64_t apply_to_bits(Operator operation, uint64_t a, uint64_t b, bool is_signed) {
    const bool is_negative[] = {is_signed && (int64_t)a < 0, is_signed && (int64_t)b < 0};
    const uint64_t sizes[] = {is_negative[0] ? -a : a, MAX(is_negative[1] ? -b : b, 1)};
    const uint64_t fill = is_negative[0] ? UINT64_MAX : 0;
    const uint64_t results[] = {
        [BIT_OR] = a | b,
        [BIT_XOR] = a ^ b,
        [BIT_AND] = a & b,
        [SHIFT_LEFT] = b < 64 ? a << b : 0,
        [SHIFT_RIGHT] = (b < 64 ? (a ^ fill) >> b : 0) ^ fill,
        [PLUS] = a + b,
        [MINUS] = a - b,
        [TIMES] = a * b,
        [DIVIDED] = is_negative[0] != is_negative[1] ? -(sizes[0] / sizes[1]) : sizes[0] / sizes[1],
        [REMAINDER] = is_negative[0] ? -(sizes[0] % sizes[1]) : sizes[0] % sizes[1],
    };
    return results[operation];
}

/* One side may decide a logical operator, whatever the other is. */
static Number apply(Operator operation, const Token *sign, Number a, Number b) {
    const bool decisive = operation == OR_ELSE;
    if (operation <= AND_ALSO &&
        ((!a.obstacle && is_true(a) == decisive) || (!b.obstacle && is_true(b) == decisive)))
        return whole(decisive);
    if (a.obstacle || b.obstacle)
        return a.obstacle ? a : b;
    if (operation <= AND_ALSO)
        return whole(!decisive);
    if (operation >= EQUAL && operation <= ABOVE)
        return compare(operation, a, b);
    if (operation >= DIVIDED && !is_true(b))
        return flawed_by(DIVISION_BY_ZERO, sign);
    if (!a.is_real && !b.is_real) {
        const bool is_unsigned = a.is_unsigned || b.is_unsigned;
        return (Number){apply_to_bits(operation, a.bits, b.bits, !is_unsigned), .is_unsigned = is_unsigned};
    }
    if (operation < PLUS || operation == REMAINDER)
        return flawed_by(NOT_A_NUMBER, sign);
    const double x = number_value(a);
    const double y = number_value(b);
    return real(operation == PLUS ? x + y : operation == MINUS ? x - y : operation == TIMES ? x * y : x / y);
}

static Number read_literal(const Token *token, bool is_unsigned) {
    Label digits = {""};
    size_t length = 0;
    for (size_t i = 0; i < token->length && token->length < sizeof digits.text; i++) {
        if (token->start[i] != '\'')
            digits.text[length++] = ascii_lower(token->start[i]);
    }
    const bool is_binary = length > 1 && digits.text[0] == '0' && digits.text[1] == 'b';
    char *end;
    double value;
    errno = 0;
    const uint64_t bits = strtoull(digits.text + (is_binary ? 2 : 0), &end, is_binary ? 2 : 0);
    if (errno == 0 && length > 0 && end[strspn(end, "ul")] == '\0')
        return (Number){bits, .is_unsigned = is_unsigned || strchr(end, 'u') || bits > INT64_MAX};
    const char *rest = !is_unsigned && strpbrk(digits.text, ".e") ? parse_number(digits.text, &value) : NULL;
    return rest && rest[strspn(rest, "fl")] == '\0' ? real(value) : flawed_by(NOT_A_NUMBER, token);
}

static const char *const real_types[] = {"float", "double", NULL};
static const char *const narrow_types[] = {"uint8_t", "u8",      "int8_t", "s8", "uint16_t",
                                           "u16",     "int16_t", "s16",    NULL};

static bool is_type(const Token *token) {
    static const char *const others[] = {"int",   "long", "short", "unsigned", "signed",
                                         "const", "bool", "u32",   "u64",      NULL};
    const Slice name = token_text(token);
    return slice_index(others, name) >= 0 || slice_index(real_types, name) >= 0 ||
           slice_index(narrow_types, name) >= 0 ||
           (token->kind == TOKEN_NAME && name.length > 2 && slice_is((Slice){slice_end(name) - 2, 2}, "_t"));
}

Number number_as_type(Number number, Slice type) {
    const int narrow = slice_index(narrow_types, type);
    if (number.obstacle || slice_is(type, "auto"))
        return number;
    if (slice_index(real_types, type) >= 0)
        return real(number_value(number));
    if (slice_is(type, "bool"))
        return whole(is_true(number));
    if (number.is_real && fabs(number.real) < (double)INT64_MAX)
        number = whole((uint64_t)(int64_t)number.real);
    if (narrow < 0 || number.is_real)
        return number;
    const unsigned width = narrow < 4 ? 8 : 16;
    const uint64_t sign = narrow % 4 >= 2 ? UINT64_C(1) << (width - 1) : 0;
    return whole(((number.bits & low_bits(width)) ^ sign) - sign);
}

static Number read_choice(Reader *reader);
static Number read_operand(Reader *reader);

static Number read_bracket(Reader *reader) {
    const Number value = read_choice(reader);
    return tokens_take(&reader->rest, ")") ? value : give_up(reader, NOT_A_NUMBER);
}

/* Takes a type's words and the sign that follows them. NULL if they are not there. */
static const Token *take_type(TokenRange *rest, const char *closing) {
    TokenRange after = *rest;
    while (after.at < after.end && is_type(after.at))
        after.at++;
    if (after.at == rest->at || !tokens_take(&after, closing))
        return NULL;
    *rest = after;
    return after.at - 2;
}

/* The macros of vendors' headers that only scale a number. */
static Number read_call(Reader *reader, const Token *name) {
    static const char *const scalers[] = {"UINT32_C", "UL", "KHZ", "DT_FREQ_K", "MHZ", "DT_FREQ_M", NULL};
    static const uint64_t scales[] = {1, 1000, 1000000};
    const int scaler = slice_index(scalers, token_text(name));
    if (is_type(name))
        return number_as_type(read_bracket(reader), token_text(name));
    if (token_is(name, "BIT"))
        return apply(SHIFT_LEFT, name, whole(1), read_bracket(reader));
    if (scaler >= 0)
        return apply(TIMES, name, whole(scales[scaler / 2]), read_bracket(reader));
    reader->rest.at = tokens_find_stop(reader->rest, "");
    return tokens_take(&reader->rest, ")") ? flawed_by(UNKNOWN_NAME, name) : give_up(reader, NOT_A_NUMBER);
}

static Number read_name(Reader *reader) {
    const Evaluation *evaluation = reader->evaluation;
    TokenRange *rest = &reader->rest;
    const Token *name = rest->at++;
    const Token *type = token_is(name, "static_cast") && tokens_take(rest, "<") ? take_type(rest, ">") : NULL;
    Number value;
    if (type)
        return number_as_type(read_operand(reader), token_text(type));
    while (rest->end - rest->at > 1 && tokens_take(rest, "::"))
        name = rest->at++;
    if (tokens_take(rest, "("))
        return read_call(reader, name);
    if (tokens_start_with(*rest, ".") || tokens_start_with(*rest, "->") || tokens_start_with(*rest, "[")) {
        rest->at = name;
        return give_up(reader, KNOWN_ONLY_AT_RUN_TIME);
    }
    if (token_is(name, "true") || token_is(name, "false"))
        return whole(token_is(name, "true"));
    return !name->is_in_doubt && evaluation->read_name &&
                   evaluation->read_name(evaluation->context, name, &value)
               ? value
               : flawed_by(UNKNOWN_NAME, name);
}

static Number read_signed(Reader *reader) {
    const Token *sign = reader->rest.at++;
    const Number value = read_operand(reader);
    if (token_is(sign, "!"))
        return apply(EQUAL, sign, whole(0), value);
    return token_is(sign, "~") ? apply(BIT_XOR, sign, whole(UINT64_MAX), value)
                               : apply(token_is(sign, "-") ? MINUS : PLUS, sign, whole(0), value);
}

static Number read_nested_operand(Reader *reader) {
    TokenRange *rest = &reader->rest;
    if (rest->at == rest->end)
        return give_up(reader, NOT_A_NUMBER);
    if (tokens_take(rest, "(")) {
        const Token *type = take_type(rest, ")");
        return type ? number_as_type(read_operand(reader), token_text(type)) : read_bracket(reader);
    }
    if (token_is_among(rest->at, "+-~!"))
        return read_signed(reader);
    if (rest->at->kind == TOKEN_NUMBER)
        return read_literal(rest->at++, reader->evaluation->is_unsigned);
    return rest->at->kind == TOKEN_NAME ? read_name(reader) : give_up(reader, NOT_A_NUMBER);
}

static Number read_deeper(Reader *reader, Number (*read)(Reader *reader)) {
    if (reader->depth == NESTING_LIMIT)
        return give_up(reader, TOO_INTRICATE);
    reader->depth++;
    const Number value = read(reader);
    reader->depth--;
    return value;
}

static Number read_operand(Reader *reader) {
    return read_deeper(reader, read_nested_operand);
}

static Number read_ranked(Reader *reader, int least_rank) {
    Number value = read_operand(reader);
    while (reader->rest.at < reader->rest.end) {
        const Token *sign = reader->rest.at;
        const int operation = slice_index(operator_signs, token_text(sign));
        if (operation < 0 || operator_ranks[operation] < least_rank)
            break;
        reader->rest.at++;
        value = apply((Operator)operation, sign, value, read_ranked(reader, operator_ranks[operation] + 1));
    }
    return value;
}

static Number read_choice(Reader *reader) {
    const Number condition = read_ranked(reader, 1);
    if (!tokens_take(&reader->rest, "?"))
        return condition;
    const Number if_true = read_deeper(reader, read_choice);
    if (!tokens_take(&reader->rest, ":"))
        return give_up(reader, NOT_A_NUMBER);
    const Number if_false = read_deeper(reader, read_choice);
    return condition.obstacle ? condition : is_true(condition) ? if_true : if_false;
}

Number expression_value(const Evaluation *evaluation, TokenRange tokens) {
    Reader reader = {evaluation, tokens, .depth = 0};
    const Number value = read_choice(&reader);
    if (reader.rest.at < reader.rest.end)
        give_up(&reader, NOT_A_NUMBER);
    return reader.broken.obstacle && value.obstacle != UNKNOWN_NAME ? reader.broken : value;
}

Number expression_operand(const Evaluation *evaluation, TokenRange *tokens) {
    Reader reader = {evaluation, *tokens, .depth = 0};
    const bool is_signed = tokens->at < tokens->end && token_is_among(tokens->at, "+-~!");
    const Number value = is_signed ? give_up(&reader, NOT_A_NUMBER) : read_operand(&reader);
    *tokens = reader.rest;
    return reader.broken.obstacle ? reader.broken : value;
}

bool expression_prepare(CText *text, TokenRange tokens, uint32_t viewpoint, TokenList *prepared,
                        Number *blocked) {
    *blocked = (Number){0};
    if (tokens.end - tokens.at > VALUE_TOKEN_LIMIT)
        *blocked = flawed_by(TOO_INTRICATE, tokens.at);
    else if (!macros_replace(text, tokens, AS_DEFINED_ONCE, prepared))
        return false;
    for (size_t i = 0; !blocked->obstacle && i < prepared->count; i++) {
        if (prepared->items[i].is_in_doubt || !branch_holds(text, prepared->items[i].branch, viewpoint))
            *blocked = flawed_by(UNDECIDED_BRANCH, &prepared->items[i]);
    }
    return true;
}

static void describe_unknown_name(Text *description, const CText *text, Slice name) {
    const Macro *macro = macro_only_definition(text, name);
    if (macro && !macro->takes_arguments) {
        text_printf(description, "the macro %.*s expands without end", SLICE_ARGUMENTS(name));
        return;
    }
    text_printf(description, "%.*s is not defined here; give it with -D %.*s=VALUE", SLICE_ARGUMENTS(name),
                SLICE_ARGUMENTS(name));
    sources_describe_unread(description, text->sources);
}

static void describe_obstacle(Text *description, const CText *text, const Number *number) {
    const Slice culprit = token_text(&number->culprit);
    switch (number->obstacle) {
    case UNKNOWN_NAME:
        describe_unknown_name(description, text, culprit);
        break;
    case UNDECIDED_BRANCH:
        text_printf(description, "%.*s ",
                    SLICE_ARGUMENTS(number->culprit.is_in_doubt ? culprit : slice_of("it")));
        branch_describe_doubt(description, text, number->culprit.branch);
        break;
    case KNOWN_ONLY_AT_RUN_TIME:
        text_printf(description, "%.*s is known only when the program runs", SLICE_ARGUMENTS(culprit));
        break;
    case DIVISION_BY_ZERO:
        text_add(description, "it divides by zero");
        break;
    case TOO_INTRICATE:
        text_printf(description, "it is past the limit of %d tokens, or of %d levels or names",
                    VALUE_TOKEN_LIMIT, NESTING_LIMIT);
        break;
    default:
        text_printf(description, culprit.length ? "'%.*s' is no part of a number" : "it ends too soon%.*s",
                    SLICE_ARGUMENTS(culprit));
    }
}

void number_set_error(const CText *text, const Number *number, Error *error) {
    Text why = {0};
    describe_obstacle(&why, text, number);
    error_set(error, "%s", why.failed ? OUT_OF_MEMORY : text_string(&why));
    text_free(&why);
}
