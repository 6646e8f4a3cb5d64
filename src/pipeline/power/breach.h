/* What `level.logic` finds on one input, as how far a voltage is past a limit. */
#pragma once

#include "pipeline/power/input.h"

typedef enum {
    BREACH_ABSOLUTE,
    BREACH_SETTLED,
    BREACH_SHORT_SWING,
    BREACH_SAMPLED,
    BREACH_KINDS,
} BreachKind;

typedef struct {
    double depth_volts; /* Not above 0 where the voltage is legal as it reads. */
    int64_t time_ps;
    double volts;
    double min_volts; /* The absolute range, or what is neither low nor high. */
    double max_volts;
} Breach;

/* The deepest of each kind waits until the doubt is known. Start with {0}. */
typedef struct {
    bool levels_are_assumed; /* Low and high, that is. */
    bool has_passed;
    unsigned waiting; /* A bit for each kind. */
    Breach deepest[BREACH_KINDS];
} Breaches;

void breaches_add(Breaches *breaches, BreachKind kind, Breach breach);

/* `absolute` and `between` are the doubts of the input against each sort of limit. */
void breaches_report(Breaches *breaches, const Input *input, Doubt absolute, Doubt between);

void breaches_warn_of_slow_edge(const Input *input, int64_t from_ps, int64_t to_ps);
