/* The checking thread's side. */
#include "output/view/shared.h"

#include <stdlib.h>
#include <time.h>

#define HISTORY_SIZE ((size_t)512 << 20)

/* Counts and measured ranges may be this much out of date. A new violation is shown at once. */
#define RESULT_INTERVAL_S 0.1

#define LONGEST_PICTURE_S 0.1

double seconds_now(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

Viewer *viewer_create(const Panel *panel, const ViewerOptions *options, Error *error) {
    Viewer *viewer = allocate(1, sizeof *viewer, error);
    if (!viewer)
        return NULL;
    *viewer = (Viewer){*panel,
                       &viewer->stand_in,
                       *options,
                       .lock = PTHREAD_MUTEX_INITIALIZER,
                       .state_changed = PTHREAD_COND_INITIALIZER,
                       .state = state_start(options->paused),
                       .progress = NAN};
    if (panel->width == 0) {
        viewer->stand_in.width = STAND_IN_WIDTH;
        viewer->stand_in.height = STAND_IN_HEIGHT;
    }
    viewer->inspector = inspector_create(viewer->panel, (InspectorOptions){HISTORY_SIZE, true}, error);
    if (viewer->inspector)
        return viewer;
    free(viewer);
    return NULL;
}

void viewer_begin(Viewer *viewer, const Panel *panel) {
    pthread_mutex_lock(&viewer->lock);
    viewer->panel = panel;
    history_init(&viewer->inspector->history, panel, HISTORY_SIZE);
    pthread_mutex_unlock(&viewer->lock);
}

void viewer_free(Viewer *viewer) {
    if (!viewer)
        return;
    inspector_free(viewer->inspector);
    result_free(&viewer->result);
    free(viewer);
}

static void take_run(void *context, const Run *run, int32_t column) {
    Viewer *viewer = context;
    pthread_mutex_lock(&viewer->lock);
    if (!viewer->closed)
        inspector_take_run(viewer->inspector, run, column);
    pthread_mutex_unlock(&viewer->lock);
}

static void take_frame(void *context, const Frame *frame) {
    Viewer *viewer = context;
    pthread_mutex_lock(&viewer->lock);
    if (!viewer->closed)
        inspector_take_frame(viewer->inspector, frame);
    pthread_mutex_unlock(&viewer->lock);
    viewer->has_new_picture = true;
    viewer->picture_lasts_s += (double)(frame->start_ps - viewer->picture_start_ps) / PS_PER_SECOND;
    viewer->picture_start_ps = frame->start_ps;
}

static void take_violation(void *context, const Violation *entry, const Measurement *occurrence,
                           bool is_news) {
    Viewer *viewer = context;
    pthread_mutex_lock(&viewer->lock);
    if (!viewer->closed)
        inspector_take_violation(viewer->inspector, entry, occurrence, is_news);
    pthread_mutex_unlock(&viewer->lock);
    viewer->has_news |= is_news;
}

RasterListener viewer_raster_listener(Viewer *viewer) {
    return (RasterListener){viewer, take_frame, take_run};
}

JudgeListener viewer_judge_listener(Viewer *viewer) {
    return (JudgeListener){viewer, take_violation};
}

/* Holding the producer just after a picture is complete also keeps the window from showing a torn one. */
static void keep_pace(Viewer *viewer) {
    const double now_s = seconds_now();
    const double lasts_s = fmin(fmax(viewer->picture_lasts_s, 0), LONGEST_PICTURE_S);
    viewer->picture_due_s = fmax(viewer->picture_due_s + lasts_s, now_s - lasts_s);
    if (viewer->picture_due_s > now_s)
        nanosleep(&(struct timespec){.tv_nsec = (long)((viewer->picture_due_s - now_s) * 1e9)}, NULL);
}

/* The result is worked out with the lock released, so that the window does not wait for it. */
static void refresh_result(Viewer *viewer, Checker *checker) {
    Result result;
    Error error;
    pthread_mutex_unlock(&viewer->lock);
    const bool made = checker_result(checker, NULL, &result, &error);
    viewer->result_due_s = seconds_now() + RESULT_INTERVAL_S;
    pthread_mutex_lock(&viewer->lock);
    if (made) {
        result_free(&viewer->result);
        viewer->result = result;
    } else {
        viewer->failed = viewer->closed = true;
        viewer->error = error;
    }
}

static void take_batch(Viewer *viewer, Checker *checker, const TraceBatch *batch) {
    if (!inspector_take_batch(viewer->inspector, checker, batch, &viewer->error)) {
        viewer->failed = viewer->closed = true;
        return;
    }
    state_settle(&viewer->state, viewer->inspector);
    viewer->progress = batch->total_bytes > 0 ? (double)batch->done_bytes / (double)batch->total_bytes : NAN;
    if (batch->last || viewer->has_news || viewer->has_new_picture || seconds_now() >= viewer->result_due_s ||
        !state_wants_input(&viewer->state, viewer->inspector))
        refresh_result(viewer, checker);
    viewer->version++;
}

bool viewer_publish(Viewer *viewer, Checker *checker, const TraceBatch *batch) {
    pthread_mutex_lock(&viewer->lock);
    if (!viewer->closed)
        take_batch(viewer, checker, batch);
    while (!viewer->closed && !batch->last && !state_wants_input(&viewer->state, viewer->inspector))
        pthread_cond_wait(&viewer->state_changed, &viewer->lock);
    const bool is_open = !viewer->closed;
    const bool plays = is_open && viewer->state.following && viewer->state.awaited == ACTION_NONE;
    pthread_mutex_unlock(&viewer->lock);
    if (plays && viewer->options.paced && viewer->has_new_picture)
        keep_pace(viewer);
    viewer->has_news = viewer->has_new_picture = false;
    viewer->picture_lasts_s = 0;
    return is_open;
}

void viewer_close(Viewer *viewer) {
    pthread_mutex_lock(&viewer->lock);
    viewer->closed = true;
    pthread_cond_broadcast(&viewer->state_changed);
    pthread_mutex_unlock(&viewer->lock);
}
