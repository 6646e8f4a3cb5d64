/* Every line length is tried. For each, the frame lengths and clocks that remain are ranges. */
#include "analysis/mode/search.h"

#include <stdlib.h>

/* What a change of the clock costs, beside a change of the counts by the same share. */
#define CLOCK_WEIGHT 0.01

/* Keeps a value that equals its limit from being lost to rounding. */
#define ROUNDING 1e-13

/* A real PLL misses its frequency a little. The first of these that leaves a mode is kept in hand. */
static const double margins[] = {0.01, 0.005, 0.002, 0};

typedef struct {
    const Panel *panel;
    Heed heed;
    Bounds bounds;
    Mode wanted;
    int best_lines; /* The frame length that is best when nothing else binds it. */
} Search;

static double axis_distance(const Axis *wanted, const Axis *axis) {
    const int change = abs(axis->front_porch - wanted->front_porch) + abs(axis->sync - wanted->sync) +
                       abs(axis->back_porch - wanted->back_porch);
    /* Of two equal changes, the one that keeps the total nearer also keeps the refresh rate. */
    return (change + abs(axis_total(axis) - axis_total(wanted)) * 1e-3) / axis->active;
}

/* No axis of this total, or of a larger one, is nearer than this. */
static double least_distance_from(const AxisBounds *bounds, const Axis *wanted, int total) {
    return (double)(total - bounds->active - (axis_total(wanted) - wanted->active)) / bounds->active;
}

static int least_total(const AxisBounds *bounds) {
    return (int)fmin(bounds->total.low, MODE_TOTAL_LIMIT + 1);
}

static int best_total(const AxisBounds *bounds, const Axis *wanted) {
    int best = 0;
    double least = INFINITY;
    for (int total = least_total(bounds);
         total <= bounds->total.high && least_distance_from(bounds, wanted, total) < least; total++) {
        Axis axis;
        if (bounds_share(bounds, total, wanted, &axis) && axis_distance(wanted, &axis) < least) {
            least = axis_distance(wanted, &axis);
            best = total;
        }
    }
    return best;
}

static Range widened(double low, double high) {
    return (Range){low * (1 - ROUNDING), high * (1 + ROUNDING)};
}

static Range clocks_for_line(const Bounds *bounds, int line_clocks) {
    const double scale = line_clocks * PS_PER_SECOND;
    return range_meet(bounds->clock_hz, widened(scale / bounds->line_ps.high, scale / bounds->line_ps.low));
}

static Range clocks_for_frame(const Bounds *bounds, int line_clocks, Range lines) {
    return range_meet(clocks_for_line(bounds, line_clocks),
                      widened(bounds->refresh_hz.low * line_clocks * lines.low,
                              bounds->refresh_hz.high * line_clocks * lines.high));
}

static Range lines_for(const Panel *panel, const Bounds *bounds, int line_clocks) {
    const Range clock_hz = clocks_for_line(bounds, line_clocks);
    const Range by_refresh = widened(clock_hz.low / line_clocks / bounds->refresh_hz.high,
                                     clock_hz.high / line_clocks / bounds->refresh_hz.low);
    Range lines = range_meet(bounds->v.total, (Range){ceil(by_refresh.low), floor(by_refresh.high)});
    if (panel->placement.type == PLACED_BY_DE_ONLY) {
        const int64_t pause_lines = (panel->longest_line_clocks + bounds->h.active) / line_clocks;
        lines.low = fmax(lines.low, (double)(bounds->v.active + pause_lines));
    }
    if (panel_rule_on(panel, SIGNAL_STUCK))
        lines.high = fmin(lines.high, floor((double)panel->longest_frame_clocks / line_clocks));
    return range_is_empty(clock_hz) ? (Range){1, 0} : lines;
}

/* A clock that has to move goes to whole kilohertz if it can, since modelines and DRM hold no more. */
static double choose_clock(Range legal_hz, double wanted_hz) {
    static const double steps_hz[] = {1000, 1};
    for (size_t i = 0; i < COUNT_OF(steps_hz) && range_clamp(legal_hz, wanted_hz) != wanted_hz; i++) {
        const Range steps = {ceil(legal_hz.low / steps_hz[i]), floor(legal_hz.high / steps_hz[i])};
        if (!range_is_empty(steps))
            return range_clamp(steps, round(wanted_hz / steps_hz[i])) * steps_hz[i];
    }
    return range_clamp(legal_hz, wanted_hz);
}

static bool mode_with_line(const Search *search, int line_clocks, Mode *mode) {
    const Bounds *bounds = &search->bounds;
    const Range legal_lines = lines_for(search->panel, bounds, line_clocks);
    if (range_is_empty(legal_lines))
        return false;
    const double lines = range_clamp(legal_lines, search->best_lines);
    mode->clock_hz =
        choose_clock(clocks_for_frame(bounds, line_clocks, (Range){lines, lines}), search->wanted.clock_hz);
    return bounds_share(&bounds->h, line_clocks, &search->wanted.h, &mode->h) &&
           bounds_share(&bounds->v, (int)lines, &search->wanted.v, &mode->v);
}

static bool is_legal(const Search *search, const Mode *mode) {
    const Rule *broken[RULE_LIMIT];
    for (size_t i = mode_broken_rules(search->panel, mode, broken); i-- > 0;) {
        if (rule_is_heeded(broken[i], search->heed))
            return false;
    }
    return true;
}

static bool search_heeding(const Panel *panel, Heed heed, double margin, bool keeps_clock, const Mode *wanted,
                           Mode *best) {
    Search search = {panel, heed, bounds_of(panel, heed), *wanted, 0};
    Range *clock_hz = &search.bounds.clock_hz;
    const Range kept_hz =
        range_meet(widened(clock_hz->low, clock_hz->high), (Range){wanted->clock_hz, wanted->clock_hz});
    bounds_keep_margin(&search.bounds, margin);
    *clock_hz = keeps_clock ? kept_hz : widened(clock_hz->low, clock_hz->high);
    if (range_is_empty(*clock_hz))
        return false;
    search.best_lines = best_total(&search.bounds.v, &wanted->v);
    double least = INFINITY;
    for (int clocks = least_total(&search.bounds.h);
         clocks <= search.bounds.h.total.high &&
         least_distance_from(&search.bounds.h, &wanted->h, clocks) < least;
         clocks++) {
        Mode mode;
        if (!mode_with_line(&search, clocks, &mode))
            continue;
        const double distance = axis_distance(&wanted->h, &mode.h) + axis_distance(&wanted->v, &mode.v) +
                                CLOCK_WEIGHT * fabs(log(mode.clock_hz / wanted->clock_hz));
        if (distance < least && is_legal(&search, &mode)) {
            least = distance;
            *best = mode;
        }
    }
    return isfinite(least);
}

static bool search_within(const Panel *panel, bool keeps_clock, const Mode *wanted, Clearance clearance,
                          Mode *mode) {
    const Mode original = *wanted; /* It may be `mode`. */
    for (Heed heed = HEED_ALL_WARNINGS; heed < HEED_COUNT; heed++) {
        for (size_t i = clearance == CLEAR_OF_LIMITS ? 0 : COUNT_OF(margins) - 1; i < COUNT_OF(margins);
             i++) {
            if (search_heeding(panel, heed, margins[i], keeps_clock, &original, mode))
                return true;
        }
    }
    return false;
}

bool search_with_clock(const Panel *panel, const Mode *wanted, Clearance clearance, Mode *mode) {
    return search_within(panel, true, wanted, clearance, mode);
}

bool search_any_clock(const Panel *panel, const Mode *wanted, Clearance clearance, Mode *mode) {
    return search_within(panel, false, wanted, clearance, mode);
}

Range search_clock_range(const Panel *panel) {
    const Bounds bounds = bounds_of(panel, HEED_NO_WARNINGS);
    Range all = {INFINITY, 0};
    for (int clocks = least_total(&bounds.h); clocks <= bounds.h.total.high; clocks++) {
        const Range lines = lines_for(panel, &bounds, clocks);
        const Range clock_hz = clocks_for_frame(&bounds, clocks, lines);
        if (!range_is_empty(lines))
            all = (Range){fmin(all.low, clock_hz.low), fmax(all.high, clock_hz.high)};
    }
    return all;
}
