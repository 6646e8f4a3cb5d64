#include "analysis/mode/bounds.h"

/* How far a frequency or a time keeps from a limit that it may not equal, as a share of it. */
#define EXCLUSIVE_MARGIN 1e-3

static const Range anything = {-INFINITY, INFINITY};

bool rule_is_heeded(const Rule *rule, Heed heed) {
    return !rule->only_warns || heed == HEED_ALL_WARNINGS ||
           (heed == HEED_COUNT_WARNINGS && unit_is_raster_count(rule->unit));
}

/* An upper limit keeps its origin. */
static Range range_of(const Rule *rule) {
    const Limit min = rule->min;
    const Limit max = rule->max;
    if (unit_is_raster_count(rule->unit))
        return (Range){min.exclusive ? floor(min.value) + 1 : ceil(min.value),
                       max.exclusive ? ceil(max.value) - 1 : floor(max.value)};
    return (Range){min.value * (1 + min.exclusive * EXCLUSIVE_MARGIN),
                   max.value * (1 - max.exclusive * EXCLUSIVE_MARGIN)};
}

/* The field that the quantity is on this panel, or NULL. */
static Range *field_of(Bounds *bounds, const Panel *panel, Quantity quantity) {
    const bool from_sync_end = panel->placement.line_starts_at_sync_end;
    Range *const fields[QUANTITY_COUNT] = {
        [CLOCK_FREQUENCY] = &bounds->clock_hz,
        [H_PERIOD] = &bounds->h.total,
        [H_PERIOD_TIME] = &bounds->line_ps,
        [H_SYNC_WIDTH] = &bounds->h.sync,
        [H_BACK_PORCH] = &bounds->h.start,
        [H_BACK_PORCH_AFTER_SYNC] = &bounds->h.back_porch,
        [H_FRONT_PORCH] = &bounds->h.front_porch,
        [H_ENABLE_START] = from_sync_end ? &bounds->h.back_porch : &bounds->h.start,
        [V_PERIOD] = &bounds->v.total,
        [V_REFRESH] = &bounds->refresh_hz,
        [V_SYNC_WIDTH] = &bounds->v.sync,
        [V_SYNC_PHASE] = from_sync_end ? &bounds->h.sync : NULL,
        [V_BACK_PORCH] = &bounds->v.start,
        [V_BACK_PORCH_AFTER_SYNC] = &bounds->v.back_porch,
        [V_FRONT_PORCH] = &bounds->v.front_porch,
        [V_START] = &bounds->v.start,
    };
    return fields[quantity];
}

static void add_rule(Bounds *bounds, const Panel *panel, const Rule *rule) {
    Range range = range_of(rule);
    Range *field = field_of(bounds, panel, rule->quantity);
    if (rule->quantity == CLOCK_PERIOD) {
        field = &bounds->clock_hz;
        range = (Range){PS_PER_SECOND / range.high, PS_PER_SECOND / fmax(range.low, 1)};
    }
    if (rule->max.origin == FROM_LINE_PERIOD) {
        field = &bounds->h.total;
        range = (Range){bounds->h.active - range.high, INFINITY};
    }
    if (rule->max.origin == FROM_LINE_WITHOUT_SYNC && field) {
        bounds->h.sync_spare = fmax(bounds->h.sync_spare, -range.high);
        range.high = INFINITY;
    }
    if (field)
        *field = range_meet(*field, range);
}

static AxisBounds open_axis(unsigned active) {
    const Range porch = {0, MODE_TOTAL_LIMIT};
    return (AxisBounds){(int)active, porch, porch, {1, MODE_TOTAL_LIMIT}, porch, anything, -INFINITY};
}

static void narrow_axis(AxisBounds *axis) {
    axis->start = range_meet(
        axis->start, (Range){axis->sync.low + axis->back_porch.low, axis->sync.high + axis->back_porch.high});
    axis->total = range_meet(axis->total, (Range){axis->active + axis->start.low + axis->front_porch.low,
                                                  axis->active + axis->start.high + axis->front_porch.high});
}

Bounds bounds_of(const Panel *panel, Heed heed) {
    const Range positive = {0, INFINITY};
    Bounds bounds = {{1, PS_PER_SECOND},
                     positive,
                     positive,
                     open_axis(panel_line_clocks(panel)),
                     open_axis(panel->height)};
    for (const Rule *rule = panel->rules; rule < panel->rules + panel->rule_count; rule++) {
        if (rule_is_heeded(rule, heed))
            add_rule(&bounds, panel, rule);
    }
    if (placement_kind(&panel->placement) == ON_FIXED)
        bounds.v.start =
            range_meet(bounds.v.start, (Range){panel->placement.first_line, panel->placement.first_line});
    /* A longer pause in DE would start a frame. */
    if (panel->placement.type == PLACED_BY_DE_ONLY)
        bounds.h.total.high =
            fmin(bounds.h.total.high, (double)(bounds.h.active + panel->longest_line_clocks));
    narrow_axis(&bounds.h);
    narrow_axis(&bounds.v);
    return bounds;
}

void bounds_keep_margin(Bounds *bounds, double margin) {
    Range *const ranges[] = {&bounds->clock_hz, &bounds->line_ps, &bounds->refresh_hz};
    for (size_t i = 0; i < COUNT_OF(ranges); i++) {
        const Range inner = {ranges[i]->low * (1 + margin), ranges[i]->high * (1 - margin)};
        if (!range_is_empty(inner))
            *ranges[i] = inner;
    }
}

/* The front porch gives way first and the sync last. */
static bool share(const AxisBounds *bounds, int total, const Axis *wanted, Axis *axis) {
    const int blank = total - bounds->active;
    const Range start =
        range_meet(bounds->start, (Range){blank - bounds->front_porch.high, blank - bounds->front_porch.low});
    Range syncs = range_meet(
        bounds->sync, (Range){start.low - bounds->back_porch.high, start.high - bounds->back_porch.low});
    syncs.high = fmin(syncs.high, floor((total - bounds->sync_spare) / 2));
    if (range_is_empty(start) || range_is_empty(syncs) || range_is_empty(bounds->back_porch) ||
        range_is_empty(bounds->front_porch))
        return false;
    const int sync = (int)range_clamp(syncs, wanted->sync);
    const int back_porch = (int)range_clamp(
        range_meet(bounds->back_porch, (Range){start.low - sync, start.high - sync}), wanted->back_porch);
    *axis = (Axis){bounds->active, blank - sync - back_porch, sync, back_porch};
    return true;
}

/* Many display controllers cannot make a porch of 0, so none is brought to that without need. */
bool bounds_share(const AxisBounds *bounds, int total, const Axis *wanted, Axis *axis) {
    AxisBounds with_porches = *bounds;
    with_porches.front_porch.low = fmax(bounds->front_porch.low, wanted->front_porch != 0);
    with_porches.back_porch.low = fmax(bounds->back_porch.low, wanted->back_porch != 0);
    return share(&with_porches, total, wanted, axis) || share(bounds, total, wanted, axis);
}
