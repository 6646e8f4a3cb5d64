#include "harness/vectors/expect.h"
#include "harness/vectors/runner.h"
#include "harness/vectors/setup.h"
#include "output/report/terminal.h"

#define LISTED_VIOLATION_LIMIT 12

typedef struct {
    const RunOptions *options;
    Setup setup;
    Pictures pictures;
} CaseRun;

static void describe_findings(Text *text, const Result *result) {
    const Findings *findings = &result->findings;
    for (size_t i = 0; i < MIN(findings->violation_count, LISTED_VIOLATION_LIMIT); i++)
        terminal_add_violation(text, &findings->violations[i], (TerminalStyle){0});
    if (findings->violation_count > LISTED_VIOLATION_LIMIT)
        text_printf(text, "and %zu more\n", findings->violation_count - LISTED_VIOLATION_LIMIT);
    for (size_t i = 0; i < result->hint_count; i++)
        text_printf(text, "hint: %s\n", result->hints[i].text);
    if (result->verdict == VERDICT_INCOMPLETE && result->why_incomplete)
        text_printf(text, "incomplete: %s\n", result->why_incomplete);
    terminal_add_lines(text, "warning: ", text_string(&result->warnings));
}

static bool check_and_compare(CaseRun *run, JsonNode expect, Outcome *outcome) {
    Job *job = &run->setup.job;
    Error *error = expect.error;
    if (pictures_are_wanted(&run->pictures))
        job->watchers[WATCHER_FRONT_END].raster = (RasterListener){&run->pictures, pictures_take_frame, NULL};
    if (run->options->judging_panel)
        job->check.panel = run->options->judging_panel;
    Result result = {0};
    const bool checked =
        (job_run(job, error) && (!job->stopped_early || FAIL(error, "stopped before the end of the input")) &&
         job_result(job, &result, error)) ||
        fail_at(run->setup.input);
    const bool compared =
        checked && pictures_finish(&run->pictures) &&
        expect_compare(expect, &result, &run->pictures, outcome) &&
        (!run->options->keeps_reports || job_report(job, &result, "json", &outcome->report, error));
    if (compared && outcome->mismatch_count > 0)
        describe_findings(&outcome->findings, &result);
    result_free(&result);
    return compared;
}

static bool run_sound_case(const SuiteCase *vector, const RunOptions *options, Outcome *outcome,
                           Error *error) {
    const JsonNode expect = json_key(case_node(vector, error), "expect");
    CaseRun run = {.options = options};
    bool ran =
        expect_check_keys(expect, options->updating) && setup_read(&run.setup, vector, options->stop, error);
    run.pictures = (Pictures){outcome, run.setup.job.panel, options->updating, run.setup.image_path.data,
                              .tolerance = 0};
    ran = ran && pictures_read(&run.pictures, expect) && check_and_compare(&run, expect, outcome);
    pictures_free(&run.pictures);
    setup_free(&run.setup);
    return ran;
}

void run_case(const SuiteCase *vector, const RunOptions *options, Outcome *outcome) {
    *outcome = (Outcome){.vector = vector};
    Error error;
    if (!vector->fault && run_sound_case(vector, options, outcome, &error)) {
        outcome->kind = outcome->mismatch_count > 0 ? OUTCOME_FAILED : OUTCOME_PASSED;
        return;
    }
    outcome_free(outcome);
    *outcome = (Outcome){.vector = vector, .kind = OUTCOME_ERROR};
    text_add(&outcome->error, vector->fault ? vector->fault : error.message);
}
