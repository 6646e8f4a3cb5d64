#include "inspect/history.h"

#include <string.h>

/* Violations of one rule become one flaw if they are at most this many cycles apart. */
#define FLAW_GAP_CYCLES 2.5

void history_init(History *history, const Panel *panel, size_t size_limit) {
    history->panel = panel;
    history->capacity = MIN(MAX(size_limit / sweep_size(panel), FEWEST_SWEEPS), MOST_SWEEPS);
}

void history_free(History *history) {
    for (size_t i = 0; i < history->count; i++)
        sweep_free(&history->items[i].sweep);
    history->count = 0;
}

static Sweep *newest(History *history) {
    return history->count > 0 ? &history->items[history->count - 1].sweep : NULL;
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

/* A run's violations come before the run itself, so those of a sweep's first run went to the sweep before. */
static void take_over_flaws(Sweep *sweep, Sweep *before, int64_t start_ps) {
    size_t kept = 0;
    for (const Flaw *flaw = before->flaws; flaw < before->flaws + before->flaw_count; flaw++) {
        if (flaw->place.frame == sweep->index && flaw->from_ps >= start_ps)
            sweep->flaws[sweep->flaw_count++] = *flaw;
        else
            before->flaws[kept++] = *flaw;
    }
    before->flaw_count = kept;
}

static Sweep *begin_sweep(History *history, const Run *run) {
    const uint64_t serial = history->count > 0 ? newest(history)->serial + 1 : 1;
    Error ignored;
    if (history->count == history->capacity) {
        reuse_oldest(history);
    } else if (sweep_init(&history->items[history->count].sweep, history->panel, true, &ignored)) {
        history->count++;
    } else {
        sweep_free(&history->items[history->count].sweep);
        history->out_of_memory = true;
        return NULL;
    }
    sweep_begin(newest(history), serial, run->place.frame);
    if (history->count > 1)
        take_over_flaws(newest(history), &history->items[history->count - 2].sweep,
                        cycle_time_ps(run->batch, run->first));
    return newest(history);
}

/* With no frame start to go by, a new sweep begins with each new picture and after each break. */
static bool belongs(const Sweep *sweep, const Run *run, int32_t column) {
    return sweep && sweep->index == run->place.frame &&
           !(run->first == 0 && run->batch->break_before != BREAK_NONE && sweep->index == NO_INDEX) &&
           !(sweep->index == NO_INDEX && sweep->picture_is_final && column != NO_INDEX);
}

void history_add_run(History *history, const Run *run, int32_t column) {
    Run rest = *run;
    Sweep *sweep = belongs(newest(history), run, column) ? newest(history) : NULL;
    while (rest.first < rest.end && !history->out_of_memory) {
        sweep = sweep ? sweep : begin_sweep(history, &rest);
        const size_t added = sweep ? sweep_add_run(sweep, &rest, column) : 0;
        rest.first += added;
        column += column == NO_INDEX ? 0 : (int32_t)added;
        sweep = NULL;
    }
}

void history_add_picture(History *history, const Frame *frame, bool is_final) {
    Sweep *sweep = newest(history);
    if (!sweep || sweep->picture_is_final || sweep->index != frame->index)
        return;
    sweep_update_picture(sweep, frame);
    sweep->picture_is_final = is_final;
    if (is_final && frame->whole && !history->has_whole_frame) {
        history->has_whole_frame = true;
        history_pin(history, sweep);
    }
}

static double mean_period_ps(const Sweep *sweep) {
    const int64_t cycles = sweep_end_cycle(sweep) - sweep->spans->first_cycle;
    return (double)(sweep_last_ps(sweep) - sweep_start_ps(sweep)) / (double)MAX(cycles - 1, 1);
}

void history_add_flaw(History *history, const Violation *entry, const Measurement *occurrence) {
    Sweep *sweep = newest(history);
    if (!sweep)
        return;
    const int64_t time_ps = occurrence->time_ps;
    size_t *last = &history->last_flaws[entry->rule - history->panel->rules];
    Flaw *flaw = &sweep->flaws[*last];
    if (*last < sweep->flaw_count && flaw->rule == entry->rule &&
        flaw->place.frame == occurrence->place.frame && time_ps >= flaw->to_ps &&
        (double)(time_ps - flaw->to_ps) <= FLAW_GAP_CYCLES * mean_period_ps(sweep)) {
        flaw->to_ps = time_ps;
    } else if (sweep->flaw_count < FLAW_LIMIT) {
        *last = sweep->flaw_count++;
        sweep->flaws[*last] = (Flaw){time_ps, time_ps, entry->rule, occurrence->place, entry->status};
    }
}

void history_pin(History *history, const Sweep *sweep) {
    for (Kept *kept = history->items; kept < history->items + history->count; kept++) {
        if (&kept->sweep == sweep && !kept->pinned && history->pinned_count < history->capacity / 2) {
            kept->pinned = true;
            history->pinned_count++;
        }
    }
}

const Sweep *history_newest(const History *history) {
    return history->count > 0 ? &history->items[history->count - 1].sweep : NULL;
}

const Sweep *history_find(const History *history, uint64_t serial) {
    for (size_t i = history->count; i-- > 0;) {
        if (history->items[i].sweep.serial == serial)
            return &history->items[i].sweep;
    }
    return NULL;
}

const Sweep *history_of_cycle(const History *history, int64_t cycle) {
    for (size_t i = history->count; i-- > 0;) {
        if (sweep_has_cycle(&history->items[i].sweep, cycle))
            return &history->items[i].sweep;
    }
    return NULL;
}

const Sweep *history_at(const History *history, int64_t time_ps) {
    for (size_t i = history->count; i-- > 0;) {
        if (sweep_start_ps(&history->items[i].sweep) <= time_ps)
            return &history->items[i].sweep;
    }
    return NULL;
}

bool history_covers(const History *history, const Sweep *sweep, int64_t time_ps) {
    const Sweep *next = history_find(history, sweep->serial + 1);
    const int64_t last_ps = sweep_last_ps(sweep);
    const bool follows = next && sweep_start_ps(next) - last_ps <= CLOCK_STOP_PS;
    const int64_t end_ps = follows ? sweep_start_ps(next) - 1 : last_ps + llround(mean_period_ps(sweep));
    return time_ps >= sweep_start_ps(sweep) && time_ps <= end_ps;
}

double history_period_ps(const History *history, int64_t time_ps, int64_t count) {
    const Sweep *sweep = history_at(history, time_ps);
    if (!sweep)
        return 0;
    const int64_t last = sweep_cycle_at(sweep, time_ps);
    const Sweep *earlier = count > 0 ? history_of_cycle(history, last - count) : NULL;
    if (!earlier)
        return mean_period_ps(sweep);
    return (double)(sweep_time_of(sweep, last) - sweep_time_of(earlier, last - count)) / (double)count;
}
