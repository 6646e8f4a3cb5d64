#include "pipeline/link/receiver.h"

#include "pipeline/link/alias.h"
#include "pipeline/link/deserialiser.h"
#include "pipeline/link/recovery.h"
#include "pipeline/link/sampler.h"

#include <stdlib.h>

struct Receiver {
    const Wiring *wiring;
    Sampling sampling;
    ClockState clock_state;
    PinSink unclocked;
    Clock clock;
    CycleBuffer buffer;
    Sampler sampler;
    Deserialiser deserialiser;
    Recovery recovery;

    /* One row per cycle: the pins keep this state from its row on. */
    PinState row;
    bool has_row;
    double gated_row_hz; /* With a clock enable only some rows are cycles, so each needs its time. */

    PinState held[ALIAS_WINDOW]; /* While the clock is undecided. */
    size_t held_count;
};

static void repeat_row_until(Receiver *receiver, int64_t end_row) {
    const bool gated = receiver->gated_row_hz > 0;
    if (!receiver->has_row ||
        (gated && !(receiver->row.level[0] & ~receiver->row.unknown[0] & PIN_CLOCK_ENABLE)))
        return;
    Cycle cycle = {receiver->row, NO_TIME, NO_TIME, NO_TIME, NO_TIME, NO_TIME};
    cycle.pins.level[0] &= WORD_MASK;
    for (int64_t row = receiver->row.time; row < end_row; row++) {
        cycle.pins.time = gated ? row_time_ps(row, receiver->gated_row_hz) : row;
        cycle_buffer_add(&receiver->buffer, &cycle);
    }
}

static void take_row_states(Receiver *receiver, const PinState *states, size_t count) {
    for (const PinState *state = states; state < states + count; state++) {
        repeat_row_until(receiver, state->time);
        receiver->row = *state;
        receiver->has_row = true;
    }
}

static void decode(Receiver *receiver, const PinState *states, size_t count) {
    if (receiver->clock_state == CLOCK_RECOVERED)
        recovery_take(&receiver->recovery, states, count);
    if (receiver->wiring->table->time_base == TIME_ROWS)
        take_row_states(receiver, states, count);
    else if (receiver->clock_state != CLOCK_RESOLVED)
        receiver->unclocked.take(receiver->unclocked.context,
                                 &(PinBatch){.states = states, .state_count = count});
    else if (receiver->wiring->serial)
        deserialiser_take(&receiver->deserialiser, states, count);
    else
        sampler_take(&receiver->sampler, states, count);
}

static void decide_clock(Receiver *receiver) {
    const bool resolved =
        alias_resolve(&receiver->sampling, receiver->held, receiver->held_count, &receiver->clock);
    receiver->clock_state = resolved ? CLOCK_RESOLVED : CLOCK_ALIASED;
    decode(receiver, receiver->held, receiver->held_count);
}

/* Of the states before the clock's first edge, only the last matters. */
static void hold(Receiver *receiver, const PinState *state) {
    const bool clock_idle =
        receiver->held_count == 1 && !((receiver->held[0].level[0] ^ state->level[0]) & CLOCK_PINS);
    receiver->held_count -= clock_idle;
    receiver->held[receiver->held_count++] = *state;
    if (receiver->held_count == ALIAS_WINDOW)
        decide_clock(receiver);
}

static void take_recorded(Receiver *receiver, const PinState *states, size_t count) {
    for (; count > 0 && receiver->clock_state == CLOCK_UNDECIDED; count--)
        hold(receiver, states++);
    if (count > 0)
        decode(receiver, states, count);
}

static void interrupt(Receiver *receiver, int64_t time) {
    if (receiver->clock_state == CLOCK_UNDECIDED && receiver->held_count > 1)
        decide_clock(receiver);
    receiver->held_count = 0;
    repeat_row_until(receiver, time);
    receiver->has_row = false;
    sampler_end(&receiver->sampler);
    deserialiser_end(&receiver->deserialiser);
    recovery_end(&receiver->recovery, time);
    cycle_buffer_end(&receiver->buffer,
                     receiver->gated_row_hz > 0 ? row_time_ps(time, receiver->gated_row_hz) : time);
    if (receiver->clock_state != CLOCK_RESOLVED)
        receiver->unclocked.take(receiver->unclocked.context,
                                 &(PinBatch){.gap_follows = true, .gap_time = time});
}

void receiver_take_pins(Receiver *receiver, const PinBatch *batch) {
    const PinState *first = batch->states;
    const PinState *const end = first + batch->state_count;
    for (const PinState *state = first; receiver->sampling.resolution_ps > 0 && state < end; state++) {
        if (state->level[SLOW_WORD] & VIDEO_NOT_RECORDED) {
            take_recorded(receiver, first, (size_t)(state - first));
            interrupt(receiver, state->time);
            first = state + 1;
        }
    }
    take_recorded(receiver, first, (size_t)(end - first));
    if (batch->gap_follows)
        interrupt(receiver, batch->gap_time);
}

void receiver_take_rows(Receiver *receiver, const uint32_t *words, size_t row_count, const PinState *slow) {
    CycleBuffer *buffer = &receiver->buffer;
    if (buffer->word_count == 1) { /* The caller's words are a batch as they are. */
        const CycleBatch batch = {.count = row_count,
                                  .first_cycle = buffer->batch.first_cycle,
                                  .words = {words},
                                  .slow_level = slow->level[SLOW_WORD],
                                  .clock_hz = buffer->batch.clock_hz};
        buffer->sink.take(buffer->sink.context, &batch);
        buffer->batch.first_cycle += (int64_t)row_count;
        return;
    }
    Cycle cycle = {.pins.level[SLOW_WORD] = slow->level[SLOW_WORD]};
    for (size_t row = 0; row < row_count; row++) {
        for (unsigned word = 0; word < buffer->word_count; word++)
            cycle.pins.level[word] = *words++;
        cycle_buffer_add(buffer, &cycle);
    }
}

void receiver_flush(Receiver *receiver) {
    cycle_buffer_flush(&receiver->buffer);
}

void receiver_finish(Receiver *receiver, int64_t end_time) {
    interrupt(receiver, end_time);
}

ClockState receiver_clock_state(const Receiver *receiver) {
    return receiver->clock_state;
}

double receiver_safe_rate_hz(const Receiver *receiver) {
    return alias_safe_rate_hz(&receiver->sampling);
}

bool receiver_recovery_holds(const Receiver *receiver, char *reason, size_t size) {
    return recovery_holds(&receiver->recovery, reason, size);
}

bool receiver_can_recover(const Wiring *wiring) {
    return wiring->table->time_base < TIME_ROWS && !wiring_has(wiring, ROLE_CLK) &&
           wiring_is_traced(wiring, ROLE_CONTROL + HSYNC);
}

static ClockState first_clock_state(const Receiver *receiver, double clock_hz) {
    if (receiver->wiring->table->time_base == TIME_ROWS)
        return CLOCK_RESOLVED;
    if (!wiring_has(receiver->wiring, ROLE_CLK))
        return clock_hz > 0 && receiver_can_recover(receiver->wiring) ? CLOCK_RECOVERED : CLOCK_ABSENT;
    if (receiver->sampling.resolution_ps == 0)
        return CLOCK_RESOLVED;
    return alias_is_certain(&receiver->sampling) ? CLOCK_ALIASED : CLOCK_UNDECIDED;
}

Receiver *receiver_create(const Wiring *wiring, double clock_hz, CycleSink cycles, PinSink unclocked,
                          Error *error) {
    Receiver *receiver = allocate(1, sizeof *receiver, error);
    if (!receiver)
        return NULL;
    const Link *link = &wiring->panel->link;
    receiver->wiring = wiring;
    receiver->sampling = (Sampling){wiring->panel, wiring_resolution_ps(wiring, ROLE_CLK, ROLE_STRAP),
                                    wiring->serial, wiring_has(wiring, ROLE_CE)};
    receiver->clock_state = first_clock_state(receiver, clock_hz);
    receiver->unclocked = unclocked;
    receiver->clock = clock_start(wiring_has(wiring, ROLE_CLK_N));
    uint32_t paired = 0;
    for (unsigned lane = 0; lane < LANE_LIMIT; lane++)
        paired |= (uint32_t)wiring_has(wiring, role_at(ROLE_LANE_N, lane)) << lane;
    const TimeBase time_base = wiring->table->time_base;
    const double resolution_ps = receiver->sampling.resolution_ps;
    receiver->gated_row_hz = time_base == TIME_ROWS && receiver->sampling.gated ? clock_hz : 0;
    cycle_buffer_init(&receiver->buffer, link, wiring->serial,
                      time_base >= TIME_ROWS && receiver->gated_row_hz == 0 ? clock_hz : 0, cycles);
    sampler_init(&receiver->sampler, &receiver->sampling, &receiver->clock, &receiver->buffer);
    if (receiver->clock_state == CLOCK_RECOVERED)
        recovery_init(&receiver->recovery, wiring->panel, clock_hz, resolution_ps, &receiver->buffer);
    deserialiser_init(&receiver->deserialiser, paired, &receiver->clock, &receiver->buffer);
    return receiver;
}

void receiver_free(Receiver *receiver) {
    free(receiver);
}
