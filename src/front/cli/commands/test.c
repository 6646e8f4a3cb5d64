#include "front/cli/console.h"
#include "front/cli/suite_outputs.h"
#include "harness/vectors/update.h"

#include <stdlib.h>
#include <string.h>

#define SHARD_DIGIT_LIMIT 6
#define JOB_LIMIT 256

static const Option options[] = {
    {"filter", "TEXT", "run the cases whose path or name holds this; * and ? are wildcards", 0},
    {"shard", "I/N", "run the Ith of N equal parts, counted from 1", 0},
    {"list", NULL, "name the cases, and run none", 0},
    {"update", NULL, "rewrite the expectations to what is seen", 0},
    {"jobs", "N", "run this many cases at once (one for each core)", 'j'},
    {NULL},
};

static bool take_shard(Suite *suite, const char *shard, Error *error) {
    const size_t first_length = strspn(shard, "0123456789");
    const char *second = shard + first_length + (shard[first_length] == '/');
    const size_t second_length = strspn(second, "0123456789");
    const unsigned long index = strtoul(shard, NULL, 10);
    const unsigned long count = strtoul(second, NULL, 10);
    if (first_length == 0 || second[second_length] != '\0' || second_length > SHARD_DIGIT_LIMIT ||
        index < 1 || index > count)
        return FAIL(error, "--shard %s: expected I/N with I from 1 to N, as in 2/4", shard);
    suite_shard(suite, (unsigned)index, (unsigned)count);
    return true;
}

/* Gives every value of an option, or the operands. */
static size_t gather(const Arguments *arguments, const char *name, const char **values) {
    size_t count = 0;
    size_t position = 0;
    for (const char *value; (value = arguments_next(arguments, name, &position));)
        values[count++] = value;
    return count;
}

static bool select_cases(Suite *suite, const Arguments *arguments, Error *error) {
    const char *shard = arguments_value(arguments, "shard");
    const char **values = allocate(arguments->count + 1, sizeof *values, error);
    const bool selected = values && suite_load(suite, values, gather(arguments, NULL, values), error) &&
                          suite_filter(suite, values, gather(arguments, "filter", values), error) &&
                          (!shard || take_shard(suite, shard, error));
    free(values);
    return selected;
}

static int list_cases(const Suite *suite, const Arguments *arguments, Error *error) {
    Text lines = {0};
    Text faults = {0};
    for (const SuiteCase *vector = suite->cases; vector < suite->cases + suite->case_count; vector++) {
        text_add_printable(&lines, vector->id);
        text_add(&lines, "\n");
        if (vector->fault)
            text_add_item(&faults, "\n", vector->fault);
    }
    const bool listed = suite_print(arguments, &lines, error) && text_ok(&faults, error) &&
                        (faults.length == 0 || FAIL(error, "%s", faults.data));
    text_free(&faults);
    return listed ? EXIT_SUCCESS : EXIT_ERROR;
}

static bool show_progress(void *context, Outcome *outcome, UNUSED Error *error) {
    const Suite *suite = context;
    console_progress((uint64_t)(outcome->vector - suite->cases) + 1, suite->case_count, "cases");
    return true;
}

/* The suite is then run as it has become, so that what no update can mend still fails. */
static bool update(Suite *suite, const Arguments *arguments, const RunOptions *run, Error *error) {
    Text changes = {0};
    const bool updated = update_suite(suite, run, (OutcomeListener){suite, show_progress}, &changes, error);
    if (updated && changes.length == 0)
        text_add(&changes, "nothing was updated\n");
    Error ignored;
    const bool printed = suite_print(arguments, &changes, updated ? error : &ignored);
    suite_free(suite);
    return updated && printed && select_cases(suite, arguments, error);
}

static int run_cases(Suite *suite, const Arguments *arguments, Error *error) {
    RunOptions run = {.stop = console_stop_flag(),
                      .keeps_reports = arguments_value(arguments, "reports") != NULL};
    SuiteOutputs outputs = {.arguments = arguments, .suite = suite};
    const bool ran = arguments_integer(arguments, "jobs", JOB_LIMIT, &run.thread_count, error) &&
                     suite_outputs_check(&outputs, error) &&
                     (!arguments_value(arguments, "update") || update(suite, arguments, &run, error)) &&
                     run_suite(suite, &run, (OutcomeListener){&outputs, suite_outputs_take}, error) &&
                     suite_outputs_finish(&outputs, error);
    const size_t error_count = outputs.counts[OUTCOME_ERROR];
    suite_outputs_free(&outputs);
    if (ran && error_count > 0)
        error_set(error, "%zu case%s could not be run", error_count, error_count == 1 ? "" : "s");
    return !ran || error_count > 0              ? EXIT_ERROR
           : outputs.counts[OUTCOME_FAILED] > 0 ? EXIT_FAILURE
                                                : EXIT_SUCCESS;
}

static int run_test(const Arguments *arguments, Error *error) {
    Suite suite = {0};
    const int status = !select_cases(&suite, arguments, error) ? EXIT_ERROR
                       : arguments_value(arguments, "list")    ? list_cases(&suite, arguments, error)
                                                               : run_cases(&suite, arguments, error);
    suite_free(&suite);
    return status;
}

const Command test_command = {
    "test",
    "PATH... [OPTION...]",
    "Run regression vectors: files, and the .json files in and below folders.",
    "Exit codes: 0 every case passed, 1 one failed, 2 wrong usage or a case that could not be run.",
    {0, {options, suite_output_options}},
    run_test,
};
