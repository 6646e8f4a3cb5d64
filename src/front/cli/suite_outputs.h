/* What `vpanel test` prints and writes as the outcomes arrive. */
#pragma once

#include "front/cli/command.h"
#include "harness/vectors/suite_page.h"
#include "output/report/junit.h"

extern const Option suite_output_options[];

/* Start with the first two, and free it with suite_outputs_free. */
typedef struct {
    const Arguments *arguments;
    const Suite *suite;
    size_t counts[OUTCOME_KIND_COUNT];
    JunitSuite junit;
    SuitePage page;
} SuiteOutputs;

/* Finds, before the run, the reports that could not be written. */
bool suite_outputs_check(const SuiteOutputs *outputs, Error *error);

/* For OutcomeListener.take. */
bool suite_outputs_take(void *context, Outcome *outcome, Error *error);

/* Writes the reports, and prints the closing count. */
bool suite_outputs_finish(SuiteOutputs *outputs, Error *error);
void suite_outputs_free(SuiteOutputs *outputs);

/* Prints the lines and frees them. They go to standard error if a report takes standard output. */
bool suite_print(const Arguments *arguments, Text *lines, Error *error);
