#include "analysis/diagnose/sample.h"

#include "analysis/mode/mode.h"
#include "base/huge_pages.h"
#include "pipeline/raster/scan.h"

#include <stdlib.h>
#include <string.h>

/* Enough to hold every line of a frame and one whole vertical blanking, wherever it starts. */
#define SAMPLE_FRAMES 1.2
#define SAMPLE_LEAST_CYCLES 65536
#define SAMPLE_MOST_CYCLES 3e6
#define PHASE_LIMIT 2048

bool sample_init(Sample *sample, const Panel *panel, Error *error) {
    Mode mode;
    Error no_mode;
    const double frame_cycles = mode_typical(panel, &mode, &no_mode)
                                    ? (double)axis_total(&mode.h) * axis_total(&mode.v)
                                    : (double)panel->longest_frame_clocks;
    const double cycles = fmin(fmax(SAMPLE_FRAMES * frame_cycles, SAMPLE_LEAST_CYCLES), SAMPLE_MOST_CYCLES);
    *sample = (Sample){.panel = panel, .capacity = (size_t)cycles, .broken = true};
    for (unsigned word = 0; word < panel->link.word_count; word++) {
        sample->words[word] = allocate_huge(sample->capacity * sizeof(uint32_t), error);
        if (!sample->words[word])
            return false;
    }
    return true;
}

void sample_free(Sample *sample) {
    for (unsigned word = 0; word < WORD_LIMIT; word++)
        free(sample->words[word]);
    *sample = (Sample){0};
}

static void add_phase(Phases *phases, int32_t after_edge_ps, int32_t period_ps) {
    const int32_t phase_ps = after_edge_ps < period_ps / 2 ? after_edge_ps : after_edge_ps - period_ps;
    phases->count++;
    if (abs(phase_ps) > period_ps / 4)
        return;
    phases->earliest_ps = phases->near_count ? MIN(phases->earliest_ps, phase_ps) : phase_ps;
    phases->latest_ps = phases->near_count ? MAX(phases->latest_ps, phase_ps) : phase_ps;
    phases->near_count++;
}

static void take_change(Sample *sample, Phases *phases, const CycleBatch *batch, size_t cycle,
                        int32_t after_edge_ps) {
    if (after_edge_ps < 0 || batch->period_ps[cycle] == NO_TIME)
        return;
    sample->period_ps = batch->period_ps[cycle];
    sample->high_ps = batch->high_ps[cycle];
    add_phase(phases, after_edge_ps, sample->period_ps);
}

/* Of the colour pins, the first and the last change in each cycle. */
static void take_phases(Sample *sample, const CycleBatch *batch) {
    for (size_t i = 0; i < batch->change_count && sample->control_phases.count < PHASE_LIMIT; i++)
        take_change(sample, &sample->control_phases, batch, batch->changes[i].cycle,
                    batch->changes[i].hold_ps);
    for (size_t i = 0; i + 1 < batch->count && sample->colour_phases.count < PHASE_LIMIT; i++) {
        const int32_t setup_ps = batch->setup_ps[i + 1];
        if (batch->hold_ps[i] == NO_TIME)
            continue;
        take_change(sample, &sample->colour_phases, batch, i, batch->hold_ps[i]);
        if (setup_ps >= 0)
            take_change(sample, &sample->colour_phases, batch, i, batch->period_ps[i] - setup_ps);
    }
}

static void restart(Sample *sample, const CycleBatch *batch, size_t first) {
    sample->count = 0;
    sample->broken = sample->has_moved = false;
    sample->slow_level = batch->slow_level;
    sample->slow_unknown = batch->slow_unknown;
    sample->first_cycle = batch->first_cycle + (int64_t)first;
    sample->first_ps = cycle_time_ps(batch, first);
    sample->clock_hz = batch->clock_hz;
}

static void append(Sample *sample, const CycleBatch *batch, size_t first, size_t count) {
    count = MIN(count, sample->capacity - sample->count);
    for (unsigned word = 0; word < sample->panel->link.word_count; word++)
        memcpy(sample->words[word] + sample->count, batch->words[word] + first, count * sizeof(uint32_t));
    sample->count += count;
    sample->closed = sample->count == sample->capacity;
}

static void take_stretch(Sample *sample, const CycleBatch *batch, size_t first, size_t end) {
    /* Of a long reset, just enough is kept to count as vertical blanking. */
    const size_t idle_limit = MIN((size_t)sample->panel->longest_line_clocks + 2, sample->capacity / 8);
    if (sample->broken)
        restart(sample, batch, first);
    if (!sample->has_moved) {
        const uint32_t idle = sample->count ? sample->words[0][0] : batch->words[0][first];
        const size_t moves = scan_for_change(batch->words[0], first, end, WORD_MASK, idle & WORD_MASK);
        append(sample, batch, first, MIN(moves - first, idle_limit - sample->count));
        sample->has_moved = moves < end;
        first = moves;
    }
    append(sample, batch, first, end - first);
    const int64_t cycles = batch->first_cycle + (int64_t)end - 1 - sample->first_cycle;
    if (batch->time_ps && batch->time_ps[end - 1] > sample->first_ps)
        sample->clock_hz =
            (double)cycles * PS_PER_SECOND / (double)(batch->time_ps[end - 1] - sample->first_ps);
}

/* A short stretch gives way to the next. */
static void mark_break(Sample *sample) {
    sample->broken = true;
    sample->closed |= sample->count > sample->capacity / 2;
}

void sample_take(Sample *sample, const CycleBatch *batch) {
    if (sample->closed)
        return;
    const uint32_t *masks = sample->panel->link.control_mask;
    const uint32_t controls = masks[HSYNC] | masks[VSYNC] | masks[DE];
    const uint32_t slow_changes =
        (batch->slow_level ^ sample->slow_level) | (batch->slow_unknown ^ sample->slow_unknown);
    if (batch->break_before != BREAK_NONE || (slow_changes & low_bits(STRAP_LIMIT)))
        mark_break(sample);
    if (batch->changes)
        take_phases(sample, batch);
    for (size_t first = 0; first < batch->count && !sample->closed;) {
        const size_t end = batch->unknown[0]
                               ? scan_for_change(batch->unknown[0], first, batch->count, controls, 0)
                               : batch->count;
        if (end > first)
            take_stretch(sample, batch, first, end);
        if (end < batch->count)
            mark_break(sample);
        first = end + 1;
    }
}

uint64_t link_bits(const Panel *panel, const uint32_t words[WORD_LIMIT], unsigned link) {
    const unsigned count = link_position_count(panel);
    const unsigned word = position_word(link * count);
    const uint64_t both = (words[word] & WORD_MASK) | (uint64_t)(words[word + 1] & WORD_MASK) << WORD_BITS;
    return both >> link * count % WORD_BITS & (position_bit(count) - 1);
}

uint64_t sample_link_bits(const Sample *sample, size_t cycle, unsigned link) {
    uint32_t words[WORD_LIMIT] = {0};
    for (unsigned word = 0; word < sample->panel->link.word_count; word++)
        words[word] = sample->words[word][cycle];
    return link_bits(sample->panel, words, link);
}
