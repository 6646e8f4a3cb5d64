/* raw-rgb and raw-lvds: little-endian 32-bit words, one row per cycle, with no header. */
#include "pipeline/trace/raw.h"

#include "panel/word.h"
#include "pipeline/trace/formats.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    int64_t rows;
    size_t partial_size; /* Bytes of a row that a read ended in. */
    char partial[WORD_LIMIT * sizeof(uint32_t)];
} RawReader;

bool raw_declare_rgb(SignalTable *table, Error *error) {
    static const struct {
        const char *name;
        uint32_t width;
        uint32_t first_bit;
    } fields[] = {{"b", 8, 0}, {"g", 8, 8}, {"r", 8, 16}, {"hsync", 1, 24}, {"vsync", 1, 25}, {"de", 1, 26}};
    table->time_base = TIME_ROWS;
    uint32_t channel;
    bool declared = signals_add_channels(table, CHANNEL_BITS, &channel, error);
    for (size_t i = 0; declared && i < COUNT_OF(fields); i++)
        declared =
            signals_add(table, "", fields[i].name, fields[i].width, channel, fields[i].first_bit, error);
    return declared;
}

bool raw_declare_lvds(SignalTable *table, unsigned lane_count, Error *error) {
    table->time_base = TIME_ROWS;
    uint32_t channel = 0;
    for (unsigned lane = 0; lane < MAX(lane_count, WORD_LANES); lane++) {
        if (lane % WORD_LANES == 0 && !signals_add_channels(table, CHANNEL_BITS, &channel, error))
            return false;
        char name[16];
        format_into(name, sizeof name, "lane%u", lane);
        if (!signals_add(table, "", name, SYMBOL_BITS, channel, lane % WORD_LANES * SYMBOL_BITS, error))
            return false;
    }
    return true;
}

static bool open_rgb(Trace *trace, UNUSED const TraceOptions *options, Error *error) {
    trace->state = allocate(1, sizeof(RawReader), error);
    return trace->state && raw_declare_rgb(&trace->table, error);
}

static bool open_lvds(Trace *trace, const TraceOptions *options, Error *error) {
    trace->state = allocate(1, sizeof(RawReader), error);
    return trace->state && raw_declare_lvds(&trace->table, options->lane_count, error);
}

static bool read_rows(Trace *trace, TraceBatch *batch, Error *error) {
    RawReader *reader = trace->state;
    uint32_t *words = (uint32_t *)batch->changes;
    char *bytes = (char *)words;
    const size_t row_size = trace->table.channel_count * sizeof *words;
    memcpy(bytes, reader->partial, reader->partial_size);
    size_t count;
    if (!stream_read_some(trace->stream, bytes + reader->partial_size,
                          BATCH_WORDS * sizeof *words - reader->partial_size, &count, error))
        return false;
    const size_t size = reader->partial_size + count;
    batch->words = words;
    batch->row_count = size / row_size;
    reader->partial_size = size % row_size;
    memcpy(reader->partial, bytes + size - reader->partial_size, reader->partial_size);
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
    for (size_t i = 0; i < size / sizeof *words; i++)
        words[i] = __builtin_bswap32(words[i]);
#endif
    reader->rows += (int64_t)batch->row_count;
    batch->end_time = reader->rows;
    batch->last = count == 0;
    if (batch->last && reader->partial_size > 0)
        text_printf(&trace->warnings,
                    "the stream is cut short %zu bytes into a row; it is judged up to the cut\n",
                    reader->partial_size);
    return true;
}

const TraceFormat raw_rgb_format = {"raw-rgb", NULL, open_rgb, read_rows, free};
const TraceFormat raw_lvds_format = {"raw-lvds", NULL, open_lvds, read_rows, free};
