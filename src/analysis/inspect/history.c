#include "analysis/inspect/history.h"

#include <string.h>

/* Violations of one rule become one flaw if they are at most this many cycles apart. */
#define FLAW_GAP_CYCLES 2.5

void history_init(History *history, const Panel *panel, size_t size_limit) {
    history->panel = panel;
    history->capacity = MIN(MAX(size_limit / record_size(panel), FEWEST_RECORDS), MOST_RECORDS);
}

void history_free(History *history) {
    for (size_t i = 0; i < history->count; i++)
        record_free(&history->items[i].record);
    history->count = 0;
}

static FrameRecord *newest(History *history) {
    return history->count > 0 ? &history->items[history->count - 1].record : NULL;
}

static void reuse_oldest(History *history) {
    size_t oldest = 0;
    while (history->items[oldest].pinned)
        oldest++;
    const Kept reused = history->items[oldest];
    memmove(&history->items[oldest], &history->items[oldest + 1],
            (history->count - oldest - 1) * sizeof reused);
    history->items[history->count - 1] = reused;
}

/* A run's violations come before the run itself, so those of a record's first run went to the one before. */
static void take_over_flaws(FrameRecord *record, FrameRecord *before, int64_t start_ps) {
    size_t kept = 0;
    for (const Flaw *flaw = before->flaws; flaw < before->flaws + before->flaw_count; flaw++) {
        if (flaw->place.frame == record->index && flaw->from_ps >= start_ps)
            record->flaws[record->flaw_count++] = *flaw;
        else
            before->flaws[kept++] = *flaw;
    }
    before->flaw_count = kept;
}

static FrameRecord *begin_record(History *history, const Run *run) {
    const uint64_t serial = history->count > 0 ? newest(history)->serial + 1 : 1;
    Error ignored;
    if (history->count == history->capacity) {
        reuse_oldest(history);
    } else if (record_init(&history->items[history->count].record, history->panel, true, &ignored)) {
        history->count++;
    } else {
        record_free(&history->items[history->count].record);
        history->out_of_memory = true;
        return NULL;
    }
    record_begin(newest(history), serial, run->place.frame);
    if (history->count > 1)
        take_over_flaws(newest(history), &history->items[history->count - 2].record,
                        cycle_time_ps(run->batch, run->first));
    return newest(history);
}

/* With no frame start to go by, a new record begins with each new picture and after each break. */
static bool belongs(const FrameRecord *record, const Run *run, int32_t column) {
    return record && record->index == run->place.frame &&
           !(run->first == 0 && run->batch->break_before != BREAK_NONE && record->index == NO_INDEX) &&
           !(record->index == NO_INDEX && record->picture_is_final && column != NO_INDEX);
}

void history_add_run(History *history, const Run *run, int32_t column) {
    Run rest = *run;
    FrameRecord *record = belongs(newest(history), run, column) ? newest(history) : NULL;
    while (rest.first < rest.end && !history->out_of_memory) {
        record = record ? record : begin_record(history, &rest);
        const size_t added = record ? record_add_run(record, &rest, column) : 0;
        rest.first += added;
        column += column == NO_INDEX ? 0 : (int32_t)added;
        record = NULL;
    }
}

void history_add_picture(History *history, const Frame *frame, bool is_final) {
    FrameRecord *record = newest(history);
    if (!record || record->picture_is_final || record->index != frame->index)
        return;
    record_update_picture(record, frame);
    record->picture_is_final = is_final;
    if (is_final && frame->whole && !history->has_whole_frame) {
        history->has_whole_frame = true;
        history_pin(history, record);
    }
}

static double mean_period_ps(const FrameRecord *record) {
    const int64_t cycles = record_end_cycle(record) - record->spans->first_cycle;
    return (double)(record_last_ps(record) - record_start_ps(record)) / (double)MAX(cycles - 1, 1);
}

void history_add_flaw(History *history, const Violation *entry, const Measurement *occurrence) {
    FrameRecord *record = newest(history);
    if (!record)
        return;
    const int64_t time_ps = occurrence->time_ps;
    size_t *last = &history->last_flaws[entry->rule - history->panel->rules];
    Flaw *flaw = &record->flaws[*last];
    if (*last < record->flaw_count && flaw->rule == entry->rule &&
        flaw->place.frame == occurrence->place.frame && time_ps >= flaw->to_ps &&
        (double)(time_ps - flaw->to_ps) <= FLAW_GAP_CYCLES * mean_period_ps(record)) {
        flaw->to_ps = time_ps;
    } else if (record->flaw_count < FLAW_LIMIT) {
        *last = record->flaw_count++;
        record->flaws[*last] = (Flaw){time_ps, time_ps, entry->rule, occurrence->place, entry->status};
    }
}

void history_pin(History *history, const FrameRecord *record) {
    for (Kept *kept = history->items; kept < history->items + history->count; kept++) {
        if (&kept->record == record && !kept->pinned && history->pinned_count < history->capacity / 2) {
            kept->pinned = true;
            history->pinned_count++;
        }
    }
}

const FrameRecord *history_newest(const History *history) {
    return history->count > 0 ? &history->items[history->count - 1].record : NULL;
}

const FrameRecord *history_find(const History *history, uint64_t serial) {
    for (size_t i = history->count; i-- > 0;) {
        if (history->items[i].record.serial == serial)
            return &history->items[i].record;
    }
    return NULL;
}

const FrameRecord *history_of_cycle(const History *history, int64_t cycle) {
    for (size_t i = history->count; i-- > 0;) {
        if (record_has_cycle(&history->items[i].record, cycle))
            return &history->items[i].record;
    }
    return NULL;
}

const FrameRecord *history_at(const History *history, int64_t time_ps) {
    for (size_t i = history->count; i-- > 0;) {
        if (record_start_ps(&history->items[i].record) <= time_ps)
            return &history->items[i].record;
    }
    return NULL;
}

bool history_covers(const History *history, const FrameRecord *record, int64_t time_ps) {
    const FrameRecord *next = history_find(history, record->serial + 1);
    const int64_t last_ps = record_last_ps(record);
    const bool follows = next && record_start_ps(next) - last_ps <= CLOCK_STOP_PS;
    const int64_t end_ps = follows ? record_start_ps(next) - 1 : last_ps + llround(mean_period_ps(record));
    return time_ps >= record_start_ps(record) && time_ps <= end_ps;
}

double history_period_ps(const History *history, int64_t time_ps, int64_t count) {
    const FrameRecord *record = history_at(history, time_ps);
    if (!record)
        return 0;
    const int64_t last = record_cycle_at(record, time_ps);
    const FrameRecord *earlier = count > 0 ? history_of_cycle(history, last - count) : NULL;
    if (!earlier)
        return mean_period_ps(record);
    return (double)(record_time_of(record, last) - record_time_of(earlier, last - count)) / (double)count;
}
