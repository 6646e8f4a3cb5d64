/* Runs a job's checker, and hands what it finds to the frames, the page and the watchers. */
#include "engine/job.h"

#include <string.h>

#include "analysis/check/pump.h"
#include "analysis/probe/enable.h"
#include "output/report/html.h"
#include "panel/catalogue.h"
#include "panel/select.h"

/* Of input that cannot be read twice. A scout that has not seen enough by then goes by what it has. */
#define HELD_SIZE_LIMIT ((size_t)256 << 20)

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

static bool prepare_outputs(Job *job, Error *error) {
    const char *picture = arguments_value(&job->given, "expect");
    if (picture && !job->check.expected &&
        !(job_load_expected(job, picture, error) &&
          panel_add_condition(job->panel, PICTURE_EXPECTED, "user", false, error)))
        return false;
    inspector_free(job->inspector);
    job->inspector = job->wants_page ? inspector_create(job->panel, HTML_INSPECTOR_OPTIONS, error) : NULL;
    bool prepared = job->inspector || !job->wants_page;
    FOR_EACH_WATCHER(job) {
        prepared = prepared && (!watcher->begin || watcher->begin(watcher->context, job->panel, error));
    }
    return prepared;
}

/* With the panel as it will stay. */
static bool begin_check(Job *job, Error *error) {
    const char *folder = arguments_value(&job->given, "frames");
    if (!prepare_outputs(job, error))
        return false;
    /* Each listener that is set costs the checker time. */
    bool wants_frames = job->inspector || folder;
    bool wants_runs = job->inspector != NULL;
    bool wants_violations = job->inspector != NULL;
    FOR_EACH_WATCHER(job) {
        wants_frames |= watcher->raster.frame != NULL;
        wants_runs |= watcher->raster.run != NULL;
        wants_violations |= watcher->judge.violation != NULL;
    }

    job->check.raster_listener =
        (RasterListener){job, wants_frames ? take_frame : NULL, wants_runs ? take_run : NULL};
    job->check.judge_listener = (JudgeListener){job, wants_violations ? take_violation : NULL};
    Checker *checker = checker_create(&job->check, job->table, job->trace_name, error);
    job->frames = checker && folder ? frame_files_open(folder, job->panel, error) : NULL;
    if (!checker || (folder && !job->frames)) {
        checker_free(checker);
        return false;
    }
    checker_free(job->checker);
    job->checker = checker;
    return true;
}

static bool choose_auto_link(Job *job, Error *error) {
    if (strcmp(job->panel->name, AUTO_PANEL) != 0 || job->panel->origin != ORIGIN_TRACE)
        return true;
    Panel *lvds = panel_open(AUTO_LVDS_PANEL, error);
    if (lvds && scout_finds_lanes(job->panel, lvds, job->table, &job->wiring)) {
        job->opened_panel = job->panel;
        job->check.panel = job->panel = lvds;
    } else {
        panel_free(lvds);
    }
    return lvds != NULL;
}

static void dismiss_scout(Job *job) {
    scout_free(job->scout);
    job->scout = NULL;
}

static bool conclude_scout(Job *job, Error *error) {
    const bool concluded = scout_conclude(job->scout, error);
    dismiss_scout(job);
    if (!concluded)
        error_prefix(error, "%s: ", job->trace_name);
    return concluded;
}

/* Leaves a scout only if there is something to read ahead for. */
static bool send_scout(Job *job, SignalTable *table, const char *trace_name, Error *error) {
    job->table = table;
    job->trace_name = trace_name;
    job->check.wiring = &job->wiring;
    if (!choose_auto_link(job, error) || !job_select(job, error) ||
        (job->panel->origin != ORIGIN_TRACE && !job_has_size(job, error)))
        return false;
    if (!scout_may_be_needed(job->panel, job->check.mode_is_given))
        return true;
    job->scout = scout_create(job->panel, &job->check, table, error);
    if (!job->scout)
        error_prefix(error, "%s: ", trace_name);
    return job->scout && (!scout_has_seen_enough(job->scout) || conclude_scout(job, error));
}

/* A checker that is never fed finds the mistakes in the wiring now, and gives the result so far. */
bool job_start(Job *job, SignalTable *table, const char *trace_name, Error *error) {
    if (!send_scout(job, table, trace_name, error))
        return false;
    if (!job->scout)
        return begin_check(job, error);
    job->checker = checker_create(&job->check, table, trace_name, error);
    if (!job->checker)
        dismiss_scout(job);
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

static void feed_checker(Job *job, const TraceBatch *batch) {
    checker_feed(job->checker, batch);
    follow(job, batch);
}

static bool hold(Job *job, const TraceBatch *batch) {
    const size_t size = batch->change_count * sizeof(Change) +
                        batch->row_count * job->table->channel_count * sizeof(uint32_t);
    job->holds_rows |= batch->row_count > 0;
    if (job->held.length + size >= HELD_SIZE_LIMIT)
        return false;
    text_add_bytes(&job->held, batch->row_count > 0 ? (const void *)batch->words : batch->changes, size);
    return !job->held.failed;
}

static void feed_held(Job *job) {
    const size_t item_size = job->holds_rows ? job->table->channel_count * sizeof(uint32_t) : sizeof(Change);
    const size_t count = job->held.length / item_size;
    for (size_t done = 0; done < count; done += BATCH_CHANGES) {
        void *items = job->held.data + done * item_size;
        const size_t slice = MIN(count - done, BATCH_CHANGES);
        feed_checker(job, job->holds_rows ? &(TraceBatch){.words = items, .row_count = slice}
                                          : &(TraceBatch){items, .change_count = slice});
    }
}

/* Returns whether the batch has been held. Otherwise the scouting is over, and what was held has been
 * checked. */
static bool read_ahead(Job *job, const TraceBatch *batch) {
    scout_feed(job->scout, batch);
    if (!scout_has_seen_enough(job->scout) && hold(job, batch))
        return true;
    job->has_no_check = job->output_failed =
        !conclude_scout(job, &job->output_error) || !begin_check(job, &job->output_error);
    if (job->has_no_check)
        job->why_incomplete = "the check could not begin";
    else
        feed_held(job);
    text_free(&job->held);
    return false;
}

void job_feed(Job *job, const TraceBatch *batch) {
    if (job->scout && read_ahead(job, batch))
        return;
    if (job->has_no_check)
        job->finished = batch->last;
    else
        feed_checker(job, batch);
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

/* Files are read again from their start, so nothing is held. The check reports a damaged one. */
static bool start_on_files(Job *job, TraceBatch *batch, Error *error) {
    if (!send_scout(job, &job->trace->table, job->trace->name, error))
        return false;
    if (!job->scout)
        return begin_check(job, error);
    while (!scout_has_seen_enough(job->scout) && !is_stopped(job) && trace_read(job->trace, batch, error))
        scout_feed(job->scout, batch);
    Trace *again = conclude_scout(job, error) ? job_read_operands(job, error) : NULL;
    if (!again)
        return false;
    trace_close(job->trace);
    job->trace = again;
    job->table = &again->table;
    job->trace_name = again->name;
    return begin_check(job, error);
}

static bool read_to_end(Job *job, TraceBatch *batch, Error *error) {
    while (job->scout) {
        if (!trace_read(job->trace, batch, error))
            return false;
        const bool was_stopped = is_stopped(job);
        job_feed(job, batch);
        if (!job_outputs_ok(job, error) || was_stopped)
            return false;
    }
    return job->finished || pump_trace(job->trace, job->checker,
                                       &(PumpOptions){job, after_batch, job->stop, job->one_thread}, error);
}

bool job_run(Job *job, Error *error) {
    TraceBatch batch;
    const bool started =
        batch_init(&batch, error) &&
        (job_reads_only_files(job) ? start_on_files(job, &batch, error)
                                   : job_start(job, &job->trace->table, job->trace->name, error));
    const bool read = started && read_to_end(job, &batch, error);
    batch_free(&batch);
    if (read || !started)
        return read;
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
    const bool is_read = job->trace && job->finished && !job->stopped_early;
    if (!checker_result(job->checker, is_read ? &job->trace->warnings : NULL, result, error))
        return false;
    if (is_read)
        name_clock_enable(job, result);
    if (job->stopped_early)
        text_add(&result->warnings, "stopped before the end of the input\n");
    if (job->why_incomplete) {
        result->why_incomplete = job->why_incomplete;
        result->verdict = findings_verdict(&result->findings, false);
    }
    return true;
}
