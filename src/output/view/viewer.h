/* The window, as the program that feeds a checker sees it. Two threads share a viewer:
 *
 *   the checking thread   gives the checker the viewer's listeners, and calls viewer_publish after each
 *                         checker_feed. It never touches SDL.
 *   the window's thread   calls viewer_open and viewer_run.
 *
 * The checker sees every cycle whatever the window does: a slow window only skips pictures, and a stalled
 * producer leaves it working.
 *
 * SDL has one queue of events, so a process can have one window open at a time.
 *
 * Pausing holds the producer: once the frame on show has ended, viewer_publish does not return until the user
 * plays, steps or closes the window. So a pipe fills and its writer waits, and a simulator stands still. */
#pragma once

#include "analysis/check/checker.h"

#include <stdatomic.h>

typedef struct {
    bool close_at_end;       /* Otherwise the window stays after the last batch, until the user closes it. */
    bool paused;             /* Start paused, at the first frame. */
    bool paced;              /* Hold the producer to the trace's own frame rate, as suits a file. */
    double scale;            /* Screen pixels to a point; 0 asks the display. */
    const char *font;        /* A monospaced font's file; NULL looks for one. */
    const atomic_bool *stop; /* Setting it closes the window, also from a signal handler. May be NULL. */
} ViewerOptions;

typedef struct Viewer Viewer;

/* Needs no display yet. The panel and what the options point to must outlive the viewer. */
Viewer *viewer_create(const Panel *panel, const ViewerOptions *options, Error *error);

/* The panel that is checked, which need not be the first. For the checking thread, before any batch. */
void viewer_begin(Viewer *viewer, const Panel *panel);

/* Only once neither thread uses it. Takes NULL too. */
void viewer_free(Viewer *viewer);

/* For CheckOptions, or to call from listeners of your own. */
RasterListener viewer_raster_listener(Viewer *viewer);
JudgeListener viewer_judge_listener(Viewer *viewer);

/* Shows what the checker has made of this batch; the last one ends the trace. It waits while the user has
 * paused. Once the window has closed it does nothing, and returns false. The checker must live until
 * viewer_run has returned. */
bool viewer_publish(Viewer *viewer, Checker *checker, const TraceBatch *batch);

/* Opens the window. It fails if there is no display or no font; the viewer then counts as closed. */
bool viewer_open(Viewer *viewer, Error *error);

/* After viewer_open has succeeded, on the same thread: runs the window until it closes, and destroys it. */
bool viewer_run(Viewer *viewer, Error *error);

/* Makes viewer_run return soon. For any thread. */
void viewer_close(Viewer *viewer);
