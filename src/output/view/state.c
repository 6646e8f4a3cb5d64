#include "output/view/state.h"

#include "output/view/trial.h"

/* A replay shows a change of the lighting for at least, and anything for at most, this long. */
#define SHORTEST_LIGHTING_S 0.3
#define LONGEST_STOP_S 1.0

ViewState state_start(bool paused) {
    return (ViewState){.paused = paused, .following = !paused, .time_ps = NO_STOP, .cycle = NO_CYCLE};
}

static void forget_choice(ViewState *state) {
    state->occurrence = 0;
    state->cycle = NO_CYCLE;
    state->other_waveform = false;
}

static void pause_at(ViewState *state, int64_t time_ps) {
    state->paused = true;
    state->following = false;
    state->awaited = ACTION_NONE;
    state->time_ps = time_ps;
}

/* A trace usually ends a few lines into a frame, and that is not the picture to be left with. */
static int64_t last_stop(const Inspector *inspector) {
    const History *history = &inspector->history;
    const int64_t last_ps = inspector_next_stop(inspector, INT64_MAX, -1);
    const FrameRecord *best = history_newest(history);
    if (!inspector->finished || !best || record_start_ps(best) != last_ps)
        return last_ps;
    for (size_t i = history->count; i-- > 0 && !best->frame.whole;) {
        const FrameRecord *record = &history->items[i].record;
        if (record->frame.whole || frame_filled_clocks(&record->frame) > frame_filled_clocks(&best->frame))
            best = record;
    }
    return record_start_ps(best);
}

void state_choose_occurrence(ViewState *state, const Inspector *inspector, const Occurrence *occurrence) {
    const FrameRecord *record = history_find(&inspector->history, occurrence->record);
    forget_choice(state);
    state->occurrence = occurrence->id;
    pause_at(state, record ? record_start_ps(record) : occurrence->violation.time_ps);
}

void state_choose_cycle(ViewState *state, int64_t stop_ps, int64_t cycle) {
    forget_choice(state);
    state->cycle = cycle;
    pause_at(state, stop_ps);
}

/* With none chosen, the search starts at what is on show or, while that is simply the newest, at one end. */
static const Occurrence *find_occurrence(const ViewState *state, const Inspector *inspector, int direction,
                                         bool only_first) {
    const Occurrence *all = inspector->occurrences;
    const Occurrence *chosen = inspector_find(inspector, state->occurrence);
    const ptrdiff_t count = (ptrdiff_t)inspector->occurrence_count;
    const ptrdiff_t near_end = direction > 0 ? 0 : count - 1;
    for (ptrdiff_t i = chosen ? chosen - all + direction : near_end; i >= 0 && i < count; i += direction) {
        const bool is_beyond = (all[i].violation.time_ps >= state->time_ps) == (direction > 0);
        if (all[i].excerpt && (all[i].is_first || !only_first) && (chosen || state->following || is_beyond))
            return &all[i];
    }
    return NULL;
}

/* Warnings about the start-up usually come earlier, but a failure is what the user is looking for. */
static const Occurrence *first_failure(const Inspector *inspector) {
    for (size_t i = 0; i < inspector->occurrence_count; i++) {
        if (inspector->occurrences[i].excerpt && inspector->occurrences[i].violation.status == STATUS_FAIL)
            return &inspector->occurrences[i];
    }
    return NULL;
}

static void wait_for(ViewState *state, const Inspector *inspector, Action action, int direction) {
    state->awaited = direction > 0 && !inspector->finished ? action : ACTION_NONE;
}

static void jump(ViewState *state, const Inspector *inspector, Action action) {
    const int direction = action == ACTION_NEXT_VIOLATION || action == ACTION_NEXT_KIND ? 1 : -1;
    const Occurrence *found = state->following && direction > 0 ? first_failure(inspector) : NULL;
    if (!found)
        found = find_occurrence(state, inspector, direction, action >= ACTION_NEXT_KIND);
    if (found)
        state_choose_occurrence(state, inspector, found);
    else
        wait_for(state, inspector, action, direction);
}

static void step(ViewState *state, const Inspector *inspector, int direction) {
    const int64_t stop_ps = inspector_next_stop(inspector, state->time_ps, direction);
    forget_choice(state);
    pause_at(state, stop_ps == NO_STOP ? state->time_ps : stop_ps);
    if (stop_ps == NO_STOP)
        wait_for(state, inspector, ACTION_STEP, direction);
}

static void toggle_play(ViewState *state, const Inspector *inspector) {
    const bool at_end = inspector->finished && state->time_ps >= last_stop(inspector);
    if (!state->paused && !at_end) {
        pause_at(state, state->time_ps);
        return;
    }
    forget_choice(state);
    pause_at(state, at_end ? inspector_next_stop(inspector, NO_STOP, 1) : state->time_ps);
    state->paused = false;
    state->replayed_s = 0;
}

static void try_next_mapping(ViewState *state, const Inspector *inspector) {
    const Straps *straps = &inspector->history.panel->straps;
    const FrameRecord *record = inspector_moment(inspector, state->time_ps).record;
    const StrapLevels *given = record ? &record->frame.straps : &straps->defaults;
    state->flipped = trial_next_mapping(straps, given, state->flipped);
}

static void flip(ViewState *state, const Inspector *inspector, Action action) {
    static const char *const names[] = {"SC", "RL", "UD"};
    const Straps *straps = &inspector->history.panel->straps;
    const int strap = action >= ACTION_FLIP_STRAP ? (int)(action - ACTION_FLIP_STRAP)
                                                  : straps_find(straps, names[action - ACTION_FLIP_SC]);
    if (strap >= 0 && (size_t)strap < straps->count)
        state->flipped ^= 1U << strap;
}

static void move(ViewState *state, const Inspector *inspector, Action action) {
    if (action == ACTION_PLAY) {
        toggle_play(state, inspector);
    } else if (action == ACTION_STEP || action == ACTION_STEP_BACK) {
        step(state, inspector, action == ACTION_STEP ? 1 : -1);
    } else if (action == ACTION_FIRST) {
        forget_choice(state);
        pause_at(state, inspector_next_stop(inspector, NO_STOP, 1));
    } else if (action == ACTION_LAST) {
        forget_choice(state);
        state->paused = false;
        state->following = true;
        state->time_ps = last_stop(inspector);
        wait_for(state, inspector, action, 1);
    } else {
        jump(state, inspector, action);
    }
}

void state_act(ViewState *state, const Inspector *inspector, Action action) {
    if (action >= ACTION_PLAY && action <= ACTION_PREVIOUS_KIND)
        move(state, inspector, action);
    if ((action >= ACTION_FLIP_SC && action <= ACTION_FLIP_UD) ||
        (action >= ACTION_FLIP_STRAP && action < ACTION_ZOOM_IN))
        flip(state, inspector, action);
    if (action == ACTION_NEXT_MAPPING)
        try_next_mapping(state, inspector);
    if (action == ACTION_END_TRIAL)
        state->flipped = 0;
    if (action == ACTION_CANCEL && !state->shows_help) {
        forget_choice(state);
        state->awaited = ACTION_NONE;
    }
    state->shows_raster ^= action == ACTION_RASTER;
    state->other_waveform ^= action == ACTION_OTHER_WAVEFORM;
    state->ignores_lighting ^= action == ACTION_LIGHTING;
    state->shows_help = action == ACTION_HELP && !state->shows_help;
}

void state_settle(ViewState *state, const Inspector *inspector) {
    if (state->following)
        state->time_ps = last_stop(inspector);
    else if (state->time_ps == NO_STOP)
        state->time_ps = inspector_next_stop(inspector, NO_STOP, 1);
    if (state->awaited != ACTION_NONE)
        move(state, inspector, state->awaited);
}

bool state_pass_time(ViewState *state, const Inspector *inspector, double seconds) {
    if (state->paused || state->following)
        return false;
    const int64_t next_ps = inspector_next_stop(inspector, state->time_ps, 1);
    if (next_ps == NO_STOP || state->time_ps == NO_STOP || state->time_ps >= last_stop(inspector)) {
        state->following = true;
        state->time_ps = last_stop(inspector);
        return true;
    }
    const double least_s = inspector_moment(inspector, state->time_ps).record ? 0 : SHORTEST_LIGHTING_S;
    const double lasts_s =
        fmin(fmax((double)(next_ps - state->time_ps) / PS_PER_SECOND, least_s), LONGEST_STOP_S);
    state->replayed_s += seconds;
    if (state->replayed_s < lasts_s)
        return false;
    state->replayed_s = fmin(state->replayed_s - lasts_s, lasts_s);
    state->time_ps = next_ps;
    return true;
}

bool state_wants_input(const ViewState *state, const Inspector *inspector) {
    const Occurrence *chosen = inspector_find(inspector, state->occurrence);
    return state->following || state->awaited != ACTION_NONE || (chosen && !chosen->excerpt_is_whole) ||
           inspector_next_stop(inspector, state->time_ps, 1) == NO_STOP;
}
