/* One check of one trace, from the command line's options to its reports. `check` and `view` share it. */
#pragma once

#include "analysis/check/pump.h"
#include "analysis/inspect/inspector.h"
#include "front/cli/command.h"
#include "output/report/frame_files.h"

extern const Option job_options[];

/* What a window adds to the job. Everything is called on the thread that runs it, and may be NULL. */
typedef struct {
    RasterListener raster;
    JudgeListener judge;
    void *context;
    void (*after_batch)(void *context, const TraceBatch *batch);
} JobWatcher;

typedef struct {
    const Arguments *arguments;
    atomic_bool *stop; /* Set it to end the job early, with the report so far. */
    Panel *panel;
    Image expected;
    Trace *trace;
    Checker *checker;
    FrameFiles *frames;
    Inspector *inspector; /* Only for --html. */
    JobWatcher watcher;
    bool is_live;
    bool finished;
    bool stopped_early;
    bool output_failed;
} Job;

/* Call these in turn until one fails, and then job_close. The job must stay where it is. */
bool job_open_panel(Job *job, const Arguments *arguments, Error *error);
bool job_open_trace(Job *job, JobWatcher watcher, Error *error);
bool job_run(Job *job, Error *error);

/* The result so far, or the final one. Free it with result_free. */
bool job_result(Job *job, Result *result, Error *error);

/* Writes every report that was asked for, and returns the exit code. */
int job_report(Job *job, Error *error);

void job_close(Job *job);
