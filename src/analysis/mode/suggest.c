/* The modes that a panel's figures describe, made legal as a whole. */
#include "analysis/mode/search.h"

#define USUAL_REFRESH_HZ 60

typedef enum { TYPICAL, SMALLEST, LARGEST } Corner;

/* NaN if the panel file has no such figure. */
static double figure(const Panel *panel, Quantity quantity, Corner corner) {
    double typical = NAN;
    double limit = NAN;
    for (const Rule *rule = panel->rules; rule < panel->rules + panel->rule_count; rule++) {
        if (rule->quantity != quantity)
            continue;
        if (isnan(typical))
            typical = rule->min.value == rule->max.value ? rule->min.value : rule->typical;
        if (corner == SMALLEST && isfinite(rule->min.value))
            limit = fmax(limit, rule->min.value);
        if (corner == LARGEST && isfinite(rule->max.value) && rule->max.origin == FROM_ZERO)
            limit = fmin(limit, rule->max.value);
    }
    return isnan(limit) ? typical : limit;
}

static double either(double value, double otherwise) {
    return isnan(value) ? otherwise : value;
}

/* An axis as far as the panel file gives it. */
typedef struct {
    double total;
    double front_porch;
    double sync;
    double back_porch;
    double start;
} Figures;

static int to_count(double value) {
    return (int)lround(fmin(fmax(value, 0), MODE_TOTAL_LIMIT));
}

/* What is not given gets a share of the blanking that is left, in about the proportions of VESA's modes. */
static Axis complete_axis(const AxisBounds *bounds, Figures given) {
    const double known_start = either(given.start, given.sync + given.back_porch);
    const double total = either(given.total, bounds->active + known_start + given.front_porch);
    const double blank = range_clamp(bounds->total, either(total, bounds->active * 1.2 + 4)) - bounds->active;
    const double start = either(known_start, blank - given.front_porch);
    const double sync = either(
        given.sync, either(start - given.back_porch, range_clamp(bounds->sync, either(start, blank) / 4)));
    const double back_porch = either(given.back_porch, either(start - sync, (blank - sync) * 3 / 4));
    Axis axis = {bounds->active, 1, to_count(sync), to_count(back_porch)};
    bounds_share(bounds, to_count(bounds->active + blank), &(Axis){0, 1, axis.sync, axis.back_porch}, &axis);
    return axis;
}

static Mode described_mode(const Panel *panel, Corner corner) {
    const Bounds bounds = bounds_of(panel, HEED_NO_WARNINGS);
    const bool from_sync_end = panel->placement.line_starts_at_sync_end;
    const bool fixed = panel->placement.type == PLACED_FIXED;
    const double enable_start = figure(panel, H_ENABLE_START, corner);
    const Figures h = {figure(panel, H_PERIOD, corner), figure(panel, H_FRONT_PORCH, corner),
                       figure(panel, H_SYNC_WIDTH, corner),
                       from_sync_end ? enable_start : figure(panel, H_BACK_PORCH_AFTER_SYNC, corner),
                       fixed && !from_sync_end ? enable_start : figure(panel, H_BACK_PORCH, corner)};
    const Figures v = {figure(panel, V_PERIOD, corner), figure(panel, V_FRONT_PORCH, corner),
                       figure(panel, V_SYNC_WIDTH, corner), figure(panel, V_BACK_PORCH_AFTER_SYNC, corner),
                       fixed ? panel->placement.first_line : figure(panel, V_BACK_PORCH, corner)};
    Mode mode = {0, complete_axis(&bounds.h, h), complete_axis(&bounds.v, v)};
    const double refresh_hz = either(figure(panel, V_REFRESH, corner), USUAL_REFRESH_HZ);
    const double by_refresh_hz = ceil(refresh_hz * axis_total(&mode.h) * axis_total(&mode.v) / 1000) * 1000;
    const double by_period_hz = round(PS_PER_SECOND / figure(panel, CLOCK_PERIOD, TYPICAL));
    mode.clock_hz =
        fmax(either(figure(panel, CLOCK_FREQUENCY, corner), either(by_period_hz, by_refresh_hz)), 1);
    return mode;
}

static bool fail_without_mode(const Panel *panel, Error *error) {
    const Mode typical = described_mode(panel, TYPICAL);
    const Rule *broken[RULE_LIMIT];
    const size_t count = mode_broken_rules(panel, &typical, broken);
    return FAIL(error, "no mode meets all the timing rules of %s together%s%s", panel->name,
                count ? "; its typical figures break " : "", count ? broken[0]->id : "");
}

static bool leaves_known_good(const Panel *panel, const Mode *mode) {
    const Rule *broken[RULE_LIMIT];
    bool leaves = false;
    for (size_t i = mode_broken_rules(panel, mode, broken); i-- > 0;)
        leaves |= broken[i]->is_known_good;
    return leaves;
}

bool mode_nearest(const Panel *panel, const Mode *wanted, Mode *mode, Error *error) {
    Mode aim = *wanted; /* It may be `mode`. */
    const Rule *clock = panel_rule_on(panel, CLOCK_FREQUENCY);
    const bool has_clock = !isnan(aim.clock_hz);
    aim.clock_hz = has_clock ? aim.clock_hz : described_mode(panel, TYPICAL).clock_hz;
    const Clearance clearance = mode_broken_rules(panel, &aim, NULL) > 0 ? CLEAR_OF_LIMITS : UP_TO_LIMITS;
    if (has_clock && search_with_clock(panel, &aim, clearance, mode) && !leaves_known_good(panel, mode))
        return true;
    if (clock && clock->is_known_good && !isnan(clock->typical))
        aim.clock_hz = clock->typical;
    return search_any_clock(panel, &aim, clearance, mode) || fail_without_mode(panel, error);
}

static bool corner_mode(const Panel *panel, Corner corner, Mode *mode, Error *error) {
    const Mode described = described_mode(panel, corner);
    return search_any_clock(panel, &described, UP_TO_LIMITS, mode) || fail_without_mode(panel, error);
}

bool mode_typical(const Panel *panel, Mode *mode, Error *error) {
    return corner_mode(panel, TYPICAL, mode, error);
}

bool mode_smallest(const Panel *panel, Mode *mode, Error *error) {
    return corner_mode(panel, SMALLEST, mode, error);
}

bool mode_largest(const Panel *panel, Mode *mode, Error *error) {
    return corner_mode(panel, LARGEST, mode, error);
}

bool mode_for_clock(const Panel *panel, double clock_hz, Mode *mode, Error *error) {
    Mode wanted;
    if (!mode_typical(panel, &wanted, error))
        return false;
    wanted.clock_hz = clock_hz;
    if (search_with_clock(panel, &wanted, CLEAR_OF_LIMITS, mode))
        return true;
    const Range legal_hz = search_clock_range(panel);
    const Range whole_khz = {ceil(legal_hz.low / 1000) * 1000, floor(legal_hz.high / 1000) * 1000};
    const Range shown = range_is_empty(whole_khz) ? legal_hz : whole_khz;
    Mode nearest = wanted;
    if (clock_hz > shown.low && clock_hz < shown.high &&
        search_any_clock(panel, &wanted, UP_TO_LIMITS, &nearest))
        return FAIL(error, "%s has no legal mode at %s, in a gap of its range %s; %s works", panel->name,
                    label_value(clock_hz, UNIT_HERTZ).text,
                    label_range(shown.low, shown.high, UNIT_HERTZ).text,
                    label_value(nearest.clock_hz, UNIT_HERTZ).text);
    return FAIL(error, "%s has no legal mode at %s; the clocks that work are %s", panel->name,
                label_value(clock_hz, UNIT_HERTZ).text, label_range(shown.low, shown.high, UNIT_HERTZ).text);
}
