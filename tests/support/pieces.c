#include "support/pieces.h"

#include "pipeline/trace/vcd/piece.h"

#include <inttypes.h>
#include <string.h>

#define WANTED_CHANNELS 64

static void mix_in(uint64_t *hash, const TraceBatch *batch) {
    for (const Change *change = batch->changes; change < batch->changes + batch->change_count; change++) {
        const uint64_t parts[] = {(uint64_t)change->time, change->value, change->unknown, change->channel};
        for (size_t i = 0; i < COUNT_OF(parts); i++)
            *hash = (*hash ^ *hash >> 32 ^ parts[i]) * UINT64_C(0x9E3779B97F4A7C15) + 1;
    }
}

static size_t take_pieces(Trace *trace, size_t step_size, uint64_t *hash) {
    Error error;
    VcdPiece *piece = vcd_bytes_for_pieces(trace) > 0 ? vcd_piece_create(trace, step_size, &error) : NULL;
    size_t count = 0;
    for (TraceBatch batch; piece; count++) {
        vcd_piece_parse(piece, count);
        if (!vcd_piece_take(piece, trace, &batch))
            break;
        mix_in(hash, &batch);
    }
    vcd_piece_free(piece);
    return count;
}

/* A step of 0 takes no pieces. */
static Text describe(const char *path, size_t step_size, size_t *taken_count) {
    Error error;
    TraceBatch batch = {0};
    uint64_t hash = 0;
    Trace *trace = trace_open(path, &(TraceOptions){.format = "vcd"}, &error);
    bool read = trace && batch_init(&batch, &error);
    for (size_t i = 0; read && i < MIN(trace->table.channel_count, WANTED_CHANNELS); i++)
        trace->table.channels[i].wanted = true;
    *taken_count = read && step_size > 0 ? take_pieces(trace, step_size, &hash) : 0;
    while (read && !batch.last) {
        read = trace_read(trace, &batch, &error);
        mix_in(&hash, &batch);
    }
    Text description = {0};
    if (read)
        text_printf(&description, "%" PRIx64 " to %" PRId64 " %s", hash, batch.end_time,
                    text_string(&trace->warnings));
    else
        text_add(&description, error.message);
    batch_free(&batch);
    trace_close(trace);
    return description;
}

PieceComparison compare_pieces(const char *path, size_t step_size) {
    PieceComparison comparison;
    Text whole = describe(path, 0, &comparison.taken_count);
    Text pieced = describe(path, step_size, &comparison.taken_count);
    comparison.is_same = strcmp(text_string(&whole), text_string(&pieced)) == 0;
    text_free(&whole);
    text_free(&pieced);
    return comparison;
}
