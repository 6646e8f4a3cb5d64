#include "pipeline/link/deserialiser.h"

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

/* The bits of one clock period, with the first in bit 6 of each symbol. */
typedef struct {
    uint32_t level[WORD_LIMIT];
    uint32_t unknown[WORD_LIMIT];
    int32_t skew_sevenths_ps;
} Period;

/* For placing changes among the seven bit times without dividing for each. */
typedef struct {
    int64_t rise;
    int64_t period_ps;
    double slots_per_ps;
} Grid;

static inline Grid grid_between(int64_t rise, int64_t next_rise) {
    return (Grid){rise, next_rise - rise, SYMBOL_BITS / (double)(next_rise - rise)};
}

/* The first bit whose middle sees a change at `time`, from 0 to 7. It also starts nearest to it. */
static inline int64_t slot_of(const Grid *grid, int64_t time) {
    return (int64_t)((double)(time - grid->rise) * grid->slots_per_ps + 0.499999);
}

static inline int32_t skew_sevenths_ps(const Grid *grid, int64_t time, int64_t slot) {
    return (int32_t)llabs((time - grid->rise) * SYMBOL_BITS - slot * grid->period_ps);
}

/* Each lane that changes flips its bits from that slot on. */
static inline uint32_t flipped_bits(uint32_t changed_lanes, int64_t slot) {
    return spread_lanes(changed_lanes) * (0x7Fu >> slot);
}

static Period read_period(const Deserialiser *deserialiser, const Grid *grid) {
    Period period = {.skew_sevenths_ps = NO_TIME};
    Lanes before = {0};
    for (size_t i = 0; i < deserialiser->change_count; before = deserialiser->changes[i++]) {
        const Lanes *lanes = &deserialiser->changes[i];
        const int64_t slot = i > 0 ? slot_of(grid, lanes->time) : 0;
        for (unsigned word = 0; word < deserialiser->out->word_count; word++) {
            period.level[word] ^= flipped_bits((lanes->level ^ before.level) >> WORD_LANES * word, slot);
            period.unknown[word] ^=
                flipped_bits((lanes->unknown ^ before.unknown) >> WORD_LANES * word, slot);
        }
        if (i > 0 && lanes->is_edge)
            period.skew_sevenths_ps = MAX(period.skew_sevenths_ps, skew_sevenths_ps(grid, lanes->time, slot));
    }
    return period;
}

/* A period's first bits end one word, and the others start the next. */
static inline uint32_t word_tail(uint32_t period_bits) {
    return period_bits >> (SYMBOL_BITS - BITS_BEFORE_WORD) & spread_lanes(0xF) * low_bits(BITS_BEFORE_WORD);
}

static inline uint32_t word_head(uint32_t period_bits) {
    return (period_bits & spread_lanes(0xF) * low_bits(SYMBOL_BITS - BITS_BEFORE_WORD)) << BITS_BEFORE_WORD;
}

static void close_period(Deserialiser *deserialiser, int64_t next_rise) {
    const Grid grid = grid_between(deserialiser->rise.time, next_rise);
    const Period period = read_period(deserialiser, &grid);
    Cycle *word = &deserialiser->word;
    for (unsigned i = 0; i < WORD_LIMIT; i++) {
        word->pins.level[i] |= word_tail(period.level[i]);
        word->pins.unknown[i] |= word_tail(period.unknown[i]);
    }
    if (deserialiser->open)
        cycle_buffer_add(deserialiser->out, word);
    deserialiser->open = true;
    *word = (Cycle){deserialiser->rise, NO_TIME, NO_TIME, NO_TIME, NO_TIME, NO_TIME};
    for (unsigned i = 0; i < WORD_LIMIT; i++) {
        word->pins.level[i] = word_head(period.level[i]);
        word->pins.unknown[i] = word_head(period.unknown[i]);
    }
    if (deserialiser->clock->upset) {
        word->pins.unknown[0] |= PIN_CLOCK;
        return;
    }
    word->period_ps = (int32_t)grid.period_ps;
    word->high_ps = (int32_t)(deserialiser->fall_time - grid.rise);
    word->skew_sevenths_ps = period.skew_sevenths_ps;
}

/* A stall loses no bit. So its period is read as a usual one, with the changes near each rise in their
 * places. */
static void close_stopped_period(Deserialiser *deserialiser, int64_t next_rise) {
    const int64_t rise = deserialiser->rise.time;
    const int64_t usual_ps = deserialiser->word.period_ps;
    deserialiser->changes[0].time = rise;
    for (Lanes *lanes = deserialiser->changes + 1; lanes < deserialiser->changes + deserialiser->change_count;
         lanes++) {
        if (lanes->time - rise >= usual_ps)
            lanes->time = MAX(rise + usual_ps - (next_rise - lanes->time), lanes[-1].time);
    }
    const Lanes last = deserialiser->changes[deserialiser->change_count - 1];
    for (size_t i = 0; i < deserialiser->change_count; i++) /* The lanes may have been off meanwhile. */
        deserialiser->changes[i].unknown = 0;
    close_period(deserialiser, rise + usual_ps);
    deserialiser->changes[deserialiser->change_count - 1] = last;
    Cycle *word = &deserialiser->word;
    word->pins.time = next_rise - usual_ps;
    word->period_ps = word->high_ps = word->skew_sevenths_ps = NO_TIME;
}

static void take_rise(Deserialiser *deserialiser, const PinState *state) {
    if (deserialiser->started) {
        const ClockStop stop = {deserialiser->rise.time, state->time - deserialiser->rise.time,
                                .high_ps = NO_TIME};
        const Break kind = clock_judge_period(deserialiser->clock, stop.length_ps);
        if (kind == BREAK_NONE)
            close_period(deserialiser, state->time);
        else if (kind == BREAK_CLOCK_STOP && deserialiser->open && deserialiser->word.period_ps != NO_TIME)
            close_stopped_period(deserialiser, state->time);
        else
            deserialiser->open = false;
        if (kind != BREAK_NONE)
            cycle_buffer_break(deserialiser->out, kind, stop);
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

/* Bits that are set if a wire is unknown, a pair's wires agree, or a slow pin is not as the batch has it. */
static inline uint32_t oddities(const PinState *state, uint32_t paired, uint32_t paired_clock,
                                const CycleBatch *batch) {
    const uint32_t level = state->level[0];
    return state->unknown[0] | (~(level ^ level >> SERIAL_MINUS_SHIFT) & paired) |
           (~(level ^ level << 1) & paired_clock) | (state->level[SLOW_WORD] ^ batch->slow_level) |
           (state->unknown[SLOW_WORD] ^ batch->slow_unknown);
}

/* Whether the clock has just risen with nothing unusual about it, so that take_plain_periods can go on. */
static bool is_plain(const Deserialiser *deserialiser, const PinState *state) {
    const CycleBatch *batch = &deserialiser->out->batch;
    const PinState *word = &deserialiser->word.pins;
    return deserialiser->open && deserialiser->out->word_count == 1 &&
           deserialiser->changes[0].unknown == 0 && word->unknown[0] == 0 &&
           word->level[SLOW_WORD] == batch->slow_level && word->unknown[SLOW_WORD] == batch->slow_unknown &&
           !oddities(state, deserialiser->paired, deserialiser->clock->paired ? PIN_CLOCK : 0, batch);
}

/* Tuned kernel: what the functions above do, for whole periods of up to four lanes with nothing unusual in
 * them. `rise` is the state in which the clock has risen. Returns that of the last rise that it reached. */
static const PinState *take_plain_periods(Deserialiser *deserialiser, const PinState *rise,
                                          const PinState *end) {
    CycleBuffer *const out = deserialiser->out;
    const CycleBatch batch = out->batch;
    const uint32_t paired = deserialiser->paired;
    const uint32_t paired_clock = deserialiser->clock->paired ? PIN_CLOCK : 0;
    Cycle word = deserialiser->word;
    uint32_t lanes = deserialiser->changes[0].level;
    size_t index = batch.count;
    for (const PinState *next; index < CYCLE_BATCH; rise = next) {
        const PinState *fall = rise + 1;
        while (fall < end && (fall->level[0] & PIN_CLOCK))
            fall++;
        for (next = fall; next < end && !(next->level[0] & PIN_CLOCK);)
            next++;
        if (next == end || next - rise >= LANE_CHANGE_LIMIT ||
            clock_judge_period(deserialiser->clock, next->time - rise->time) != BREAK_NONE)
            break;
        const Grid grid = grid_between(rise->time, next->time);
        uint32_t odd = oddities(next, paired, paired_clock, &batch);
        uint32_t bits = flipped_bits(lanes, 0);
        uint32_t before = lanes;
        int32_t worst = NO_TIME;
        for (const PinState *state = rise; state < next; before = state++->level[0]) {
            const int64_t slot = slot_of(&grid, state->time);
            const uint32_t changed = (state->level[0] ^ before) & low_bits(WORD_LANES);
            const int32_t skew = skew_sevenths_ps(&grid, state->time, slot) | -(changed == 0);
            odd |= oddities(state, paired, paired_clock, &batch);
            bits ^= flipped_bits(changed, slot);
            worst = MAX(worst, skew);
        }
        if (odd)
            break;
        out->words[0][index] = word.pins.level[0] | word_tail(bits);
        out->time_ps[index] = word.pins.time;
        out->period_ps[index] = word.period_ps;
        out->high_ps[index] = word.high_ps;
        out->skew_sevenths_ps[index++] = word.skew_sevenths_ps;
        word.pins.time = rise->time;
        word.pins.level[0] = word_head(bits);
        word.period_ps = (int32_t)grid.period_ps;
        word.high_ps = (int32_t)(fall->time - rise->time);
        word.skew_sevenths_ps = worst;
        lanes = before & low_bits(WORD_LANES);
    }
    out->batch.count = index;
    deserialiser->word = word;
    deserialiser->rise = *rise;
    deserialiser->changes[0].level = lanes;
    return rise;
}

void deserialiser_take(Deserialiser *deserialiser, const PinState *states, size_t count) {
    for (const PinState *state = states; state < states + count; state++) {
        const bool edge = clock_follow(deserialiser->clock, state);
        if (edge && deserialiser->clock->high) {
            take_rise(deserialiser, state);
            if (is_plain(deserialiser, state))
                state = take_plain_periods(deserialiser, state, states + count);
        } else if (edge) {
            deserialiser->fall_time = state->time;
        }
        take_lanes(deserialiser, state);
    }
}
