#include "analysis/inspect/frame_record.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#define FEWEST_CYCLES (INT64_C(1) << 16)
#define MOST_CYCLES (INT64_C(1) << 24)

/* A frame that is somewhat too long should still be seen in one piece. */
static size_t cycle_capacity(const Panel *panel) {
    const int64_t longest = MIN(panel->longest_frame_clocks, MOST_CYCLES);
    return (size_t)MAX(longest + longest / 8, FEWEST_CYCLES);
}

size_t record_size(const Panel *panel) {
    const size_t words = panel->link.word_count;
    const size_t picture_clocks = (size_t)panel_line_clocks(panel) * panel->height;
    return (cycle_capacity(panel) * (2 * words + 1) + picture_clocks * words) * sizeof(uint32_t) +
           SPAN_LIMIT * sizeof(Span) + FLAW_LIMIT * sizeof(Flaw);
}

bool record_init(FrameRecord *record, const Panel *panel, bool with_cycles, Error *error) {
    *record = (FrameRecord){.cycle_capacity = with_cycles ? cycle_capacity(panel) : 0};
    record->spans = allocate(SPAN_LIMIT, sizeof *record->spans, error);
    record->flaws = allocate(FLAW_LIMIT, sizeof *record->flaws, error);
    if (!record->spans || !record->flaws || !frame_init(&record->frame, panel, error))
        return false;
    if (!with_cycles)
        return true;
    for (unsigned word = 0; word < panel->link.word_count; word++) {
        record->words[word] = allocate(record->cycle_capacity, sizeof(uint32_t), error);
        record->unknown[word] = allocate(record->cycle_capacity, sizeof(uint32_t), error);
        if (!record->words[word] || !record->unknown[word])
            return false;
    }
    record->offsets_ps = allocate(record->cycle_capacity, sizeof(uint32_t), error);
    return record->offsets_ps != NULL;
}

void record_free(FrameRecord *record) {
    frame_free(&record->frame);
    free(record->spans);
    free(record->flaws);
    for (unsigned word = 0; word < WORD_LIMIT; word++) {
        free(record->words[word]);
        free(record->unknown[word]);
    }
    free(record->offsets_ps);
    *record = (FrameRecord){0};
}

void record_begin(FrameRecord *record, uint64_t serial, int64_t index) {
    Frame *frame = &record->frame;
    record->serial = serial;
    record->index = index;
    record->picture_is_final = false;
    record->span_count = record->flaw_count = 0;
    frame->whole = false;
    frame->straps = frame->panel->straps.defaults;
    frame->setting = straps_resolve(&frame->panel->straps, &frame->straps);
    memset(frame->row_clocks, 0, frame->panel->height * sizeof *frame->row_clocks);
}

static uint8_t control_bits(const Link *link, uint32_t word) {
    unsigned bits = 0;
    for (Control control = HSYNC; control < CONTROL_COUNT; control++)
        bits |= (unsigned)((word & link->control_mask[control]) != 0) << control;
    return (uint8_t)bits;
}

/* The offsets of a span's cycles must fit their 32 bits. */
static bool continues(const Span *last, const Span *next) {
    return last->line == next->line && last->high == next->high && last->unknown == next->unknown &&
           last->has_unknown_words == next->has_unknown_words &&
           next->last_ps - last->start_ps < UINT32_MAX &&
           next->column == (last->column == NO_INDEX ? NO_INDEX : last->column + (int32_t)last->count);
}

static void keep_cycles(FrameRecord *record, const Run *run, size_t at, size_t count, int64_t span_start_ps) {
    const CycleBatch *batch = run->batch;
    for (unsigned word = 0; word < record->frame.panel->link.word_count; word++) {
        memcpy(record->words[word] + at, batch->words[word] + run->first, count * sizeof(uint32_t));
        if (batch->unknown[0])
            memcpy(record->unknown[word] + at, batch->unknown[word] + run->first, count * sizeof(uint32_t));
    }
    for (size_t i = 0; batch->time_ps && i < count; i++)
        record->offsets_ps[at + i] =
            (uint32_t)MIN(batch->time_ps[run->first + i] - span_start_ps, UINT32_MAX);
}

size_t record_add_run(FrameRecord *record, const Run *run, int32_t column) {
    const CycleBatch *batch = run->batch;
    const Link *link = &record->frame.panel->link;
    const size_t used =
        record->span_count ? (size_t)(record_end_cycle(record) - record->spans->first_cycle) : 0;
    const size_t count = MIN(run->end - run->first, record->cycle_capacity - used);
    if (count == 0 || record->span_count == SPAN_LIMIT)
        return 0;
    const Span span = {
        .first_cycle = batch->first_cycle + (int64_t)run->first,
        .start_ps = cycle_time_ps(batch, run->first),
        .last_ps = cycle_time_ps(batch, run->first + count - 1),
        .count = (uint32_t)count,
        .line = run->place.line,
        .column = column,
        .high = control_bits(link, batch->words[0][run->first]),
        .unknown = batch->unknown[0] ? control_bits(link, batch->unknown[0][run->first]) : 0,
        .has_unknown_words = batch->unknown[0] != NULL,
    };
    if (used > 0 && continues(&record->spans[record->span_count - 1], &span)) {
        record->spans[record->span_count - 1].count += span.count;
        record->spans[record->span_count - 1].last_ps = span.last_ps;
    } else {
        record->spans[record->span_count++] = span;
    }
    keep_cycles(record, run, used, count, record->spans[record->span_count - 1].start_ps);
    record->clock_hz = batch->time_ps ? 0 : batch->clock_hz;
    if (used == 0 || column != NO_INDEX)
        record->picture_ps = column != NO_INDEX ? span.last_ps : span.start_ps;
    return count;
}

static void copy_row(Frame *to, const Frame *from, unsigned row) {
    const size_t start = (size_t)row * panel_line_clocks(from->panel);
    for (unsigned word = 0; word < from->panel->link.word_count; word++)
        memcpy(to->words[word] + start, from->words[word] + start, from->row_clocks[row] * sizeof(uint32_t));
    to->row_clocks[row] = from->row_clocks[row];
    to->row_start_ps[row] = from->row_start_ps[row];
}

void record_update_picture(FrameRecord *record, const Frame *frame) {
    Frame *kept = &record->frame;
    kept->index = frame->index;
    kept->whole = frame->whole;
    kept->start_ps = frame->start_ps;
    kept->straps = frame->straps;
    kept->setting = frame->setting;
    for (unsigned row = 0; row < frame->panel->height; row++) {
        if (kept->row_clocks[row] != frame->row_clocks[row])
            copy_row(kept, frame, row);
    }
}

void record_copy(FrameRecord *to, const FrameRecord *from) {
    record_begin(to, from->serial, from->index);
    record_update_picture(to, &from->frame);
    to->picture_is_final = from->picture_is_final;
    to->picture_ps = from->picture_ps;
    to->clock_hz = from->clock_hz;
    to->span_count = from->span_count;
    to->flaw_count = from->flaw_count;
    memcpy(to->spans, from->spans, from->span_count * sizeof *to->spans);
    memcpy(to->flaws, from->flaws, from->flaw_count * sizeof *to->flaws);
}

void record_fill_picture(FrameRecord *record, const Frame *earlier) {
    for (unsigned row = earlier->panel->height; row-- > 0 && record->frame.row_clocks[row] == 0;)
        copy_row(&record->frame, earlier, row);
}

bool span_is_active(const Span *span, const Link *link, Control control) {
    return link->control_mask[control] && !(span->unknown >> control & 1) &&
           (span->high >> control & 1) != link->active_low[control];
}

const Span *record_span_of(const FrameRecord *record, int64_t cycle) {
    size_t low = 0;
    for (size_t high = record->span_count; high - low > 1;) {
        const size_t middle = (low + high) / 2;
        *(record->spans[middle].first_cycle <= cycle ? &low : &high) = middle;
    }
    return &record->spans[low];
}

int64_t record_time_of(const FrameRecord *record, int64_t cycle) {
    if (record->clock_hz > 0)
        return row_time_ps(cycle, record->clock_hz);
    const Span *span = record_span_of(record, cycle);
    if (record->offsets_ps)
        return span->start_ps + record->offsets_ps[cycle - record->spans->first_cycle];
    return span->start_ps +
           (span->last_ps - span->start_ps) * (cycle - span->first_cycle) / MAX(span->count - 1, 1);
}

int64_t record_cycle_at(const FrameRecord *record, int64_t time_ps) {
    int64_t low = record->spans->first_cycle;
    for (int64_t high = record_end_cycle(record); high - low > 1;) {
        const int64_t middle = (low + high) / 2;
        *(record_time_of(record, middle) <= time_ps ? &low : &high) = middle;
    }
    return low;
}

/* The last span wins: where DE starts late, it replaces pixels that were taken from a fixed clock. */
int64_t record_cycle_of_pixel(const FrameRecord *record, unsigned row, unsigned column) {
    for (size_t i = record->span_count; i-- > 0;) {
        const Span *span = &record->spans[i];
        if (span->line == (int32_t)row && span->column != NO_INDEX &&
            column - (unsigned)span->column < span->count)
            return span->first_cycle + column - span->column;
    }
    return NO_CYCLE;
}

PinState record_pins(const FrameRecord *record, int64_t cycle) {
    const int64_t at = cycle - record->spans->first_cycle;
    const bool has_unknown = record_span_of(record, cycle)->has_unknown_words;
    PinState pins = {.time = record_time_of(record, cycle)};
    for (unsigned word = 0; word < record->frame.panel->link.word_count; word++) {
        pins.level[word] = record->words[word][at] & WORD_MASK;
        pins.unknown[word] = has_unknown ? record->unknown[word][at] : 0;
    }
    return pins;
}

Label record_label(const FrameRecord *record) {
    Label label = {"outside a frame"};
    if (record->index != NO_INDEX)
        format_into(label.text, sizeof label.text, "frame %" PRId64 "%s", record->index,
                    record->picture_is_final && !record->frame.whole ? " (not whole)" : "");
    return label;
}
