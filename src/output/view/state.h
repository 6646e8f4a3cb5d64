/* What the user has chosen to look at, and how keys change that. It knows nothing of drawing. */
#pragma once

#include "analysis/inspect/inspector.h"

typedef enum {
    ACTION_NONE,
    ACTION_PLAY,
    ACTION_STEP,
    ACTION_STEP_BACK,
    ACTION_FIRST,
    ACTION_LAST,
    ACTION_NEXT_VIOLATION,
    ACTION_PREVIOUS_VIOLATION,
    ACTION_NEXT_KIND,
    ACTION_PREVIOUS_KIND,
    ACTION_RASTER,
    ACTION_OTHER_WAVEFORM,
    ACTION_LIGHTING,
    ACTION_FLIP_SC,
    ACTION_FLIP_RL,
    ACTION_FLIP_UD,
    ACTION_NEXT_MAPPING,
    ACTION_END_TRIAL,
    ACTION_HELP,
    ACTION_CANCEL,
    ACTION_FLIP_STRAP, /* Plus the strap's number. */

    /* These are for the window itself. */
    ACTION_ZOOM_IN = ACTION_FLIP_STRAP + STRAP_LIMIT,
    ACTION_ZOOM_OUT,
    ACTION_FIT,
    ACTION_PAN_LEFT,
    ACTION_PAN_RIGHT,
    ACTION_PAN_UP,
    ACTION_PAN_DOWN,
    ACTION_SCROLL_UP,
    ACTION_SCROLL_DOWN,
    ACTION_SAVE,
    ACTION_QUIT,
} Action;

typedef struct {
    bool paused;
    bool following;    /* It shows the newest that there is. */
    int64_t time_ps;   /* What is on show; NO_STOP before there is anything. */
    Action awaited;    /* A move that needs more of the trace, or ACTION_NONE. */
    double replayed_s; /* For how long this has been on show, while playing from the history. */

    uint64_t occurrence; /* The chosen one, or 0. */
    int64_t cycle;       /* Or a chosen cycle, or NO_CYCLE. */
    bool other_waveform;

    unsigned flipped; /* A bit for each strap that is on trial at its other level. */
    bool shows_raster;
    bool shows_help;
    bool ignores_lighting;
} ViewState;

ViewState state_start(bool paused);

void state_act(ViewState *state, const Inspector *inspector, Action action);
void state_choose_occurrence(ViewState *state, const Inspector *inspector, const Occurrence *occurrence);
void state_choose_cycle(ViewState *state, int64_t stop_ps, int64_t cycle);

/* Call this whenever the inspector has taken a batch. */
void state_settle(ViewState *state, const Inspector *inspector);

/* Plays on through the history, at the trace's own speed. Returns whether that moved it. */
bool state_pass_time(ViewState *state, const Inspector *inspector, double seconds);

/* Whether the producer may go on. */
bool state_wants_input(const ViewState *state, const Inspector *inspector);
