/* The latest records, in a fixed amount of memory. Up to half of it goes to earlier ones that matter: the
 * first whole frame, and those in which a violation first appeared. */
#pragma once

#include "analysis/inspect/frame_record.h"

#define FEWEST_RECORDS 6
#define MOST_RECORDS 120

typedef struct {
    FrameRecord record;
    bool pinned;
} Kept;

typedef struct {
    const Panel *panel;
    Kept items[MOST_RECORDS]; /* Oldest first. */
    size_t count;
    size_t capacity;
    size_t pinned_count;
    bool has_whole_frame;
    bool out_of_memory;
    size_t last_flaws[RULE_LIMIT]; /* For each rule, where its latest is in the newest record. */
} History;

/* It keeps as many records as fit in `size_limit`, but at least FEWEST_RECORDS. Start with {0}. */
void history_init(History *history, const Panel *panel, size_t size_limit);
void history_free(History *history);

void history_add_run(History *history, const Run *run, int32_t column);

/* `is_final` once the raster has handed the frame on. */
void history_add_picture(History *history, const Frame *frame, bool is_final);

void history_add_flaw(History *history, const Violation *entry, const Measurement *occurrence);

/* Keeps the record for good, if there is room. */
void history_pin(History *history, const FrameRecord *record);

/* Each of these gives NULL if there is none. The record is valid until the history changes. */
const FrameRecord *history_newest(const History *history);
const FrameRecord *history_find(const History *history, uint64_t serial);
const FrameRecord *history_of_cycle(const History *history, int64_t cycle);
const FrameRecord *history_at(const History *history, int64_t time_ps); /* The last to start by then. */

/* Whether the time lies among the record's cycles, or between them and the record that follows at once. */
bool history_covers(const History *history, const FrameRecord *record, int64_t time_ps);

/* The mean time of up to `count` cycles that end at this time, or 0 if they are not known. */
double history_period_ps(const History *history, int64_t time_ps, int64_t count);
