#include "analysis/diagnose/trial.h"

#include "base/array.h"
#include "pipeline/raster/raster.h"
#include "pipeline/verdict/judge.h"

#include <stdlib.h>

/* What a reset may break before the first frame without the stream being at fault. */
#define START_UP_ALLOWANCE 4

/* More than every line of the sample could break: the controls are noise, and there is no need to go on. */
#define NOISE_VIOLATIONS 40000

#define LEAST_LINES 3

typedef struct {
    Trial *trial;
    const Panel *panel;
    uint64_t violation_count;
    unsigned start_up_counts[QUANTITY_COUNT];
    Span span;
    Place span_place;
    bool failed;
    Error error;
} Replay;

static void take_violation(void *context, const Violation *violation, const Measurement *occurrence,
                           UNUSED bool is_news) {
    Replay *replay = context;
    const Quantity quantity = violation->rule->quantity;
    if (!quantity_is_of_mode(quantity))
        return;
    replay->violation_count++;
    if (occurrence->place.start_up && ++replay->start_up_counts[quantity] <= START_UP_ALLOWANCE)
        return;
    replay->trial->broken_count += !replay->trial->broken[quantity];
    replay->trial->broken[quantity] = true;
}

static void keep_span(Replay *replay) {
    Trial *trial = replay->trial;
    if (replay->span.count < MAX(panel_line_clocks(replay->panel) * 3 / 4, 1))
        return;
    if (ARRAY_RESERVE(trial->spans, trial->span_capacity, trial->span_count + 1, &replay->error))
        trial->spans[trial->span_count++] = replay->span;
    else
        replay->failed = true;
}

static void take_run(void *context, const Run *run, int32_t column) {
    Replay *replay = context;
    const size_t first = (size_t)run->batch->first_cycle + run->first;
    const bool in_frame = run->place.frame != NO_INDEX;
    if (column == NO_INDEX || (!in_frame && replay->panel->placement.type == PLACED_FIXED))
        return;
    if (column == 0) {
        /* A panel with a fixed place takes a row afresh when DE comes after all. */
        if (!in_frame || run->place.frame != replay->span_place.frame ||
            run->place.line != replay->span_place.line)
            keep_span(replay);
        replay->span = (Span){first, 0, in_frame ? run->place.line : NO_INDEX};
        replay->span_place = run->place;
    }
    if (first == replay->span.first + replay->span.count)
        replay->span.count += run->end - run->first;
}

/* The timing lies in the controls alone, so the other bits are left at 0. */
static void rewire_controls(const Sample *sample, const Rewiring *rewiring, size_t first, size_t count,
                            uint32_t *restrict out) {
    for (size_t i = 0; i < count; i++)
        out[i] = sample->words[0][first + i] & ~WORD_MASK;
    for (Control control = HSYNC; control < CONTROL_COUNT; control++) {
        const uint32_t mask = sample->panel->link.control_mask[control];
        if (!mask)
            continue;
        const unsigned to = (unsigned)__builtin_ctz(mask);
        const unsigned from = rewiring->from[to] % WORD_BITS;
        const uint32_t flip = rewiring->inverted >> to & 1;
        const uint32_t *in =
            sample->words[position_word(rewiring->from[to])] + first - (rewiring->from_previous >> to & 1);
        for (size_t i = 0; i < count; i++)
            out[i] |= ((in[i] >> from & 1) ^ flip) << to;
    }
}

static void play(Replay *replay, Raster *raster, const Rewiring *rewiring) {
    static const uint32_t zeros[CYCLE_BATCH];
    const Sample *sample = replay->trial->sample;
    uint32_t controls[CYCLE_BATCH];
    CycleBatch batch = {.words = {controls, zeros, zeros},
                        .slow_level = sample->slow_level,
                        .slow_unknown = sample->slow_unknown,
                        .clock_hz = round_clock_hz(sample->clock_hz)};
    for (size_t first = rewiring->from_previous != 0;
         first < sample->count && replay->violation_count < NOISE_VIOLATIONS; first += batch.count) {
        batch.first_cycle = (int64_t)first;
        batch.count = MIN(sample->count - first, CYCLE_BATCH);
        rewire_controls(sample, rewiring, first, batch.count, controls);
        raster_take(raster, &batch);
    }
    raster_finish(raster);
    keep_span(replay);
}

bool trial_run(Trial *trial, const Wiring *wiring, const Sample *sample, const Rewiring *rewiring) {
    *trial = (Trial){.sample = sample, .spans = trial->spans, .span_capacity = trial->span_capacity};
    Replay replay = {.trial = trial, .panel = wiring->panel, .span_place = NO_PLACE};
    Judge *judge =
        judge_create(wiring->panel, &(Policy){0}, (JudgeListener){&replay, take_violation}, &replay.error);
    Raster *raster = judge ? raster_create(wiring, judge_sink(judge),
                                           (RasterListener){&replay, NULL, take_run}, &replay.error)
                           : NULL;
    const bool created = raster != NULL;
    if (created) {
        play(&replay, raster, rewiring);
        trial->straps = raster_frame(raster)->straps;
        trial->setting = raster_frame(raster)->setting;
        for (Quantity quantity = 0; quantity < QUANTITY_COUNT; quantity++)
            trial->usual[quantity] = judge_usual(judge, quantity);
    }
    raster_free(raster);
    judge_free(judge);
    return created && !replay.failed;
}

void trial_free(Trial *trial) {
    free(trial->spans);
    *trial = (Trial){0};
}

bool trial_has_lines(const Trial *trial) {
    return trial->span_count >= LEAST_LINES;
}
