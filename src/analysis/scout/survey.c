#include "analysis/scout/survey.h"

#include "base/vote.h"
#include "pipeline/raster/scan.h"

#include <string.h>

/* The straps have their working levels by then. */
#define SETTLED_EDGES 8

static uint32_t all_masks(const Survey *survey) {
    return survey->masks[HSYNC] | survey->masks[VSYNC] | survey->masks[DE];
}

static void take_de_rise(Survey *survey, int64_t cycle) {
    int64_t *rises = survey->de_rises;
    survey->de_pauses += survey->edge_counts[DE] > 4 && 2 * (cycle - rises[0]) > 3 * (rises[0] - rises[1]);
    rises[1] = rises[0];
    rises[0] = cycle;
}

static void take_state(Survey *survey, ControlState state, uint32_t slow_level, uint32_t slow_unknown) {
    if (survey->is_broken && !survey_shows_frame(survey)) {
        survey->count = survey->de_pauses = 0;
        survey->is_broken = false;
        memset(survey->edge_counts, 0, sizeof survey->edge_counts);
    }
    const uint32_t changed = state.levels ^ survey->end.levels;
    if (survey->is_broken || survey->count == SURVEY_EDGE_LIMIT)
        return;
    survey->end = state;
    if (survey->count <= SETTLED_EDGES) {
        survey->slow_level = slow_level;
        survey->slow_unknown = slow_unknown;
    }
    if (survey->count > 0 && !changed)
        return;
    for (Control control = HSYNC; survey->count > 0 && control < CONTROL_COUNT; control++)
        survey->edge_counts[control] += (changed & survey->masks[control]) != 0;
    if (survey->count > 0 && (changed & state.levels & survey->masks[DE]))
        take_de_rise(survey, state.cycle);
    survey->states[survey->count++] = state;
}

void survey_take_cycles(Survey *survey, const CycleBatch *batch) {
    const uint32_t masks = all_masks(survey);
    survey->is_broken |= batch->count > 0 && batch->break_before != BREAK_NONE;
    survey->has_cycles |= batch->count > 0;
    survey->has_own_times |= batch->period_ps != NULL;
    for (size_t i = 0; i < batch->count;) {
        const ControlState state = {batch->first_cycle + (int64_t)i, cycle_time_ps(batch, i),
                                    batch->words[0][i] & masks};
        const uint32_t unknown = batch->unknown[0] ? batch->unknown[0][i] & masks : 0;
        if (unknown)
            survey->is_broken = true;
        else
            take_state(survey, state, batch->slow_level, batch->slow_unknown);
        size_t end = scan_for_change(batch->words[0], i + 1, batch->count, masks, state.levels);
        if (batch->unknown[0])
            end = scan_for_change(batch->unknown[0], i + 1, end, masks, unknown);
        i = end == batch->count && i + 1 < end ? end - 1
                                               : end; /* The last cycle shows how long the levels lasted. */
    }
}

void survey_take_pins(Survey *survey, const PinBatch *batch) {
    const uint32_t masks = all_masks(survey);
    for (const PinState *state = batch->states; state < batch->states + batch->state_count; state++) {
        if (state->unknown[0] & masks)
            survey->is_broken = true;
        else
            take_state(survey, (ControlState){state->time, state->time, state->level[0] & masks},
                       state->level[SLOW_WORD], state->unknown[SLOW_WORD]);
    }
    survey->is_broken |= batch->gap_follows;
}

bool survey_shows_pulses(const Survey *survey, Control control) {
    return survey->edge_counts[control] >= (control == VSYNC ? 3 : 4);
}

bool survey_shows_frame(const Survey *survey) {
    return survey->edge_counts[VSYNC] >= 5 || (survey->edge_counts[VSYNC] <= 1 && survey->de_pauses >= 3) ||
           survey->count == SURVEY_EDGE_LIMIT;
}

/* The number of the control's first edge after this state, or the count of states. */
static size_t next_edge(const Survey *survey, Control control, size_t state) {
    while (++state < survey->count &&
           !((survey->states[state].levels ^ survey->states[state - 1].levels) & survey->masks[control]))
        continue;
    return MIN(state, survey->count);
}

int64_t survey_longest_phase(const Survey *survey, Control control, bool high) {
    const ControlState *states = survey->states;
    int64_t longest = 0;
    size_t from = next_edge(survey, control, 0);
    if (survey->edge_counts[control] > 3) /* The first may be the end of a reset. */
        from = next_edge(survey, control, from);
    for (size_t to; (to = next_edge(survey, control, from)) < survey->count; from = to) {
        if (((states[from].levels & survey->masks[control]) != 0) == high)
            longest = MAX(longest, states[to].cycle - states[from].cycle);
    }
    return longest;
}

double survey_usual_period(const Survey *survey, Control control) {
    Vote vote = {.value = NAN};
    size_t from = next_edge(survey, control, 0);
    for (size_t to; (to = next_edge(survey, control, next_edge(survey, control, from))) < survey->count;
         from = to)
        vote_cast(&vote, (double)(survey->states[to].cycle - survey->states[from].cycle));
    return vote.value;
}
