/* JUnit XML, which CI systems display. */
#pragma once

#include "analysis/check/result.h"

typedef enum { JUNIT_PASSED, JUNIT_FAILED, JUNIT_ERROR, JUNIT_SKIPPED, JUNIT_OUTCOME_COUNT } JunitOutcome;

/* Start with {0}. */
typedef struct {
    Text cases;
    size_t counts[JUNIT_OUTCOME_COUNT];
} JunitSuite;

/* The first line of `message` sums it up. For a case that passed it is the output, and may be "". */
void junit_add_case(JunitSuite *suite, const char *group, const char *name, JunitOutcome outcome,
                    const char *message);

/* Adds the document to `text`, and frees the suite. */
void junit_finish(JunitSuite *suite, const char *name, Text *text);

/* A test case for each rule. An incomplete verdict adds one, as an error. */
void report_junit(Text *text, const Result *result);
