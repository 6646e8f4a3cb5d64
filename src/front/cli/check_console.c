#include "front/cli/check_console.h"

#include "engine/guard.h"
#include "front/cli/console.h"
#include "output/report/terminal.h"

#include <unistd.h>

static void tell_violation(UNUSED void *context, const Violation *violation,
                           UNUSED const Measurement *occurrence, bool is_news) {
    if (!is_news)
        return;
    Text line = {0};
    terminal_add_violation(&line, violation, (TerminalStyle){.colour = console_colours(STDERR_FILENO)});
    console_tell(&line);
}

static void show_progress(UNUSED void *context, UNUSED Checker *checker, const TraceBatch *batch) {
    console_progress_through(batch);
}

bool check_console_run(Job *job, Error *error) {
    if (!job_open_trace(job, error))
        return false;
    job->watchers[WATCHER_FRONT_END] =
        (JobWatcher){.judge.violation = job_is_live(job) ? tell_violation : NULL,
                     .after_batch = job->watchers[WATCHER_WINDOW].context ? NULL : show_progress};
    const bool ran = job_run(job, error);
    console_end_progress(); /* A report may go to the terminal as a file. */
    return ran;
}

static bool print(const Arguments *given, const Result *result, const char *frames_summary, Error *error) {
    const bool output_is_taken = guard_takes_standard_output(given);
    Text aside = {0};
    if (output_is_taken || !isatty(STDOUT_FILENO)) /* Nobody may be reading the report, which has them too. */
        terminal_add_lines(&aside, "vpanel: warning: ", text_string(&result->warnings));
    if (!output_is_taken)
        terminal_add_lines(&aside, "", frames_summary);
    console_tell(&aside);
    if (output_is_taken)
        return true;
    Text report = {0};
    report_terminal(
        &report, result,
        (TerminalStyle){console_colours(STDOUT_FILENO), arguments_value(given, "verbose") != NULL});
    return console_print(&report, error);
}

int check_console_report(Job *job, Error *error) {
    Text frames_summary = {0};
    Result result = {0};
    bool reported = job_finish_frames(job, &frames_summary, error);
    if (console_is_cancelled())
        job->why_incomplete = "the check was cancelled by SIGTERM or SIGHUP";
    reported = reported && job_result(job, &result, error) && job_save(job, &result, error) &&
               print(&job->given, &result, text_string(&frames_summary), error);
    const int status = reported ? (int)result.verdict : EXIT_ERROR;
    result_free(&result);
    text_free(&frames_summary);
    return status;
}
