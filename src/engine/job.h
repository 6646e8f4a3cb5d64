/* One check, from its options to its reports. Every front end is a client of it:
 *
 *   job_open, and job_set for each option; or job_from_arguments
 *   job_open_trace and job_run; or job_start, and job_feed for each batch
 *   job_result, and job_report or job_save with it
 *   job_close, also after a failure */
#pragma once

#include "analysis/check/checker.h"
#include "analysis/inspect/inspector.h"
#include "analysis/scout/scout.h"
#include "engine/options.h"
#include "output/report/frame_files.h"
#include "pipeline/trace/trace.h"

/* Who follows the check: a window, a console, callbacks. Any member may be NULL. */
typedef struct {
    RasterListener raster;
    JudgeListener judge;
    void *context;
    void (*after_batch)(void *context, Checker *checker, const TraceBatch *batch);

    /* Comes before all the others, once the panel is what it will stay. That may be another than the job
     * opened. */
    bool (*begin)(void *context, const Panel *panel, Error *error);
} JobWatcher;

enum { WATCHER_WINDOW, WATCHER_FRONT_END, WATCHER_COUNT };

/* Start with {0}. It must stay where it is. */
struct Job {
    /* A front end may set these before the check starts. */
    JobWatcher watchers[WATCHER_COUNT];
    atomic_bool *stop;         /* Setting the flag ends job_run early, with the result so far. May be NULL. */
    bool one_thread;           /* Then the watchers are called on the caller's thread. */
    bool owns_standard_output; /* Only then may a report go to "-". */
    const char *why_incomplete; /* At any time: part of the input is missing, so there can be no pass. */

    Panel *panel;
    Panel *opened_panel; /* The one that `panel` has replaced, or NULL. */
    Arguments given;
    CheckOptions check;
    WiringRequest wiring;
    Assignments offsets;
    double sample_rate_hz;
    Image expected;
    bool wants_page;
    Inspector *inspector; /* For that. */

    Trace *trace; /* NULL where batches are fed. */
    SignalTable *table;
    const char *trace_name;
    Scout *scout; /* While it reads ahead. The batches are held meanwhile, and the checker is one that has had
                     none. */
    Text held;
    bool holds_rows;
    bool has_no_check; /* It could not begin after that: `output_error` says why. */
    Checker *checker;
    FrameFiles *frames;
    bool finished;
    bool stopped_early;
    bool output_failed;
    Error output_error;
};

bool job_open(Job *job, const char *panel, Error *error);

/* `value` is "" for a flag; with NULL the option is applied but not kept. `origin` says where it was written;
 * NULL is as on a command line. */
bool job_set(Job *job, const CheckOption *option, const char *value, const char *origin, Error *error);

/* Takes the shared options among the arguments, in the table's order. */
bool job_set_all(Job *job, const Arguments *arguments, Error *error);

/* For the command line: opens the panel that is named, unless one is open, and takes the shared options and
 * the operands. */
bool job_from_arguments(Job *job, const Arguments *arguments, bool needs_panel, Error *error);

/* After the options: selects the timing mode and the polarities that they give. Starting a check does it too.
 */
bool job_select(Job *job, Error *error);

/* Refuses a panel whose size is still open. */
bool job_has_size(const Job *job, Error *error);

/* For the option, or once the size is known. */
bool job_load_expected(Job *job, const char *path, Error *error);

/* Opens the operands of `given` as one trace, to close with trace_close. */
Trace *job_read_operands(const Job *job, Error *error);

/* Whether they are all files or folders, which can be read twice and set no pace of their own. */
bool job_reads_only_files(const Job *job);

/* Finds the outputs that could not be written, and then opens the operands as the job's trace. */
bool job_open_trace(Job *job, Error *error);

static inline bool job_is_live(const Job *job) {
    return job->trace && job->trace->stream && job->trace->stream->live;
}

/* Starts the check, and reads the job's trace to its end. A front end may have set that itself. */
bool job_run(Job *job, Error *error);

/* The table and the name must outlive the job. Feeding allocates nothing, unless it is for a page or a
 * window, or a scout is reading ahead. */
bool job_start(Job *job, SignalTable *table, const char *trace_name, Error *error);
void job_feed(Job *job, const TraceBatch *batch);

/* Whether the frames and the page have kept up with all that was fed. */
bool job_outputs_ok(Job *job, Error *error);

/* The result so far, or the final one. Free it with result_free. */
bool job_result(Job *job, Result *result, Error *error);

/* `format` is as for vpanel_get_report. The second adds a report in a format that the first has accepted. */
bool job_offers_report(const Job *job, const char *format, Error *error);
bool job_report(const Job *job, const Result *result, const char *format, Text *text, Error *error);

/* Finds, before a long run, the outputs that must not or cannot be written. */
bool job_check_outputs(const Job *job, Error *error);

/* After the end: waits for the frames, and adds a sentence about them. */
static inline bool job_finish_frames(Job *job, Text *summary, Error *error) {
    return !job->frames || frame_files_finish(job->frames, summary, error);
}

/* Writes the reports that the options ask for. */
bool job_save(const Job *job, const Result *result, Error *error);

void job_close(Job *job);
