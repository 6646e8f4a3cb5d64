/* Going through an FST file's blocks, and through each block's times in order. */

#include "pipeline/trace/fst/fst.h"

#include <stdlib.h>

#define WANTED_WORD_LIMIT (BATCH_CHANGES / 2 - 1) /* Of one signal, so that its value fits the batch. */
#define STEPS_PER_READ 262144

static bool holds_values(FstBlock block) {
    return block.type == FST_VALUES || block.type == FST_VALUES_ALIASED ||
           block.type == FST_VALUES_SIGNED_ALIASES;
}

bool fst_load_next_block(FstReader *reader, bool *found, Error *error) {
    FstBlock block = {0};
    while (!holds_values(block) && reader->next_offset < reader->fst.file->total_bytes) {
        if (!fst_take_block(&reader->fst, &reader->next_offset, &block, error))
            return false;
    }
    *found = holds_values(block);
    return !*found || fst_load_block(&reader->fst, block, error);
}

static bool set_time(FstReader *reader, uint64_t ticks, Error *error) {
    int64_t time;
    if (!dump_time(ticks, reader->fst.fs_per_tick, &time))
        return FAIL(error, "%s: a time is past the limit of 26 days", reader->fst.file->name);
    if (time < reader->time)
        return FST_DAMAGED(&reader->fst, reader->fst.block.body.offset, "its times go backwards", error);
    reader->time = time;
    return true;
}

static bool choose_handles(FstFile *fst, const SignalTable *table, Error *error) {
    for (FstHandle *handle = fst->handles; handle < fst->handles + fst->handle_count; handle++) {
        size_t wanted_words = 0;
        for (uint32_t word = 0;
             handle->width != FST_TEXT_WIDTH && word * CHANNEL_BITS < MAX(handle->width, 1); word++)
            wanted_words += table->channels[handle->channel + word].wanted;
        if (wanted_words > WANTED_WORD_LIMIT)
            return FAIL(error, "%s: more of one signal is wired than the limit of %d words of 32 bits",
                        fst->file->name, WANTED_WORD_LIMIT);
        handle->wanted = wanted_words > 0;
    }
    return true;
}

static bool start(Trace *trace, FstReader *reader, Error *error) {
    bool found;
    reader->started = true;
    if (!choose_handles(&reader->fst, &trace->table, error) || !fst_load_next_block(reader, &found, error))
        return false;
    reader->first_values =
        found ? fst_load_first_values(&reader->fst, &reader->first_value_count, error) : NULL;
    reader->time_index = UINT64_MAX;
    return !found || (reader->first_values && set_time(reader, reader->begin_ticks, error));
}

static void add_first_value(FstReader *reader, const SignalTable *table, TraceBatch *batch) {
    if (reader->first_handle == reader->first_value_count) {
        free(reader->first_values);
        reader->first_values = NULL;
        return;
    }
    const FstHandle *handle = &reader->fst.handles[reader->first_handle++];
    const uint8_t *value = reader->first_values + reader->first_offset;
    reader->first_offset += fst_value_size(handle);
    /* The writer puts x here for a signal that gets its first value from a change at this same time. */
    FstBytes steps = reader->fst.time_steps;
    const bool replaced = fst_take_varint(&steps) == reader->begin_ticks && fst_next_step(handle) == 0;
    if (handle->wanted && !replaced)
        fst_add_value(&reader->fst, handle, value, table, reader->time, batch);
}

/* Applies each $dumpoff and $dumpon up to the present time. The writer gives each a time of its own. */
static void pass_blackouts(FstReader *reader, TraceBatch *batch) {
    bool has_gap = false;
    while (reader->blackouts.at != reader->blackouts.end) {
        FstBytes ahead = reader->blackouts;
        const bool off = *ahead.at++ == 0;
        const uint64_t ticks = reader->blackout_ticks + fst_take_varint(&ahead);
        if (ticks > reader->ticks)
            break;
        reader->blackouts = ahead;
        reader->blackout_ticks = ticks;
        reader->dump_off = off;
        has_gap |= off;
    }
    if (has_gap)
        batch_add(batch, reader->time, CHANNEL_GAP, 0, 0);
}

static bool advance_time(FstReader *reader, TraceBatch *batch, Error *error) {
    FstFile *fst = &reader->fst;
    if (++reader->time_index >= fst->time_count) {
        bool found;
        reader->time_index = UINT64_MAX;
        reader->ticks = 0;
        if (!fst_load_next_block(reader, &found, error))
            return false;
        batch->last = !found;
        return found || set_time(reader, reader->end_ticks, error);
    }
    reader->ticks += fst_take_varint(&fst->time_steps);
    if (fst->time_steps.overrun)
        return FST_DAMAGED(fst, fst->block.body.offset, "its table of times is cut short", error);
    if (!set_time(reader, reader->ticks, error))
        return false;
    pass_blackouts(reader, batch);
    return true;
}

static bool step(FstReader *reader, const SignalTable *table, TraceBatch *batch, Error *error) {
    FstFile *fst = &reader->fst;
    if (reader->first_values) {
        add_first_value(reader, table, batch);
        return true;
    }
    if (reader->time_index >= fst->time_count || fst->first_handles[reader->time_index] == 0)
        return advance_time(reader, batch, error);
    FstHandle *handle = &fst->handles[fst->first_handles[reader->time_index] - 1];
    fst->first_handles[reader->time_index] = handle->next;
    const size_t count_before = batch->change_count;
    if (!fst_add_record(fst, handle, table, reader->time, batch, error))
        return false;
    if (reader->dump_off)
        batch->change_count = count_before;
    return fst_schedule(fst, handle, reader->time_index, error);
}

bool fst_read_changes(Trace *trace, TraceBatch *batch, Error *error) {
    FstReader *reader = trace->state;
    const FstFile *fst = &reader->fst;
    if (!reader->started && !start(trace, reader, error))
        return false;
    batch->last = stream_was_stopped(trace->stream);
    for (int count = 0; count < STEPS_PER_READ && !batch->last && batch_room(batch) > WANTED_WORD_LIMIT;
         count++) {
        if (!step(reader, &trace->table, batch, error))
            return false;
    }
    batch->end_time = reader->time;
    grid_snap_batch(&reader->grid, batch);
    const double share =
        reader->time_index < fst->time_count ? (double)reader->time_index / (double)fst->time_count : 0;
    batch->total_bytes = fst->file->total_bytes;
    batch->done_bytes = batch->last
                            ? batch->total_bytes
                            : fst->block.body.offset + (uint64_t)(share * (double)fst->block.body.size);
    return true;
}
