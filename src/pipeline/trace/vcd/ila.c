/* Vivado's ILA writes VCD whose times count samples, whatever its timescale says. _WINDOW changes where a new
 * window starts, and _GAP is 1 for samples that were lost. */
#include "pipeline/trace/sampling.h"
#include "pipeline/trace/vcd/vcd.h"

#include <stdlib.h>

#define ILA_CHANNEL_LIMIT (BATCH_CHANGES / 2)
#define NO_CHANNEL UINT32_MAX

/* A row is handed on only when it is complete, because the marks may be the last of its values. */
struct VcdIla {
    uint32_t window_channel;
    uint32_t gap_channel;
    SampleClock clock;
    TraceBatch input;
    size_t taken;

    int64_t row;
    Change values[ILA_CHANNEL_LIMIT];
    bool has_value[ILA_CHANNEL_LIMIT];
    bool changed[ILA_CHANNEL_LIMIT];
    bool recording;
    uint32_t window;
};

static uint32_t find_mark(const SignalTable *table, const char *name) {
    for (const Signal *signal = table->signals; signal < table->signals + table->signal_count; signal++) {
        if (signal->width == 1 && strcmp(signal->name + signal->leaf, name) == 0)
            return signal->channel;
    }
    return NO_CHANNEL;
}

bool vcd_is_from_ila(const SignalTable *table) {
    return find_mark(table, "_TRIGGER") != NO_CHANNEL && find_mark(table, "_WINDOW") != NO_CHANNEL;
}

bool vcd_ila_open(Trace *trace, const TraceOptions *options, Error *error) {
    VcdReader *reader = trace->state;
    if (trace->table.channel_count > ILA_CHANNEL_LIMIT)
        return FAIL(error, "%s: the ILA's probes hold more than the limit of %d words of 32 bits",
                    trace->name, ILA_CHANNEL_LIMIT);
    VcdIla *ila = reader->ila = allocate(1, sizeof *ila, error);
    if (!ila)
        return false;
    ila->window_channel = find_mark(&trace->table, "_WINDOW");
    ila->gap_channel = find_mark(&trace->table, "_GAP");
    ila->clock = sample_clock(options->sample_rate_hz);
    reader->fs_per_tick = 1000;
    sampling_declare_rate(&trace->table, options->sample_rate_hz, TIME_ROWS);
    return batch_init(&ila->input, error);
}

static void add_row(VcdIla *ila, size_t channel_count, TraceBatch *batch) {
    const int64_t time = sample_time(&ila->clock, (uint64_t)ila->row);
    const bool lost = ila->gap_channel != NO_CHANNEL && ila->values[ila->gap_channel].value != 0;
    const uint32_t window = ila->values[ila->window_channel].value;
    if (ila->recording && (lost || window != ila->window)) {
        batch_add(batch, time, CHANNEL_GAP, 0, 0);
        ila->recording = false;
    }
    ila->window = window;
    if (lost || !ila->has_value[ila->window_channel])
        return;
    for (size_t i = 0; i < channel_count; i++) {
        ila->values[i].time = time;
        if (ila->recording ? ila->changed[i] : ila->has_value[i])
            batch->changes[batch->change_count++] = ila->values[i];
        ila->changed[i] = false;
    }
    ila->recording = true;
}

static bool refill(Trace *trace, VcdIla *ila, Error *error) {
    trace->table.channels[ila->window_channel].wanted = true;
    if (ila->gap_channel != NO_CHANNEL)
        trace->table.channels[ila->gap_channel].wanted = true;
    ila->input = (TraceBatch){.changes = ila->input.changes};
    ila->taken = 0;
    if (!vcd_read_changes(trace, &ila->input, error))
        return false;
    if (ila->input.change_count > 0 && ila->input.changes[0].time < 0)
        return VCD_FAIL(trace, error, "a sample number is negative");
    const uint64_t row_count = (uint64_t)ila->input.end_time + 1;
    return sample_count_check(&ila->clock, row_count, trace->name, error) &&
           row_count_check(trace, row_count, error);
}

bool vcd_ila_read(Trace *trace, TraceBatch *batch, Error *error) {
    VcdIla *ila = ((VcdReader *)trace->state)->ila;
    const size_t channel_count = trace->table.channel_count;
    if (ila->taken == ila->input.change_count && !ila->input.last && !refill(trace, ila, error))
        return false;
    for (; ila->taken < ila->input.change_count && batch_room(batch) > channel_count; ila->taken++) {
        const Change *change = &ila->input.changes[ila->taken];
        if (change->time != ila->row)
            add_row(ila, channel_count, batch);
        ila->row = change->time;
        if (change->channel == CHANNEL_GAP)
            return VCD_FAIL(trace, error, "an ILA's dump cannot hold $dumpoff");
        ila->values[change->channel] = *change;
        ila->has_value[change->channel] = ila->changed[change->channel] = true;
    }
    batch->last =
        ila->input.last && ila->taken == ila->input.change_count && batch_room(batch) > channel_count;
    if (batch->last)
        add_row(ila, channel_count, batch);
    batch->end_time = sample_time(&ila->clock, (uint64_t)ila->input.end_time + 1);
    return true;
}

void vcd_ila_close(VcdIla *ila) {
    if (ila)
        batch_free(&ila->input);
    free(ila);
}
