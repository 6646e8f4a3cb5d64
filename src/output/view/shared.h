/* What the checking thread and the window's thread share. */
#pragma once

#include "output/view/state.h"
#include "output/view/viewer.h"

#include <pthread.h>

typedef struct Window Window;

struct Viewer {
    Panel stand_in;     /* A copy for the time before the check begins, while the panel itself may change. */
    const Panel *panel; /* Under the lock. */
    ViewerOptions options;
    Window *window; /* Only its own thread touches it. */

    /* Only the checking thread touches these. */
    bool has_news;
    bool has_new_picture;
    double result_due_s;
    double picture_due_s;
    int64_t picture_start_ps;
    double picture_lasts_s;

    pthread_mutex_t lock; /* For all below. */
    pthread_cond_t state_changed;
    Inspector *inspector;
    ViewState state;
    Result result;    /* The window takes it away. Its panel is NULL while there is no new one. */
    uint64_t version; /* Counts the batches. */
    double progress;  /* From 0 to 1; NaN where the input has no known end. */
    bool closed;
    bool failed;
    Error error;
};

/* On a clock that never jumps. */
double seconds_now(void);
