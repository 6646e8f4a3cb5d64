#include "harness/stimulus/timing.h"

#include "pipeline/link/wander.h"
#include "pipeline/power/volts.h"

#define USUAL_SWING_VOLTS 0.35
#define USUAL_COMMON_VOLTS 1.2
#define USUAL_EDGE_PS 1000
#define USUAL_SPREAD_PERCENT 1
#define USUAL_SPREAD_HZ 1e5

typedef struct {
    Quantity quantity;
    unsigned group;
    bool is_setup;
} PinQuantity;

static const PinQuantity pin_quantities[] = {
    {DATA_SETUP, PIN_GROUP_DATA, true},
    {DATA_HOLD, PIN_GROUP_DATA, false},
    {HSYNC_SETUP, HSYNC, true},
    {HSYNC_HOLD, HSYNC, false},
    {HSYNC_PHASE, HSYNC, true},
    {VSYNC_SETUP, VSYNC, true},
    {VSYNC_HOLD, VSYNC, false},
    {DE_SETUP, DE, true},
    {DE_HOLD, DE, false},
    {DE_START_SETUP, DE, true},
};

static const PinQuantity *pin_quantity(Quantity quantity) {
    for (size_t i = 0; i < COUNT_OF(pin_quantities); i++) {
        if (pin_quantities[i].quantity == quantity)
            return &pin_quantities[i];
    }
    return NULL;
}

/* `usual` if the rule allows it; otherwise the middle of what it does allow. */
static double allowed(const Panel *panel, Quantity quantity, double usual) {
    const Rule *rule = panel_rule_on(panel, quantity);
    if (!rule || (usual > rule->min.value && usual < rule->max.value))
        return usual;
    return isfinite(rule->max.value) ? (fmax(rule->min.value, 0) + rule->max.value) / 2
                                     : rule->min.value * 1.1;
}

/* Half-way through the cycle, unless the group's setup and hold times leave only another part. */
static double change_share(const Panel *panel, unsigned group, double cycle_ps) {
    double earliest = 0;
    double latest = cycle_ps;
    for (const Rule *rule = panel->rules; rule < panel->rules + panel->rule_count; rule++) {
        const PinQuantity *pin = pin_quantity(rule->quantity);
        if (!pin || pin->group != group)
            continue;
        const double max = rule->max.value + (rule->max.origin == FROM_ZERO ? 0 : cycle_ps);
        earliest = fmax(earliest, pin->is_setup ? cycle_ps - max : rule->min.value);
        latest = fmin(latest, pin->is_setup ? cycle_ps - rule->min.value : max);
    }
    const bool half_serves = earliest < cycle_ps / 2 && cycle_ps / 2 < latest;
    return half_serves || earliest > latest ? 0.5 : (earliest + latest) / 2 / cycle_ps;
}

Timing timing_typical(const Panel *panel, const Mode *mode, bool serial) {
    Timing timing = {
        .mode = *mode,
        .high_share = serial ? 4.0 / SYMBOL_BITS : allowed(panel, CLOCK_DUTY, 50) / 100,
        .edge_ps = allowed(panel, CLOCK_EDGE_TIME, USUAL_EDGE_PS),
        .swing_volts = allowed(panel, LEVEL_LVDS_SWING, USUAL_SWING_VOLTS),
        .common_volts =
            allowed(panel, LVDS_COMMON_MODE, allowed(panel, LEVEL_LVDS_RANGE, USUAL_COMMON_VOLTS)),
    };
    for (unsigned group = 0; group < PIN_GROUP_COUNT; group++)
        timing.changes[group].value = change_share(panel, group, timing_cycle_ps(&timing));
    return timing;
}

/* Moves `field` by what `other` gives up, so that the total stays. */
static void trade(int *field, int *other, int step) {
    *field += step;
    *other -= step;
}

static void set_count(Timing *timing, const Panel *panel, Quantity quantity, double value) {
    Axis *axis = quantity < V_PERIOD ? &timing->mode.h : &timing->mode.v;
    const double distance = floor(value + 1e-9) - mode_value(panel, &timing->mode, quantity);
    const int step = (int)fmin(fmax(distance, -MODE_TOTAL_LIMIT), MODE_TOTAL_LIMIT);
    switch (quantity) {
    case H_PERIOD:
    case H_FRONT_PORCH:
    case V_PERIOD:
    case V_FRONT_PORCH:
        axis->front_porch += step;
        break;
    case H_ACTIVE:
    case H_ENABLE_WIDTH:
    case V_ACTIVE:
        trade(&axis->active, &axis->front_porch, step);
        break;
    case H_SYNC_WIDTH:
        trade(&axis->sync, panel->placement.line_starts_at_sync_end ? &axis->front_porch : &axis->back_porch,
              step);
        break;
    case V_SYNC_WIDTH:
        trade(&axis->sync, &axis->back_porch, step);
        timing->vsync_extra_clocks = (int)lround((value - floor(value + 1e-9)) * axis_total(&timing->mode.h));
        break;
    case V_SYNC_PHASE:
        timing->vsync_lead_clocks = step;
        break;
    default:
        trade(&axis->back_porch, &axis->front_porch, step);
    }
}

/* What is not set of it stays legal. */
static void set_spread(Timing *timing, const Panel *panel, Quantity quantity, double value) {
    if (timing->spread_share == 0) {
        timing->spread_share = allowed(panel, CLOCK_SSC_DEVIATION, USUAL_SPREAD_PERCENT) / 100;
        timing->spread_hz = allowed(panel, CLOCK_SSC_FREQUENCY, USUAL_SPREAD_HZ);
    }
    if (quantity == CLOCK_SSC_DEVIATION)
        timing->spread_share = value / 100;
    else
        timing->spread_hz = value;
}

void timing_set(Timing *timing, const Panel *panel, Quantity quantity, double value) {
    const PinQuantity *pin = pin_quantity(quantity);
    const Unit unit = quantity_info(quantity)->unit;
    timing->needs_data_edge |= quantity == DATA_SETUP || quantity == DATA_HOLD ||
                               (quantity >= LEVEL_LVDS_SWING && quantity <= LVDS_COMMON_MODE);
    timing->unknown_pixel |= quantity == SIGNAL_UNKNOWN;
    timing->unused_bit |= quantity == LVDS_UNUSED_BITS;
    if (pin)
        timing->changes[pin->group] = (PinChange){pin->is_setup ? AT_SETUP_PS : AT_HOLD_PS, value};
    else if (unit_is_raster_count(unit))
        set_count(timing, panel, quantity, value);
    else if (quantity == CLOCK_PERIOD || quantity == CLOCK_STOPPED)
        timing->odd_cycle_ps = fmax(value, 1);
    else if (quantity == CLOCK_DUTY || quantity == LVDS_CLOCK_PATTERN)
        timing->high_share = value / (quantity == CLOCK_DUTY ? 100 : SYMBOL_BITS);
    else if (quantity == CLOCK_HIGH_TIME || quantity == CLOCK_LOW_TIME)
        timing->high_share =
            (quantity == CLOCK_HIGH_TIME ? value : timing_cycle_ps(timing) - value) / timing_cycle_ps(timing);
    else if (quantity == CLOCK_JITTER)
        timing->odd_cycle_ps = timing_cycle_ps(timing) + value;
    else if (quantity == CLOCK_SSC_DEVIATION || quantity == CLOCK_SSC_FREQUENCY)
        set_spread(timing, panel, quantity, value);
    else if (quantity == LVDS_SKEW_TIME)
        timing->skew_bits = value * SYMBOL_BITS / timing_cycle_ps(timing);
    else if (quantity == LVDS_COMMON_MODE)
        timing->common_volts = value;
    else if (quantity == LVDS_SKEW)
        timing->skew_bits = value / 100;
    else if (quantity == CLOCK_EDGE_TIME)
        timing->edge_ps = value;
    else if (quantity == LEVEL_LVDS_SWING)
        timing->swing_volts = value;
    else if (quantity == LEVEL_LVDS_RANGE)
        timing->common_volts = value + (value < timing->common_volts ? 0.5 : -0.5) * timing->swing_volts;
}

static size_t give(Measurement *measurement, Reading reading) {
    measurement->reading = reading;
    return 1;
}

static Reading within(double value, double rounding) {
    return (Reading){value, value - rounding, value + rounding, .exact = true};
}

/* Edges are rounded to picoseconds, so a clock has two lengths of cycle. */
static size_t measure_cycles(const Timing *timing, Measurement *measurements) {
    measurements[2] = measurements[1] = measurements[0];
    give(&measurements[0], reading_time(floor(timing_cycle_ps(timing) * (1 - timing->spread_share)), 0));
    give(&measurements[1], reading_time(ceil(timing_cycle_ps(timing) * (1 + timing->spread_share)), 0));
    give(&measurements[2], reading_time(timing->odd_cycle_ps, 0));
    return timing->odd_cycle_ps > 0 ? 3 : 2;
}

/* The half that follows the sampling edge is rounded, and the other has the rest. */
static double phase_ps(const Timing *timing, const Panel *panel, double cycle_ps, bool high) {
    const bool on_fall = panel->link.samples_on_fall;
    const double first_ps = round((on_fall ? 1 - timing->high_share : timing->high_share) * cycle_ps);
    return high != on_fall ? first_ps : cycle_ps - first_ps;
}

static size_t measure_phases(const Timing *timing, const Panel *panel, bool high, Measurement *measurements) {
    measurements[1] = measurements[0];
    give(&measurements[0], reading_time(phase_ps(timing, panel, timing_cycle_ps(timing), high), 0));
    give(&measurements[1], reading_time(phase_ps(timing, panel, timing->odd_cycle_ps, high), 0));
    return timing->odd_cycle_ps > 0 ? 2 : 1;
}

/* An odd cycle moves the mean of the window that it is in. */
static double spread_percent(const Timing *timing) {
    const double odd_ps = timing_odd_extra_ps(timing);
    return 100 *
           (timing->spread_share + fabs(odd_ps) / (2 * SPREAD_WINDOW * timing_cycle_ps(timing) + odd_ps));
}

static size_t measure_pin(const Timing *timing, const PinQuantity *pin, Measurement *measurement) {
    const double cycle_ps = timing_cycle_ps(timing);
    const double hold_ps = pin_change_ps(timing->changes[pin->group], cycle_ps);
    measurement->origin = cycle_ps;
    return give(measurement, reading_time(pin->is_setup ? cycle_ps - hold_ps : hold_ps, 0));
}

size_t timing_measure(const Timing *timing, const Panel *panel, Quantity quantity,
                      Measurement *measurements) {
    const Mode *mode = &timing->mode;
    const bool is_of_mode = mode_measurement(panel, mode, quantity, measurements);
    const double value = measurements->reading.value;
    const double edge_share = 1 / timing_cycle_ps(timing);
    switch (quantity) {
    case CLOCK_PERIOD:
    case CLOCK_STOPPED:
        return measure_cycles(timing, measurements);
    case CLOCK_FREQUENCY:
        return give(measurements,
                    reading_rate(axis_total(&mode->h), reading_time(timing_line_ps(timing), 0)));
    case H_PERIOD_TIME:
        return give(measurements, reading_time(timing_line_ps(timing), 0));
    case V_REFRESH:
        return give(measurements,
                    reading_rate(1, reading_time(timing_line_ps(timing) * axis_total(&mode->v), 0)));
    case V_SYNC_WIDTH:
        return give(measurements,
                    within(value + (double)timing->vsync_extra_clocks / axis_total(&mode->h), 0));
    case V_BACK_PORCH_AFTER_SYNC:
        return give(measurements,
                    within(value - (double)timing->vsync_extra_clocks / axis_total(&mode->h), 0));
    case V_SYNC_PHASE:
        return give(measurements, within(value + timing->vsync_lead_clocks, 0));
    case CLOCK_DUTY:
        return give(measurements, within(100 * timing->high_share, 100 * edge_share));
    case CLOCK_HIGH_TIME:
    case CLOCK_LOW_TIME:
        return measure_phases(timing, panel, quantity == CLOCK_HIGH_TIME, measurements);
    case CLOCK_JITTER:
        return give(measurements, reading_time(fmax(fabs(timing_odd_extra_ps(timing)),
                                                    2 * timing->spread_share * timing_cycle_ps(timing)),
                                               0));
    case CLOCK_SSC_DEVIATION:
        return give(measurements, within(spread_percent(timing), 100 * edge_share / SPREAD_WINDOW));
    case CLOCK_SSC_FREQUENCY:
        return timing->spread_share > 0 ? give(measurements, within(timing->spread_hz, 0)) : 0;
    case LVDS_SKEW_TIME:
        return give(measurements, reading_time(timing->skew_bits * timing_cycle_ps(timing) / SYMBOL_BITS, 0));
    case LVDS_COMMON_MODE:
        return give(measurements, reading_volts(timing->common_volts));
    case LVDS_CLOCK_PATTERN:
        return give(measurements, within(SYMBOL_BITS * timing->high_share, SYMBOL_BITS * edge_share));
    case LVDS_SKEW:
        return give(measurements, within(100 * timing->skew_bits, 100 * SYMBOL_BITS * edge_share));
    case CLOCK_EDGE_TIME:
        return give(measurements, reading_time(timing->edge_ps, 0));
    case LEVEL_LVDS_SWING:
        return give(measurements, reading_volts(timing->swing_volts));
    case LEVEL_LVDS_RANGE:
        measurements[1] = measurements[0];
        return give(&measurements[0], reading_volts(timing->common_volts - timing->swing_volts / 2)) +
               give(&measurements[1], reading_volts(timing->common_volts + timing->swing_volts / 2));
    case SIGNAL_UNKNOWN:
    case LVDS_UNUSED_BITS:
        return give(measurements,
                    within(quantity == SIGNAL_UNKNOWN ? timing->unknown_pixel : timing->unused_bit, 0));
    default:
        return pin_quantity(quantity) ? measure_pin(timing, pin_quantity(quantity), measurements)
                                      : is_of_mode;
    }
}

static double shortfall(double value, double least) {
    return fmax(least - value, 0);
}

static double axis_impossibility(const Axis *axis) {
    const int total = axis_total(axis);
    return shortfall(axis->active, 1) + shortfall(total, axis->active + 1) +
           shortfall(total, axis->sync + 1) + shortfall(axis->sync + axis->back_porch, 0) +
           shortfall(MODE_TOTAL_LIMIT, total);
}

double timing_impossibility(const Timing *timing, const Panel *panel) {
    const Axis *h = &timing->mode.h;
    const Axis *v = &timing->mode.v;
    const PlacementType placement = panel->placement.type;
    const int sync_before_line = panel->placement.line_starts_at_sync_end ? h->sync : 0;
    const int phase = sync_before_line + timing->vsync_lead_clocks;
    const int least_sync = placement != PLACED_BY_DE_ONLY;
    /* With a fixed placement DE may run on into the next line, but the pixels may not. */
    const int de_start = h->sync + h->back_porch - sync_before_line;
    const double porches =
        placement == PLACED_FIXED
            ? shortfall(de_start, 0) + shortfall(axis_total(h), de_start + (int)panel_line_clocks(panel))
            : shortfall(h->front_porch, 0) +
                  (least_sync ? 0 : shortfall(h->back_porch, 0) + shortfall(v->back_porch, 0));
    return axis_impossibility(h) + axis_impossibility(v) + porches + shortfall(v->front_porch, 0) +
           shortfall(h->sync, least_sync) +
           shortfall(v->sync + (timing->vsync_extra_clocks > 0), least_sync) +
           shortfall(phase, panel->placement.line_starts_at_sync_end) + shortfall(axis_total(h), phase + 1);
}

static bool check_cycle(const Timing *timing, double cycle_ps, Error *error) {
    const double shorter_half_ps = fmin(timing->high_share, 1 - timing->high_share) * cycle_ps;
    const Label cycle = label_value(cycle_ps, UNIT_PICOSECONDS);
    if (cycle_ps < 100 || cycle_ps > 1000 * (double)PS_PER_MS)
        return FAIL(error, "a clock cycle of %s cannot be generated; the range is 100 ps to 1 s", cycle.text);
    if (shorter_half_ps < 2)
        return FAIL(error, "a clock cannot be high for %g %% of a cycle of %s", 100 * timing->high_share,
                    cycle.text);
    for (unsigned group = 0; group < PIN_GROUP_COUNT; group++) {
        const double change_ps = pin_change_ps(timing->changes[group], cycle_ps);
        if (change_ps < 0 || change_ps > cycle_ps - 1)
            return FAIL(error, "a setup or hold time of %s does not fit in a cycle of %s",
                        label_value(timing->changes[group].value, UNIT_PICOSECONDS).text, cycle.text);
    }
    return true;
}

bool timing_check(const Timing *timing, const Panel *panel, Error *error) {
    const Axis *h = &timing->mode.h;
    const Axis *v = &timing->mode.v;
    if (timing_impossibility(timing, panel) > 0)
        return FAIL(
            error,
            "the mode is impossible: a line of %d + front %d + sync %d + back %d = %d clocks, and a frame of %d + front %d + sync %d + back %d = %d lines. "
            "Each needs a picture, blanking and any sync that the panel uses, within a total of %d",
            h->active, h->front_porch, h->sync, h->back_porch, axis_total(h), v->active, v->front_porch,
            v->sync, v->back_porch, axis_total(v), MODE_TOTAL_LIMIT);
    if (!timing_starts_frames(timing, panel))
        return FAIL(
            error,
            "the mode is impossible: %d blank lines of %d clocks start no frame on %s, which needs a pause of over %d clocks",
            axis_total(v) - v->active, axis_total(h), panel->name, (int)panel->longest_line_clocks);
    if (timing->skew_bits < 0 || timing->skew_bits >= 0.5)
        return FAIL(error, "a skew of %g %% cannot be generated; the range is 0 to under 50 %%",
                    100 * timing->skew_bits);
    if (timing->spread_share < 0 || timing->spread_share > 0.25 ||
        (timing->spread_share > 0 &&
         !(timing->spread_hz > 0 && timing->spread_hz * 2 * SPREAD_WINDOW <= timing->mode.clock_hz)))
        return FAIL(
            error,
            "a spread of %g %% at %s cannot be generated; the range is 0 to 25 %%, with at least %d cycles a period",
            100 * timing->spread_share, label_value(timing->spread_hz, UNIT_HERTZ).text, 2 * SPREAD_WINDOW);
    if (timing->swing_volts <= 0)
        return FAIL(error, "a swing of %g V cannot be generated", timing->swing_volts);
    return check_cycle(timing, timing_cycle_ps(timing), error) &&
           (timing->odd_cycle_ps == 0 || check_cycle(timing, timing->odd_cycle_ps, error));
}
