/* The constant expressions of C. What cannot be worked out has an obstacle, and never a guess. */
#pragma once

#include "analysis/settings/ctext/ctext.h"

typedef enum {
    NO_OBSTACLE,
    UNKNOWN_NAME,
    UNDECIDED_BRANCH,
    KNOWN_ONLY_AT_RUN_TIME,
    DIVISION_BY_ZERO,
    NOT_A_NUMBER,
    TOO_INTRICATE,
} Obstacle;

typedef struct {
    uint64_t bits;
    double real;
    bool is_real;
    bool is_unsigned;
    Obstacle obstacle;
    Token culprit;
} Number;

typedef struct {
    /* False if the name is not known. May be NULL. */
    bool (*read_name)(void *context, const Token *name, Number *value);
    void *context;
    bool is_unsigned; /* Every number is, as for dtc. */
} Evaluation;

/* Of all the tokens, and of the first number or bracket, which is taken off them. */
Number expression_value(const Evaluation *evaluation, TokenRange tokens);
Number expression_operand(const Evaluation *evaluation, TokenRange *tokens);

static inline double number_value(Number number) {
    return number.is_real       ? number.real
           : number.is_unsigned ? (double)number.bits
                                : (double)(int64_t)number.bits;
}

/* As a cast to the type of this name would leave it. */
Number number_as_type(Number number, Slice type);

/* Adds the tokens of a value, with macros that are defined only after it replaced too, as pasted text needs.
 * `blocked` gets an obstacle if any of them may not be there, seen from this branch. */
bool expression_prepare(CText *text, TokenRange tokens, uint32_t viewpoint, TokenList *prepared,
                        Number *blocked);

/* The error gets the cause, and what would supply the value. */
void number_set_error(const CText *text, const Number *number, Error *error);
#define NUMBER_FAIL(...) (number_set_error(__VA_ARGS__), false)
