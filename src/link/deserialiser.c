#include "link/deserialiser.h"

#include <stdlib.h>

/* The clock lane reads 1100011: its rise comes this many bits before a word. */
#define BITS_BEFORE_WORD 2

void deserialiser_init(Deserialiser *deserialiser, uint32_t paired, Clock *clock, CycleBuffer *out) {
    *deserialiser = (Deserialiser){.out = out, .clock = clock, .paired = paired};
    deserialiser_end(deserialiser);
}

void deserialiser_end(Deserialiser *deserialiser) {
    deserialiser->started = false;
    deserialiser->open = false;
    deserialiser->wires_unknown = low_bits(LANE_LIMIT);
    deserialiser->changes[0] = (Lanes){.unknown = low_bits(LANE_LIMIT)};
    deserialiser->change_count = 1;
    deserialiser->clock->known = false;
}

/* Moves the bits of four lanes to bit 0 of their symbols. */
static inline uint32_t spread_lanes(uint32_t lanes) {
    return (lanes & 0xF) * 0x41041 & 0x204081;
}

/* Reads the middle of each bit time. The first goes to bit 6 of each symbol. */
static PinState sample_period(const Deserialiser *deserialiser, int64_t period_ps) {
    const Lanes *lanes = deserialiser->changes;
    const Lanes *const last = lanes + deserialiser->change_count - 1;
    const unsigned word_count = deserialiser->out->word_count;
    PinState bits = {0};
    for (int64_t slot = 0; slot < SYMBOL_BITS; slot++) {
        const int64_t middle =
            deserialiser->rise.time + (2 * slot + 1) * period_ps / (INT64_C(2) * SYMBOL_BITS);
        while (lanes < last && lanes[1].time <= middle)
            lanes++;
        for (unsigned word = 0; word < word_count; word++) {
            bits.level[word] = bits.level[word] << 1 | spread_lanes(lanes->level >> WORD_LANES * word);
            bits.unknown[word] = bits.unknown[word] << 1 | spread_lanes(lanes->unknown >> WORD_LANES * word);
        }
    }
    return bits;
}

static int32_t worst_skew_sevenths_ps(const Deserialiser *deserialiser, int64_t period_ps) {
    int64_t worst = NO_TIME;
    int64_t place = 0;
    for (size_t i = 1; i < deserialiser->change_count; i++) {
        const int64_t sevenths = (deserialiser->changes[i].time - deserialiser->rise.time) * SYMBOL_BITS;
        while (2 * (sevenths - place) > period_ps)
            place += period_ps;
        if (deserialiser->changes[i].is_edge)
            worst = MAX(worst, llabs(sevenths - place));
    }
    return (int32_t)worst;
}

static void close_period(Deserialiser *deserialiser, int64_t period_ps) {
    const uint32_t tail_mask = spread_lanes(0xF) * low_bits(BITS_BEFORE_WORD);
    const unsigned head_bits = SYMBOL_BITS - BITS_BEFORE_WORD;
    const PinState bits = sample_period(deserialiser, period_ps);
    Cycle *word = &deserialiser->word;
    for (unsigned i = 0; i < WORD_LIMIT; i++) {
        word->pins.level[i] |= bits.level[i] >> head_bits & tail_mask;
        word->pins.unknown[i] |= bits.unknown[i] >> head_bits & tail_mask;
    }
    if (deserialiser->open)
        cycle_buffer_add(deserialiser->out, word);
    deserialiser->open = true;
    word->pins = deserialiser->rise;
    for (unsigned i = 0; i < WORD_LIMIT; i++) {
        word->pins.level[i] = bits.level[i] << BITS_BEFORE_WORD & WORD_MASK & ~tail_mask;
        word->pins.unknown[i] = bits.unknown[i] << BITS_BEFORE_WORD & WORD_MASK & ~tail_mask;
    }
    const bool upset = deserialiser->clock->upset;
    word->pins.unknown[0] |= upset ? PIN_CLOCK : 0;
    word->period_ps = upset || !deserialiser->out->batch.time_ps ? NO_TIME : (int32_t)period_ps;
    word->high_ps =
        word->period_ps == NO_TIME ? NO_TIME : (int32_t)(deserialiser->fall_time - deserialiser->rise.time);
    word->skew_sevenths_ps =
        word->period_ps == NO_TIME ? NO_TIME : worst_skew_sevenths_ps(deserialiser, period_ps);
}

static void take_rise(Deserialiser *deserialiser, const PinState *state) {
    if (deserialiser->started) {
        const int64_t period_ps = state->time - deserialiser->rise.time;
        const Break kind = clock_judge_period(deserialiser->clock, period_ps);
        if (kind == BREAK_NONE) {
            close_period(deserialiser, period_ps);
        } else {
            deserialiser->open = false;
            cycle_buffer_break(deserialiser->out, kind, period_ps);
        }
    }
    deserialiser->started = true;
    deserialiser->clock->upset = false;
    deserialiser->rise = *state;
    deserialiser->changes[0] = deserialiser->changes[deserialiser->change_count - 1];
    deserialiser->change_count = 1;
}

/* While a pair's wires agree the lane keeps its level, which counts as unknown if it is sampled then. */
static inline void take_lanes(Deserialiser *deserialiser, const PinState *state) {
    const uint32_t all = low_bits(LANE_LIMIT);
    const Lanes before = deserialiser->changes[deserialiser->change_count - 1];
    const uint32_t plus = state->level[0] & all;
    const uint32_t agreeing = ~(plus ^ state->level[0] >> SERIAL_MINUS_SHIFT) & deserialiser->paired;
    const uint32_t wires_unknown = (state->unknown[0] | state->unknown[0] >> SERIAL_MINUS_SHIFT) & all;
    const uint32_t unknown = wires_unknown | agreeing;
    const uint32_t level = (plus & ~unknown) | (before.level & unknown);
    const bool is_edge = (level ^ before.level) & ~deserialiser->wires_unknown;
    deserialiser->wires_unknown = wires_unknown;
    if (level == before.level && unknown == before.unknown)
        return;
    deserialiser->change_count -= deserialiser->change_count == LANE_CHANGE_LIMIT;
    deserialiser->changes[deserialiser->change_count++] = (Lanes){state->time, level, unknown, is_edge};
}

void deserialiser_take(Deserialiser *deserialiser, const PinState *states, size_t count) {
    for (const PinState *state = states; state < states + count; state++) {
        if (clock_follow(deserialiser->clock, state)) {
            if (deserialiser->clock->high)
                take_rise(deserialiser, state);
            else
                deserialiser->fall_time = state->time;
        }
        take_lanes(deserialiser, state);
    }
}
