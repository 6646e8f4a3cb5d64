#include "pipeline/link/cycle_buffer.h"

#include <string.h>

void cycle_buffer_init(CycleBuffer *buffer, const Link *link, bool serial, double clock_hz, CycleSink sink) {
    CycleBatch *batch = &buffer->batch;
    buffer->sink = sink;
    buffer->word_count = link->word_count;
    for (unsigned word = 0; word < link->word_count; word++)
        batch->words[word] = buffer->words[word];
    batch->clock_hz = clock_hz;
    if (clock_hz > 0)
        return;
    batch->time_ps = buffer->time_ps;
    batch->period_ps = buffer->period_ps;
    batch->high_ps = buffer->high_ps;
    if (serial)
        batch->skew_sevenths_ps = buffer->skew_sevenths_ps;
    if (link->type == LINK_PARALLEL) {
        batch->setup_ps = buffer->setup_ps;
        batch->hold_ps = buffer->hold_ps;
        batch->changes = buffer->changes;
    }
}

void cycle_buffer_flush(CycleBuffer *buffer) {
    CycleBatch *batch = &buffer->batch;
    if (batch->count == 0)
        return;
    for (unsigned word = 0; word < buffer->word_count; word++)
        batch->unknown[word] = buffer->any_unknown ? buffer->unknown[word] : NULL;
    buffer->sink.take(buffer->sink.context, batch);
    for (unsigned word = 0; buffer->any_unknown && word < buffer->word_count; word++)
        memset(buffer->unknown[word], 0, batch->count * sizeof(uint32_t));
    buffer->any_unknown = false;
    buffer->last_cycle_ps = buffer->time_ps[batch->count - 1];
    batch->first_cycle += (int64_t)batch->count;
    batch->count = 0;
    batch->change_count = 0;
    batch->break_before = BREAK_NONE;
}

void cycle_buffer_break(CycleBuffer *buffer, Break kind, ClockStop stop) {
    CycleBatch *batch = &buffer->batch;
    cycle_buffer_flush(buffer);
    if (batch->first_cycle > 0 && batch->break_before == BREAK_NONE) {
        batch->break_before = kind;
        batch->stop = stop;
    }
}

void cycle_buffer_end(CycleBuffer *buffer, int64_t time_ps) {
    CycleBatch *batch = &buffer->batch;
    cycle_buffer_flush(buffer);
    if (batch->first_cycle == 0 || batch->break_before == BREAK_GAP)
        return;
    if (batch->time_ps && time_ps - buffer->last_cycle_ps > CLOCK_STOP_PS + 1) {
        batch->break_before = BREAK_CLOCK_STOP;
        batch->stop = (ClockStop){buffer->last_cycle_ps, time_ps - buffer->last_cycle_ps, .high_ps = NO_TIME};
        buffer->sink.take(buffer->sink.context, batch);
    }
    batch->break_before = BREAK_GAP;
}

void cycle_buffer_add_unknown(CycleBuffer *buffer, const PinState *pins) {
    for (unsigned word = 0; word < buffer->word_count; word++)
        buffer->unknown[word][buffer->batch.count] = pins->unknown[word];
    buffer->any_unknown = true;
}
