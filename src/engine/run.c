/* Runs a job's checker, and hands what it finds to the frames, the page and the watchers. */
#include "engine/job.h"

#include "analysis/check/pump.h"
#include "analysis/probe/enable.h"

#define FOR_EACH_WATCHER(job)                                                                                \
    for (const JobWatcher *watcher = (job)->watchers; watcher < (job)->watchers + WATCHER_COUNT; watcher++)

static void take_frame(void *context, const Frame *frame) {
    Job *job = context;
    if (job->frames)
        frame_files_add(job->frames, frame);
    if (job->inspector)
        inspector_take_frame(job->inspector, frame);
    FOR_EACH_WATCHER(job) {
        if (watcher->raster.frame)
            watcher->raster.frame(watcher->raster.context, frame);
    }
}

static void take_run(void *context, const Run *run, int32_t column) {
    const Job *job = context;
    if (job->inspector)
        inspector_take_run(job->inspector, run, column);
    FOR_EACH_WATCHER(job) {
        if (watcher->raster.run)
            watcher->raster.run(watcher->raster.context, run, column);
    }
}

static void take_violation(void *context, const Violation *violation, const Measurement *occurrence,
                           bool is_news) {
    const Job *job = context;
    if (job->inspector)
        inspector_take_violation(job->inspector, violation, occurrence, is_news);
    FOR_EACH_WATCHER(job) {
        if (watcher->judge.violation)
            watcher->judge.violation(watcher->judge.context, violation, occurrence, is_news);
    }
}

bool job_start(Job *job, SignalTable *table, const char *trace_name, Error *error) {
    const char *folder = arguments_value(&job->given, "frames");
    /* Each listener that is set costs the checker time. */
    bool wants_frames = job->inspector || folder;
    bool wants_runs = job->inspector != NULL;
    bool wants_violations = job->inspector != NULL;
    FOR_EACH_WATCHER(job) {
        wants_frames |= watcher->raster.frame != NULL;
        wants_runs |= watcher->raster.run != NULL;
        wants_violations |= watcher->judge.violation != NULL;
    }
    job->check.wiring = &job->wiring;
    job->check.raster_listener =
        (RasterListener){job, wants_frames ? take_frame : NULL, wants_runs ? take_run : NULL};
    job->check.judge_listener = (JudgeListener){job, wants_violations ? take_violation : NULL};
    Checker *checker = checker_create(&job->check, table, trace_name, error);
    job->frames = checker && folder ? frame_files_open(folder, job->panel, error) : NULL;
    if (folder && !job->frames)
        checker_free(checker);
    else
        job->checker = checker;
    return job->checker != NULL;
}

bool job_outputs_ok(Job *job, Error *error) {
    if (job->output_failed)
        *error = job->output_error;
    return !job->output_failed && (!job->frames || frame_files_ok(job->frames, error));
}

static void follow(Job *job, const TraceBatch *batch) {
    job->finished = batch->last;
    FOR_EACH_WATCHER(job) {
        if (watcher->after_batch)
            watcher->after_batch(watcher->context, job->checker, batch);
    }
    if (job->inspector && !job->output_failed)
        job->output_failed = !inspector_take_batch(job->inspector, job->checker, batch, &job->output_error);
}

void job_feed(Job *job, const TraceBatch *batch) {
    checker_feed(job->checker, batch);
    follow(job, batch);
}

static bool is_stopped(const Job *job) {
    return job->stop && atomic_load(job->stop);
}

static bool after_batch(void *context, const TraceBatch *batch, Error *error) {
    Job *job = context;
    const bool was_stopped = is_stopped(job);
    follow(job, batch);
    return job_outputs_ok(job, error) && !was_stopped;
}

bool job_run(Job *job, Error *error) {
    if (!job_start(job, &job->trace->table, job->trace->name, error))
        return false;
    if (pump_trace(job->trace, job->checker, &(PumpOptions){job, after_batch, job->stop, job->one_thread},
                   error))
        return true;
    /* To a decompressor, a stream that Ctrl-C ends looks damaged. */
    job->stopped_early = job_outputs_ok(job, error) && is_stopped(job);
    /* A live stream has no end but this. Of a file, the part that was not read might fail. */
    if (!job->stopped_early || !job_is_live(job))
        job->why_incomplete = "the trace was not read to its end";
    if (job->stopped_early && !job->finished)
        job_feed(job, &(TraceBatch){.last = true, .end_time = -TIME_LIMIT_PS});
    return job->stopped_early && job_outputs_ok(job, error);
}

/* The check read only the wired signals. If the file cannot be read again, the hint stays as it is. */
static void name_clock_enable(const Job *job, Result *result) {
    Error ignored;
    Trace *again =
        enable_is_sought(result) && job_reads_only_files(job) ? job_read_operands(job, &ignored) : NULL;
    if (again)
        enable_find(result, again, &ignored);
    trace_close(again);
}

bool job_result(Job *job, Result *result, Error *error) {
    const bool read_to_end = job->trace && job->finished && !job->stopped_early;
    if (!checker_result(job->checker, read_to_end ? &job->trace->warnings : NULL, result, error))
        return false;
    if (read_to_end)
        name_clock_enable(job, result);
    if (job->stopped_early)
        text_add(&result->warnings, "stopped before the end of the input\n");
    if (job->why_incomplete) {
        result->why_incomplete = job->why_incomplete;
        result->verdict = findings_verdict(&result->findings, false);
    }
    return true;
}
