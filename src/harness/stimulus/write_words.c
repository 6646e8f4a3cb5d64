/* One row per cycle: as the little-endian words of a raw stream, or as text for $readmemh. */
#include "harness/stimulus/writer.h"

#include <stdlib.h>

#define WORD_DIGITS (WORD_BITS / 4)

static bool open_raw(UNUSED const WriterTarget *target, void **state, Error *error) {
    *state = allocate(BATCH_WORDS, WORD_DIGITS + 1, error);
    return *state != NULL;
}

static bool write_raw(const WriterTarget *target, void *state, const TraceBatch *batch, Error *error) {
    const size_t count = batch->row_count * target->table->channel_count;
    const uint32_t *words = batch->words;
    if (__BYTE_ORDER__ == __ORDER_BIG_ENDIAN__) {
        for (size_t i = 0; i < count; i++)
            ((uint32_t *)state)[i] = __builtin_bswap32(words[i]);
        words = state;
    }
    return output_write(target->output, words, count * sizeof *words, error);
}

static bool open_readmemh(const WriterTarget *target, void **state, Error *error) {
    const Plan *plan = target->plan;
    char header[200];
    const size_t length =
        format_into(header, sizeof header, "// One row of %zu bits for each cycle of %.12g Hz: %s\n",
                    WORD_BITS * target->table->channel_count, plan->usual.mode.clock_hz,
                    plan->request.panel->link.type == LINK_LVDS
                        ? "lane n is bits [7n+6:7n], and its top bit is sent first"
                        : "{1'b0, de, vsync, hsync, r[7:0], g[7:0], b[7:0]}");
    return open_raw(target, state, error) && output_write(target->output, header, length, error);
}

static bool write_readmemh(const WriterTarget *target, void *state, const TraceBatch *batch, Error *error) {
    const size_t word_count = target->table->channel_count;
    char *out = state;
    for (size_t row = 0; row < batch->row_count; row++) {
        for (size_t word = word_count; word-- > 0;) {
            const uint32_t bits = batch->words[row * word_count + word];
            for (unsigned digit = WORD_DIGITS; digit-- > 0;)
                *out++ = "0123456789abcdef"[bits >> 4 * digit & 0xF];
        }
        *out++ = '\n';
    }
    return output_write(target->output, state, (size_t)(out - (char *)state), error);
}

const WriterFormat raw_writer = {"raw", " raw bin ", true, false, open_raw, write_raw, free};
const WriterFormat readmemh_writer = {"readmemh",    " hex mem memh ", true, false,
                                      open_readmemh, write_readmemh,   free};
