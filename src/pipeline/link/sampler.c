#include "pipeline/link/sampler.h"

#include <string.h>

#define NEVER INT64_MIN

void sampler_init(Sampler *sampler, const Sampling *sampling, Clock *clock, CycleBuffer *out) {
    const Link *link = &sampling->panel->link;
    *sampler = (Sampler){
        .out = out,
        .clock = clock,
        .samples_on_fall = link->samples_on_fall,
        .timed = out->batch.time_ps != NULL,
        .gated = sampling->gated,
        .colour_mask = link->type == LINK_PARALLEL ? PARALLEL_COLOUR_MASK : 0,
        .controls_mask = link->control_mask[HSYNC] | link->control_mask[VSYNC] | link->control_mask[DE],
        .same_sample_ps = (int64_t)ceil(sampling->resolution_ps / 2),
    };
    memcpy(sampler->control_mask, link->control_mask, sizeof sampler->control_mask);
}

static inline int32_t since_edge(const Sampler *sampler, int64_t time) {
    return (int32_t)MIN(time - sampler->cycle.pins.time, CLOCK_STOP_PS + 1);
}

static inline int32_t setup_time(const Sampler *sampler, int64_t last_edge, int64_t last_change,
                                 int64_t edge) {
    if (last_change == NEVER)
        return NO_TIME;
    const int32_t setup_ps = (int32_t)(edge - last_change);
    return last_change - last_edge < sampler->same_sample_ps ? SETUP_IN_DOUBT(setup_ps) : setup_ps;
}

static inline void hand_on(Sampler *sampler) {
    cycle_buffer_add(sampler->out, &sampler->cycle);
    for (size_t i = 0; i < sampler->change_count && sampler->out->batch.changes; i++)
        cycle_buffer_add_change(sampler->out, sampler->changes[i]);
    sampler->change_count = 0;
}

/* Returns the setup time of the cycle that starts at `time`. */
static inline int32_t close_cycle(Sampler *sampler, int64_t time) {
    Cycle *cycle = &sampler->cycle;
    const int64_t period_ps = time - cycle->pins.time;
    const Break kind = sampler->timed ? clock_judge_period(sampler->clock, period_ps) : BREAK_NONE;
    if (kind != BREAK_NONE) {
        const int64_t first_half_ps = sampler->other_edge - cycle->pins.time;
        const int64_t high_ps = sampler->samples_on_fall ? period_ps - first_half_ps : first_half_ps;
        hand_on(sampler);
        cycle_buffer_break(
            sampler->out, kind,
            (ClockStop){cycle->pins.time, period_ps, .high_ps = sampler->clock->upset ? NO_TIME : high_ps});
        return NO_TIME;
    }
    if (sampler->clock->upset) {
        cycle->pins.unknown[0] |= PIN_CLOCK;
    } else {
        const int32_t first_half_ps = since_edge(sampler, sampler->other_edge);
        cycle->period_ps = (int32_t)period_ps;
        cycle->high_ps = sampler->samples_on_fall ? cycle->period_ps - first_half_ps : first_half_ps;
    }
    hand_on(sampler);
    return setup_time(sampler, cycle->pins.time, sampler->last_colour_change, time);
}

static inline void take_edge(Sampler *sampler, const PinState *before, int64_t time) {
    const int32_t setup_ps = sampler->open ? close_cycle(sampler, time) : NO_TIME;
    Cycle *cycle = &sampler->cycle;
    cycle->pins = *before;
    cycle->pins.time = time;
    cycle->pins.level[0] = (before->level[0] & WORD_MASK) | sampler->doubts;
    cycle->pins.unknown[0] = before->unknown[0] & WORD_MASK;
    cycle->period_ps = cycle->high_ps = cycle->hold_ps = NO_TIME;
    cycle->setup_ps = setup_ps;
    sampler->open = true;
    sampler->clock->upset = false;
    sampler->other_edge = time;
    sampler->last_colour_change = NEVER;
    sampler->doubts = 0;
}

/* The changes between the first and the last of a kind can break no limit that those two meet. */
static void keep_change(Sampler *sampler, ControlChange change) {
    size_t alike = 0;
    for (size_t i = 0; i < sampler->change_count; i++) {
        ControlChange *kept = &sampler->changes[i];
        if (kept->control == change.control && kept->rising == change.rising && ++alike == 2) {
            *kept = change;
            return;
        }
    }
    sampler->changes[sampler->change_count++] = change;
}

static void take_control_changes(Sampler *sampler, const PinState *state, uint32_t changed) {
    const int32_t hold_ps = since_edge(sampler, state->time);
    for (Control control = HSYNC; control < CONTROL_COUNT; control++) {
        const uint32_t mask = sampler->control_mask[control];
        if (!(changed & mask))
            continue;
        keep_change(sampler, (ControlChange){0, control, state->level[0] & mask, hold_ps});
        if (hold_ps < sampler->same_sample_ps)
            sampler->doubts |= CYCLE_DOUBT(control);
    }
}

static void take_state(Sampler *sampler, const PinState *before, const PinState *state) {
    if (clock_follow(sampler->clock, state)) {
        if (sampler->clock->high == sampler->samples_on_fall)
            sampler->other_edge = state->time;
        else if (before->unknown[0] & PIN_CLOCK_ENABLE)
            sampler->clock->upset = true;
        else if (!sampler->gated || (before->level[0] & PIN_CLOCK_ENABLE))
            take_edge(sampler, before, state->time);
    }
    const uint32_t changed = (state->level[0] ^ before->level[0]) & ~(state->unknown[0] | before->unknown[0]);
    if (sampler->open && (changed & sampler->colour_mask)) {
        if (sampler->last_colour_change == NEVER)
            sampler->cycle.hold_ps = since_edge(sampler, state->time);
        sampler->last_colour_change = state->time;
    }
    if (sampler->open && (changed & sampler->controls_mask))
        take_control_changes(sampler, state, changed);
}

/* Whether a cycle has just begun with nothing unusual about it, so that take_plain_cycles can go on. */
static bool is_plain(const Sampler *sampler, const PinState *state) {
    const CycleBatch *batch = &sampler->out->batch;
    const PinState *pins = &sampler->cycle.pins;
    return sampler->open && pins->time == state->time && sampler->timed && sampler->out->word_count == 1 &&
           !sampler->clock->paired && !sampler->gated && sampler->change_count == 0 &&
           (pins->unknown[0] | state->unknown[0]) == 0 && pins->level[SLOW_WORD] == batch->slow_level &&
           pins->unknown[SLOW_WORD] == batch->slow_unknown && state->level[SLOW_WORD] == batch->slow_level &&
           state->unknown[SLOW_WORD] == batch->slow_unknown;
}

/* Tuned kernel: what take_state does, for whole cycles in which only the clock and the colours change.
 * `edge` is the state of the open cycle's edge. Returns that of the cycle that is open afterwards. */
static const PinState *take_plain_cycles(Sampler *sampler, const PinState *edge, const PinState *end) {
    CycleBuffer *const out = sampler->out;
    const Clock clock = *sampler->clock;
    const uint32_t colours = sampler->colour_mask;
    const uint32_t controls = sampler->controls_mask;
    const uint32_t slow_level = edge->level[SLOW_WORD];
    const uint32_t slow_unknown = edge->unknown[SLOW_WORD];
    const uint32_t sampling_level = edge->level[0] & PIN_CLOCK;
    uint32_t word = sampler->cycle.pins.level[0];
    int32_t setup_ps = sampler->cycle.setup_ps;
    int64_t first_change = sampler->last_colour_change;
    size_t index = out->batch.count;
    int64_t last_change = first_change;
    int64_t other_edge = 0;
    for (const PinState *state = edge + 1; state < end && index < CYCLE_BATCH; state++) {
        const uint32_t changed = state->level[0] ^ state[-1].level[0];
        if ((changed & controls) | state->unknown[0] | (state->level[SLOW_WORD] ^ slow_level) |
            (state->unknown[SLOW_WORD] ^ slow_unknown))
            break;
        if ((changed & PIN_CLOCK) && (state->level[0] & PIN_CLOCK) != sampling_level) {
            other_edge = state->time;
        } else if (changed & PIN_CLOCK) {
            if (clock_judge_period(&clock, state->time - edge->time) != BREAK_NONE)
                break;
            out->words[0][index] = word;
            out->time_ps[index] = edge->time;
            out->period_ps[index] = (int32_t)(state->time - edge->time);
            out->high_ps[index] =
                (int32_t)(sampling_level ? other_edge - edge->time : state->time - other_edge);
            out->setup_ps[index] = setup_ps;
            out->hold_ps[index++] = first_change == NEVER ? NO_TIME : (int32_t)(first_change - edge->time);
            setup_ps = setup_time(sampler, edge->time, last_change, state->time);
            word = state[-1].level[0] & WORD_MASK;
            edge = state;
            first_change = last_change = NEVER;
        }
        if (changed & colours) {
            first_change = first_change == NEVER ? state->time : first_change;
            last_change = state->time;
        }
    }
    if (index > out->batch.count) {
        sampler->cycle.pins.time = sampler->other_edge = edge->time;
        sampler->cycle.pins.level[0] = word;
        sampler->cycle.setup_ps = setup_ps;
        sampler->last_colour_change = first_change == edge->time ? edge->time : NEVER;
        sampler->cycle.hold_ps = first_change == edge->time ? 0 : NO_TIME;
        out->batch.count = index;
    }
    return edge;
}

void sampler_take(Sampler *sampler, const PinState *states, size_t count) {
    if (count == 0)
        return;
    const PinState *before = sampler->has_previous ? &sampler->previous : states;
    for (const PinState *state = states; state < states + count; before = state++) {
        take_state(sampler, before, state);
        if (is_plain(sampler, state))
            state = take_plain_cycles(sampler, state, states + count);
    }
    sampler->previous = *before;
    sampler->has_previous = true;
}

void sampler_end(Sampler *sampler) {
    if (sampler->open)
        hand_on(sampler);
    sampler->open = false;
    sampler->has_previous = false;
    sampler->doubts = 0;
    sampler->clock->known = false;
}
