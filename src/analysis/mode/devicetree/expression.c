/* The integer expressions of device-tree source, which are those of C. */
#include "analysis/mode/devicetree/readers.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    const char *at;
    unsigned depth;
    bool sign_mattered; /* cpp, whose numbers have a sign, may get another value. */
    Error *error;
} Reader;

typedef enum {
    OR_ELSE,
    AND_ALSO,
    SHIFT_LEFT,
    SHIFT_RIGHT,
    EQUAL,
    UNEQUAL,
    AT_MOST,
    AT_LEAST,
    BELOW,
    ABOVE,
    BIT_OR,
    BIT_XOR,
    BIT_AND,
    PLUS,
    MINUS,
    TIMES,
    DIVIDED,
    REMAINDER,
    OPERATOR_COUNT,
} Operator;

/* One that starts with another comes before it. */
static const struct {
    const char *sign;
    int rank;
} operators[OPERATOR_COUNT] = {
    {"||", 1}, {"&&", 2}, {"<<", 8}, {">>", 8}, {"==", 6}, {"!=", 6}, {"<=", 7}, {">=", 7}, {"<", 7},
    {">", 7},  {"|", 3},  {"^", 4},  {"&", 5},  {"+", 9},  {"-", 9},  {"*", 10}, {"/", 10}, {"%", 10},
};

/* As dtc works them out: in 64 bits with no sign. */
static uint64_t apply(Operator operation, uint64_t a, uint64_t b) {
    const uint64_t results[OPERATOR_COUNT] = {
        [OR_ELSE] = a || b,
        [AND_ALSO] = a && b,
        [SHIFT_LEFT] = b < 64 ? a << b : 0,
        [SHIFT_RIGHT] = b < 64 ? a >> b : 0,
        [EQUAL] = a == b,
        [UNEQUAL] = a != b,
        [AT_MOST] = a <= b,
        [AT_LEAST] = a >= b,
        [BELOW] = (a < b),
        [ABOVE] = (a > b),
        [BIT_OR] = a | b,
        [BIT_XOR] = a ^ b,
        [BIT_AND] = a & b,
        [PLUS] = a + b,
        [MINUS] = a - b,
        [TIMES] = a * b,
        [DIVIDED] = b ? a / b : 0,
        [REMAINDER] = b ? a % b : 0,
    };
    return results[operation];
}

static bool depends_on_sign(Operator operation, uint64_t a, uint64_t b) {
    const bool compares = operation >= AT_MOST && operation <= ABOVE;
    return (a | b) > INT64_MAX &&
           (compares || operation == SHIFT_RIGHT || operation == DIVIDED || operation == REMAINDER);
}

static bool takes(Reader *reader, char sign) {
    reader->at += strspn(reader->at, BLANKS);
    const bool found = *reader->at == sign;
    reader->at += found;
    return found;
}

static bool fail_expecting(const Reader *reader, const char *what) {
    return FAIL(reader->error, "expected %s at '%.*s'", what, (int)MIN(strcspn(reader->at, "\n"), 24),
                reader->at);
}

static bool read_number(Reader *reader, uint64_t *value) {
    char *end;
    if (*reader->at < '0' || *reader->at > '9')
        return fail_expecting(reader, "a number");
    errno = 0;
    *value = strtoull(reader->at, &end, 0);
    end += strspn(end, "uUlL");
    if (errno != 0 || strspn(end, IDENTIFIER_CHARACTERS ".") > 0)
        return fail_expecting(reader, "a whole number");
    reader->at = end;
    return true;
}

static bool read_choice(Reader *reader, uint64_t *value);

static bool read_operand(Reader *reader, uint64_t *value) {
    if (++reader->depth > TREE_DEPTH_LIMIT)
        return FAIL(reader->error, "the expression is nested deeper than the limit of %d", TREE_DEPTH_LIMIT);
    reader->at += strspn(reader->at, BLANKS);
    const char sign = *reader->at;
    bool read;
    if (takes(reader, '(')) {
        read = read_choice(reader, value) && (takes(reader, ')') || fail_expecting(reader, ")"));
    } else if (reader->depth > 1 && (takes(reader, '-') || takes(reader, '~') || takes(reader, '!'))) {
        read = read_operand(reader, value);
        *value = !read ? 0 : sign == '-' ? -*value : sign == '~' ? ~*value : !*value;
    } else {
        read = read_number(reader, value);
    }
    reader->depth--;
    return read;
}

static Operator next_operator(Reader *reader) {
    Operator operation = 0;
    reader->at += strspn(reader->at, BLANKS);
    while (operation < OPERATOR_COUNT &&
           strncmp(reader->at, operators[operation].sign, strlen(operators[operation].sign)) != 0)
        operation++;
    return operation;
}

static bool read_ranked(Reader *reader, int least_rank, uint64_t *value) {
    if (!read_operand(reader, value))
        return false;
    for (Operator operation;
         (operation = next_operator(reader)) < OPERATOR_COUNT && operators[operation].rank >= least_rank;) {
        uint64_t right;
        reader->at += strlen(operators[operation].sign);
        if (!read_ranked(reader, operators[operation].rank + 1, &right))
            return false;
        if (right == 0 && (operation == DIVIDED || operation == REMAINDER))
            return FAIL(reader->error, "it divides by zero");
        reader->sign_mattered |= depends_on_sign(operation, *value, right);
        *value = apply(operation, *value, right);
    }
    return true;
}

static bool read_choice(Reader *reader, uint64_t *value) {
    uint64_t if_true;
    uint64_t if_false;
    if (!read_ranked(reader, 1, value))
        return false;
    if (!takes(reader, '?'))
        return true;
    if (!read_choice(reader, &if_true) || !(takes(reader, ':') || fail_expecting(reader, ":")) ||
        !read_choice(reader, &if_false))
        return false;
    *value = *value ? if_true : if_false;
    return true;
}

bool expression_read(const char **at, int64_t *value, Error *error) {
    Reader reader = {*at, .error = error};
    uint64_t bits;
    if (!read_operand(&reader, &bits))
        return false;
    *at = reader.at;
    *value = (int64_t)bits;
    return true;
}

bool condition_read(const char *condition, bool *holds) {
    Error ignored;
    Reader reader = {condition, .error = &ignored};
    uint64_t value = 0;
    const bool read = read_operand(&reader, &value);
    *holds = value != 0;
    return read && !reader.sign_mattered;
}
