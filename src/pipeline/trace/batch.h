/* What a trace reader hands on: a batch of timestamped changes, or of raw words. */
#pragma once

#include "base/error.h"

/* A change on this channel says that the recording stops here for an unknown time. Every channel
 * then has no value until its next change, and no interval is measured across the gap. */
#define CHANNEL_GAP UINT32_MAX

/* In a capture of several files, a change on this channel says that the file whose number is in `value` ends
 * here: the channels with that Channel.source have no value from now on. A file that starts late needs no
 * such mark, because no channel has a value before its first change. */
#define CHANNEL_ENDED (UINT32_MAX - 1)

typedef struct {
    int64_t time; /* In the trace's TimeBase, within TIME_LIMIT_PS of 0. It never decreases. */
    union {
        struct {
            uint32_t value;
            uint32_t unknown; /* Where a bit is set here, a `value` bit of 0 means x and 1 means z. */
        };
        double volts; /* NaN is unknown. */
    };
    uint32_t channel;
} Change;

#define BATCH_CHANGES 8192
#define BATCH_WORDS (BATCH_CHANGES * sizeof(Change) / sizeof(uint32_t))

/* A timestamp's changes may continue in the next batch, and a change may restate the value. */
typedef struct {
    Change *changes;
    size_t change_count;

    /* A raw stream gives these instead: for each row, one word for each channel of the trace. */
    const uint32_t *words;
    size_t row_count;

    bool last;        /* The trace ends with this batch. */
    int64_t end_time; /* With `last`: where the recording ends. For TIME_ROWS, the number of rows. */

    uint64_t done_bytes; /* Progress, in any unit that is the same for both. */
    uint64_t total_bytes;
} TraceBatch;

/* Allocates room for BATCH_CHANGES changes, which a raw stream uses for BATCH_WORDS words. */
bool batch_init(TraceBatch *batch, Error *error);
void batch_free(TraceBatch *batch);

static inline size_t batch_room(const TraceBatch *batch) {
    return BATCH_CHANGES - batch->change_count;
}

static inline void batch_add(TraceBatch *batch, int64_t time, uint32_t channel, uint32_t value,
                             uint32_t unknown) {
    batch->changes[batch->change_count++] =
        (Change){.time = time, .value = value, .unknown = unknown, .channel = channel};
}

static inline void batch_add_volts(TraceBatch *batch, int64_t time, uint32_t channel, double volts) {
    batch->changes[batch->change_count++] = (Change){.time = time, .volts = volts, .channel = channel};
}
