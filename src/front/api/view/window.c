/* Runs the viewer on a thread of its own, beside a handle of libvpanel. */
#include "front/api/handle.h"

#include "output/view/viewer.h"

#include <vpanel/view.h>

#include <pthread.h>
#include <semaphore.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    Viewer *viewer;
    pthread_t thread;
    bool thread_runs;
    sem_t tried_to_open;
    bool opened;
    atomic_bool is_open;
    bool failed;
    Error error;
} Window;

static void *run_window(void *context) {
    Window *window = context;
    window->opened = viewer_open(window->viewer, &window->error);
    atomic_store(&window->is_open, window->opened);
    sem_post(&window->tried_to_open);
    window->failed = !window->opened || !viewer_run(window->viewer, &window->error);
    atomic_store(&window->is_open, false);
    return NULL;
}

static bool join_window(Window *window, Error *error) {
    if (window->thread_runs)
        pthread_join(window->thread, NULL);
    window->thread_runs = false;
    return !window->failed || FAIL(error, "%s", window->error.message);
}

static bool start_window(Window *window, Error *error) {
    window->thread_runs = pthread_create(&window->thread, NULL, run_window, window) == 0;
    if (!window->thread_runs)
        return FAIL(error, "cannot start a thread for the window");
    while (sem_wait(&window->tried_to_open) != 0) /* A signal woke it. */
        continue;
    return window->opened || join_window(window, error);
}

static void close_window(void *context) {
    Window *window = context;
    Error ignored;
    if (window->thread_runs)
        viewer_close(window->viewer);
    (void)join_window(window, &ignored);
    viewer_free(window->viewer);
    sem_destroy(&window->tried_to_open);
    free(window);
}

static void publish(void *context, Checker *checker, const TraceBatch *batch) {
    const Window *window = context;
    (void)viewer_publish(window->viewer, checker, batch);
}

static bool begin(void *context, const Panel *panel, UNUSED Error *error) {
    viewer_begin(((Window *)context)->viewer, panel);
    return true;
}

bool vpanel_open_window(vpanel *panel) {
    /* This library looks inside the handle, so both must be of one release. */
    if (strcmp(vpanel_version(), VPANEL_VERSION_TEXT) != 0 || !handle_is_in_setup(panel, __func__))
        return false;
    if (panel->close_window)
        return FAIL(&panel->error, "the panel has a window already");
    Window *window = allocate(1, sizeof *window, &panel->error);
    if (!window)
        return false;
    sem_init(&window->tried_to_open, 0, 0);
    window->viewer = viewer_create(panel->job.panel, &(ViewerOptions){0}, &panel->error);
    if (!window->viewer || !start_window(window, &panel->error)) {
        close_window(window);
        return false;
    }
    panel->job.watchers[WATCHER_WINDOW] =
        (JobWatcher){viewer_raster_listener(window->viewer), viewer_judge_listener(window->viewer), window,
                     publish, begin};
    panel->close_window = close_window;
    return true;
}

bool vpanel_window_is_open(const vpanel *panel) {
    Window *window = panel ? panel->job.watchers[WATCHER_WINDOW].context : NULL;
    return window && atomic_load(&window->is_open);
}

bool vpanel_wait_for_window(vpanel *panel) {
    if (!handle_is_idle(panel))
        return false;
    return panel->close_window ? join_window(panel->job.watchers[WATCHER_WINDOW].context, &panel->error)
                               : FAIL(&panel->error, "the panel has no window");
}
