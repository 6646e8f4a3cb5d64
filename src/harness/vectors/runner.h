/* Runs cases. Generated input goes straight to the checker. */
#pragma once

#include "harness/vectors/outcome.h"
#include "panel/panel.h"

#include <stdatomic.h>

typedef struct {
    bool updating;         /* Mismatches say what would make them hold, and "expect" may be empty. */
    bool keeps_reports;    /* In Outcome.report. */
    unsigned thread_count; /* 0 is one for each core. */
    atomic_bool *stop;     /* Setting it ends the run. May be NULL. */

    /* Judges in place of the case's panel, which still shapes generated input. It must have the same rules in
     * the same order. May be NULL. */
    const Panel *judging_panel;
} RunOptions;

/* Free the outcome with outcome_free. */
void run_case(const SuiteCase *vector, const RunOptions *options, Outcome *outcome);

typedef struct {
    void *context;
    /* Gets the outcomes in the suite's order, on the caller's thread. Each is freed afterwards, so what is to
     * be kept must be moved out of it. Returning false, with the error set, ends the run. */
    bool (*take)(void *context, Outcome *outcome, Error *error);
} OutcomeListener;

bool run_suite(const Suite *suite, const RunOptions *options, OutcomeListener listener, Error *error);
