#include "front/cli/check_console.h"
#include "front/cli/console.h"
#include "output/view/viewer.h"

#include <pthread.h>

#define SCALE_LIMIT 4

static const Option view_options[] = {
    {"paused", NULL, "start paused, at the first frame", 0},
    {"close-at-end", NULL, "close the window when the trace ends", 0},
    {"scale", "FACTOR", "the size of the window's text, such as 2 on a high-DPI screen", 0},
    {"font", "FILE", "a monospaced TrueType font for the window", READS_FILE},
    {NULL},
};

typedef struct {
    Job job;
    Viewer *viewer;
    bool checked;
    Error error;
} Viewing;

static bool read_options(const Arguments *arguments, const Job *job, ViewerOptions *options, Error *error) {
    *options = (ViewerOptions){
        .close_at_end = arguments_value(arguments, "close-at-end") != NULL,
        .paused = arguments_value(arguments, "paused") != NULL,
        .paced = job_reads_only_files(job),
        .font = arguments_value(arguments, "font"),
        .stop = job->stop,
    };
    const char *scale = arguments_value(arguments, "scale");
    const char *rest = scale ? parse_number(scale, &options->scale) : NULL;
    if (scale && (!rest || *rest || options->scale < 1 || options->scale > SCALE_LIMIT))
        return FAIL(error, "--scale %s: expected a number from 1 to %d", scale, SCALE_LIMIT);
    return true;
}

static void publish(void *context, Checker *checker, const TraceBatch *batch) {
    Viewing *viewing = context;
    if (!viewer_publish(viewing->viewer, checker, batch))
        atomic_store(viewing->job.stop, true);
}

static bool begin(void *context, const Panel *panel, UNUSED Error *error) {
    viewer_begin(((Viewing *)context)->viewer, panel);
    return true;
}

/* Opening the trace is on this thread too, because a pipe may be slow to bring its header. */
static void *check(void *context) {
    Viewing *viewing = context;
    viewing->job.watchers[WATCHER_WINDOW] =
        (JobWatcher){viewer_raster_listener(viewing->viewer), viewer_judge_listener(viewing->viewer), viewing,
                     publish, begin};
    viewing->checked = check_console_run(&viewing->job, &viewing->error);
    if (!viewing->checked)
        viewer_close(viewing->viewer);
    return NULL;
}

static bool show(Viewing *viewing, Error *error) {
    pthread_t checking;
    if (!viewer_open(viewing->viewer, error))
        return false;
    const bool started = pthread_create(&checking, NULL, check, viewing) == 0;
    if (!started)
        viewer_close(viewing->viewer);
    const bool shown = viewer_run(viewing->viewer, error);
    if (!started)
        return FAIL(error, "cannot start a thread");
    atomic_store(viewing->job.stop, true);
    pthread_join(checking, NULL);
    if (shown && !viewing->checked)
        *error = viewing->error;
    return shown && viewing->checked;
}

static int run_view(const Arguments *arguments, Error *error) {
    Viewing viewing = {.job.stop = console_stop_flag()};
    ViewerOptions options;
    if (job_from_arguments(&viewing.job, arguments, true, error) && job_check_outputs(&viewing.job, error) &&
        read_options(arguments, &viewing.job, &options, error))
        viewing.viewer = viewer_create(viewing.job.panel, &options, error);
    const bool shown = viewing.viewer && show(&viewing, error);
    const int status = shown ? check_console_report(&viewing.job, error) : EXIT_ERROR;
    job_close(&viewing.job);
    viewer_free(viewing.viewer);
    return status;
}

const Command view_command = {
    "view",
    "TRACE... --panel NAME|FILE [OPTION...]",
    "Check a trace in a window that shows the picture, the violations and their waveforms.",
    "H in the window lists its keys. When it closes, the reports and the exit code are those of `vpanel check`.",
    {FOR_CHECK, {view_options}},
    run_view,
};
