#include "front/cli/job.h"

#include "analysis/probe/enable.h"
#include "front/cli/console.h"
#include "front/cli/input.h"
#include "front/cli/outputs.h"
#include "front/cli/panel_input.h"
#include "output/report/html.h"
#include "output/report/terminal.h"

#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

const Option job_options[] = {
    {"strap", "PIN=LEVEL", "set a strap to low, high or open", 0},
    {"expect", "IMAGE.png", "fail unless each whole frame shows this picture", 0},
    {"tolerance", "LEVELS", "let a colour differ from --expect by this much, of 255", 0},
    {NULL},
};

bool job_open_panel(Job *job, const Arguments *arguments, Error *error) {
    *job = (Job){.arguments = arguments};
    job->panel = input_open_panel(arguments, error);
    job->stop = console_stop_flag();
    const char *picture = arguments_value(arguments, "expect");
    return job->panel && outputs_check(arguments, error) &&
           (!picture || (image_load(&job->expected, picture, job->panel->width, job->panel->height, error) &&
                         expectation_add_rule(job->panel, error)));
}

static void take_frame(void *context, const Frame *frame) {
    Job *job = context;
    if (job->frames)
        frame_files_add(job->frames, frame);
    if (job->inspector)
        inspector_take_frame(job->inspector, frame);
    if (job->watcher.raster.frame)
        job->watcher.raster.frame(job->watcher.raster.context, frame);
}

static void take_run(void *context, const Run *run, int32_t column) {
    const Job *job = context;
    if (job->inspector)
        inspector_take_run(job->inspector, run, column);
    if (job->watcher.raster.run)
        job->watcher.raster.run(job->watcher.raster.context, run, column);
}

static void take_violation(void *context, const Violation *violation, const Measurement *occurrence,
                           bool is_news) {
    Job *job = context;
    if (job->inspector)
        inspector_take_violation(job->inspector, violation, occurrence, is_news);
    if (job->watcher.judge.violation)
        job->watcher.judge.violation(job->watcher.judge.context, violation, occurrence, is_news);
    if (job->is_live && is_news) {
        Text line = {0};
        terminal_add_violation(&line, violation, (TerminalStyle){.colour = console_colours(STDERR_FILENO)});
        console_tell(&line);
    }
}

static bool create_checker(Job *job, const WiringRequest *request, Error *error) {
    const Arguments *arguments = job->arguments;
    const char *folder = arguments_value(arguments, "frames");
    const bool inspects = arguments_value(arguments, "html") != NULL;
    job->inspector = inspects ? inspector_create(job->panel, HTML_INSPECTOR_OPTIONS, error) : NULL;
    if (inspects && !job->inspector)
        return false;
    CheckOptions options = {
        .panel = job->panel,
        .wiring = request,
        .expected = job->expected.rgb ? &job->expected : NULL,
        .raster_listener = {job, folder || inspects || job->watcher.raster.frame ? take_frame : NULL,
                            inspects || job->watcher.raster.run ? take_run : NULL},
    };
    if (!arguments_integer(arguments, "tolerance", UINT8_MAX, &options.tolerance, error) ||
        !input_read_policy(arguments, job->panel, &options.policy, error) ||
        !arguments_frequency(arguments, "clock", &options.clock_hz, error))
        return false;
    job->trace = input_open(arguments, panel_lane_count(job->panel), job->stop, error);
    if (!job->trace || !outputs_check_trace(arguments, job->trace, error))
        return false;
    job->is_live = job->trace->stream && job->trace->stream->live;
    if (job->is_live || inspects || job->watcher.judge.violation)
        options.judge_listener = (JudgeListener){job, take_violation};
    job->checker = checker_create(&options, &job->trace->table, job->trace->name, error);
    job->frames = job->checker && folder ? frame_files_open(folder, job->panel, error) : NULL;
    return job->checker && (job->frames || !folder);
}

bool job_open_trace(Job *job, JobWatcher watcher, Error *error) {
    job->watcher = watcher;
    WiringRequest request = {0};
    const bool opened =
        input_read_wiring(job->arguments, &request, error) && create_checker(job, &request, error);
    request_free(&request);
    return opened;
}

static bool inspect(Job *job, const TraceBatch *batch, Error *error) {
    return !job->inspector || inspector_take_batch(job->inspector, job->checker, batch, error);
}

static bool after_batch(void *context, const TraceBatch *batch, Error *error) {
    Job *job = context;
    job->finished = batch->last;
    job->stopped_early = atomic_load(job->stop);
    if (job->watcher.after_batch)
        job->watcher.after_batch(job->watcher.context, batch);
    else
        console_progress_through(batch);
    job->output_failed = (job->frames && !frame_files_ok(job->frames, error)) || !inspect(job, batch, error);
    return !job->output_failed && !job->stopped_early;
}

bool job_run(Job *job, Error *error) {
    const bool pumped =
        pump_trace(job->trace, job->checker, &(PumpOptions){job, after_batch, job->stop, false}, error);
    console_end_progress();
    /* To a decompressor, a stream that Ctrl-C ends looks damaged. */
    job->stopped_early = !pumped && !job->output_failed && atomic_load(job->stop);
    if (!pumped && !job->stopped_early)
        return false;
    if (job->finished)
        return true;
    const TraceBatch end = {.last = true, .end_time = -TIME_LIMIT_PS};
    checker_feed(job->checker, &end);
    job->finished = true;
    return inspect(job, &end, error);
}

static bool can_be_read_again(const Arguments *arguments) {
    size_t position = 0;
    struct stat status;
    for (const char *path; (path = arguments_next(arguments, NULL, &position));) {
        if (strcmp(path, "-") == 0 || stat(path, &status) != 0 ||
            !(S_ISREG(status.st_mode) || S_ISDIR(status.st_mode)))
            return false;
    }
    return true;
}

/* The check read only the wired signals. If the file cannot be read again, the hint stays as it is. */
static void name_clock_enable(const Job *job, Result *result) {
    if (!enable_is_sought(result) || !can_be_read_again(job->arguments))
        return;
    Error ignored;
    Trace *again = input_open(job->arguments, panel_lane_count(job->panel), job->stop, &ignored);
    if (again)
        enable_find(result, again, &ignored);
    trace_close(again);
}

bool job_result(Job *job, Result *result, Error *error) {
    const bool read_to_end = job->finished && !job->stopped_early;
    if (!checker_result(job->checker, read_to_end ? &job->trace->warnings : NULL, result, error))
        return false;
    if (read_to_end)
        name_clock_enable(job, result);
    if (job->stopped_early)
        text_add(&result->warnings, "stopped before the end of the input\n");
    /* A live stream has no end but this. Of a file, the part that was not read might fail. */
    if (console_is_cancelled() || (job->stopped_early && !job->is_live)) {
        result->why_incomplete = console_is_cancelled() ? "the check was cancelled by SIGTERM or SIGHUP"
                                                        : "the trace was not read to its end";
        result->verdict = findings_verdict(&result->findings, false);
    }
    return true;
}

int job_report(Job *job, Error *error) {
    Text frames_summary = {0};
    Result result = {0};
    const bool reported =
        (!job->frames || frame_files_finish(job->frames, &frames_summary, error)) &&
        job_result(job, &result, error) &&
        outputs_write(job->arguments, &result, job->inspector, text_string(&frames_summary), error);
    const int status = reported ? (int)result.verdict : EXIT_ERROR;
    result_free(&result);
    text_free(&frames_summary);
    return status;
}

void job_close(Job *job) {
    frame_files_free(job->frames);
    inspector_free(job->inspector);
    checker_free(job->checker);
    trace_close(job->trace);
    image_free(&job->expected);
    panel_free(job->panel);
    *job = (Job){0};
}
