#include "analysis/inspect/excerpt.h"

#include "pipeline/verdict/figure.h"

#include <string.h>

#define CLOSE_UP_CYCLES 8   /* On each side. */
#define COUNTABLE_CYCLES 40 /* A longer view gets a close-up too. */
#define MARGIN_SHARE 0.08   /* Of the interval, on each side. */
#define VOLTAGE_VIEW_CHANGES 40

/* A limit this many times further off than the measured time stays out of view. */
#define NEAR_LIMIT_FACTOR 4

static const char as_sampled[] = "cycles, as the panel sampled them";

/* A measured value as a stretch of time. */
typedef struct {
    bool exists;
    int64_t from_ps;
    double length_ps; /* Negative where the order is wrong. */
    double limit_ps[2];
} Interval;

static int64_t shifted(int64_t time_ps, double by_ps) {
    return time_ps + llround(fmin(fmax(by_ps, -(double)TIME_LIMIT_PS / 2), (double)TIME_LIMIT_PS / 2));
}

/* How long one of the rule's units lasts; NaN or 0 if it is no measure of time. */
static double unit_ps(const Recording *recording, const Violation *violation, const double *usual) {
    const History *history = recording->history;
    const Rule *rule = violation->rule;
    switch (rule->unit) {
    case UNIT_PICOSECONDS:
        return 1;
    case UNIT_CLOCKS:
        return history_period_ps(history, violation->time_ps, llround(fabs(violation->measured)));
    case UNIT_LINES:
        return usual[H_PERIOD_TIME];
    case UNIT_FRAMES:
        return usual[V_REFRESH] > 0 ? PS_PER_SECOND / usual[V_REFRESH]
                                    : history->panel->electrical.nominal_frame_ps;
    case UNIT_BITS:
        return history_period_ps(history, violation->time_ps, 1) / SYMBOL_BITS;
    default:
        return rule->quantity == CLOCK_DUTY ? history_period_ps(history, violation->time_ps, 1) / 100 : NAN;
    }
}

/* Most intervals end at the violation's time. These are dated later, or at an edge within their last line. */
static int64_t interval_start_ps(const Violation *violation, const FrameRecord *record, double length_ps,
                                 double scale) {
    const Quantity quantity = violation->rule->quantity;
    if (record && quantity == V_ACTIVE && record->frame.row_clocks[0] > 0)
        return record->frame.row_start_ps[0];
    if (record && (quantity == V_BACK_PORCH || quantity == V_START))
        return record_start_ps(record);
    if (quantity == LVDS_CLOCK_PATTERN)
        return shifted(violation->time_ps, -scale * SYMBOL_BITS);
    if (record && quantity == CLOCK_DUTY && !record->frame.panel->link.samples_on_fall)
        return shifted(violation->time_ps, -scale * 100);
    if (violation->one_sided && violation->rule->unit == UNIT_CLOCKS) /* It is dated at its last cycle. */
        length_ps -= scale;
    return shifted(violation->time_ps, -fmax(length_ps, 0));
}

static Interval find_interval(const Recording *recording, const Violation *violation,
                              const FrameRecord *record, const double *usual) {
    const double min = violation->min.value;
    const double max = violation->max.origin == FROM_ZERO ? violation->max.value : INFINITY;
    const double scale = unit_ps(recording, violation, usual);
    Interval interval = {scale > 0, 0, violation->measured * scale, {min * scale, max * scale}};
    if (violation->rule->unit == UNIT_HERTZ)
        interval = (Interval){violation->measured > 0,
                              0,
                              PS_PER_SECOND / violation->measured,
                              {max > 0 && isfinite(max) ? PS_PER_SECOND / max : -INFINITY,
                               min > 0 ? PS_PER_SECOND / min : INFINITY}};
    if (!interval.exists)
        return (Interval){.from_ps = violation->time_ps};
    interval.from_ps = interval_start_ps(violation, record, interval.length_ps, scale);
    return interval;
}

/* Takes in the interval, the violation's own time, and the limit that was broken unless it is far off. */
static void frame_interval(Waveform *view, const Interval *interval, int64_t time_ps, double least_margin_ps,
                           const char *caption) {
    const double length_ps = interval->length_ps;
    const double limit_ps = interval->limit_ps[length_ps >= interval->limit_ps[1]];
    const bool near = fabs(limit_ps) <= NEAR_LIMIT_FACTOR * fmax(fabs(length_ps), least_margin_ps);
    const double dated_ps = (double)(time_ps - interval->from_ps);
    const double left = fmin(fmin(0, length_ps), fmin(dated_ps, near ? limit_ps : 0));
    const double right = fmax(fmax(0, length_ps), fmax(dated_ps, near ? limit_ps : 0));
    const double margin = fmax((right - left) * MARGIN_SHARE, least_margin_ps);
    waveform_begin(view, shifted(interval->from_ps, left - margin),
                   shifted(interval->from_ps, right + margin), caption);
}

static void annotate(Waveform *view, const Interval *interval, const Violation *violation) {
    const Rule *rule = violation->rule;
    view->has_cursor = true;
    view->cursor_ps = violation->time_ps;
    const Label limits =
        rule->unit != UNIT_NONE ? limits_label(&violation->min, &violation->max, rule->unit) : (Label){""};
    format_into(view->limit_label.text, sizeof view->limit_label.text, "limit %s", limits.text);
    if (rule->unit == UNIT_NONE)
        return;
    const Label figure = figure_of_violation(violation, violation->measured);
    Measure *measure = &view->measures[view->measure_count++];
    *measure = (Measure){interval->from_ps, shifted(interval->from_ps, interval->length_ps),
                         violation->status, figure};
    if (!interval->exists) {
        format_into(measure->label.text, sizeof measure->label.text, "%s, %s", figure.text,
                    view->limit_label.text);
        return;
    }
    view->has_limit = figure_needs_limit(rule);
    memcpy(view->limit_ps, interval->limit_ps, sizeof view->limit_ps);
}

static bool is_about(const SignalLog *log, const Violation *violation) {
    const Quantity quantity = violation->rule->quantity;
    if (quantity_is_of_supply(quantity))
        return log->role == role_at(ROLE_SLOW, quantity_supply(quantity));
    return quantity == CLOCK_EDGE_TIME ? log->role == ROLE_CLK
                                       : violation->subject && strcmp(violation->subject, log->name) == 0;
}

/* A fast pin is shown for a few cycles, and a slow one for a few changes. */
static double voltage_margin_ps(const Recording *recording, const SignalLog *log, int64_t time_ps) {
    const double period_ps = history_period_ps(recording->history, time_ps, 0);
    if (!log || (log->role >= ROLE_SLOW && log->role < ROLE_SLOW + SUPPLY_COUNT))
        return 2.0 * PS_PER_MS;
    if (role_is_video(log->role) && period_ps > 0)
        return 2 * period_ps;
    const int64_t changes_ps = log_time_of_changes(log, time_ps, VOLTAGE_VIEW_CHANGES);
    return (double)(changes_ps > 0 ? changes_ps : PS_PER_MS);
}

static void excerpt_voltage(Waveform *view, const Recording *recording, const Violation *violation,
                            const Interval *interval) {
    const PinRecorder *recorder = recording->recorder;
    const Quantity quantity = violation->rule->quantity;
    const bool is_supply = quantity_is_of_supply(quantity);
    const bool is_range = violation->rule->unit == UNIT_VOLTS &&
                          !quantity_is_aspect(quantity, SUPPLY_RIPPLE) && quantity != LEVEL_LVDS_SWING;
    const SignalLog *log = NULL;
    for (size_t i = 0; i < recorder->log_count && !log; i++)
        log = is_about(recorder->logs[i], violation) ? recorder->logs[i] : NULL;
    frame_interval(view, interval, violation->time_ps,
                   interval->exists ? 2 * interval->length_ps
                                    : voltage_margin_ps(recording, log, violation->time_ps),
                   "voltages");
    Track *track = log ? log_add_track(log, view) : NULL;
    if (track && is_range) {
        track->is_judged = true;
        view->limit_volts[0] = violation->min.value;
        view->limit_volts[1] = violation->max.value;
    }
    for (size_t i = 0; log && i < recorder->log_count; i++) {
        const Role other = recorder->logs[i]->role;
        const bool is_pair = log->role <= ROLE_CLK_N || (log->role >= ROLE_LANE && log->role < ROLE_STRAP);
        if (is_supply ? other == role_at(ROLE_SLOW, condition_pin(panel_use_of(recorder->wiring->panel,
                                                                               quantity_supply(quantity))))
                      : is_pair && other == role_partner(log->role))
            log_add_track(recorder->logs[i], view);
    }
}

static bool is_within_a_cycle(Quantity quantity) {
    return quantity < H_PERIOD || quantity_is_of_lanes(quantity);
}

static void excerpt_video(Excerpt *excerpt, const Recording *recording, const Violation *violation,
                          const Interval *interval) {
    Waveform *view = &excerpt->views[0];
    const Quantity quantity = violation->rule->quantity;
    const PinRecorder *recorder = recording->recorder;
    const double period_ps = history_period_ps(recording->history, violation->time_ps, 0);
    if (recorder_has_pins(recorder) &&
        (period_ps == 0 || (is_within_a_cycle(quantity) && quantity != CLOCK_STOPPED))) {
        frame_interval(view, interval, violation->time_ps, (recorder->wiring->serial ? 1.2 : 1.7) * period_ps,
                       "pins");
        tracks_add_pins(view, recorder);
        if (quantity_is_of_lanes(quantity))
            view->grid_ps = history_period_ps(recording->history, violation->time_ps, 1) / SYMBOL_BITS;
        return;
    }
    frame_interval(view, interval, violation->time_ps,
                   (interval->exists ? 4.5 : CLOSE_UP_CYCLES + 0.5) * period_ps, as_sampled);
    tracks_add_cycles(view, recording->history, recorder->wiring);
    if (period_ps == 0 || violation->rule->unit == UNIT_LINES || quantity == V_REFRESH ||
        (double)(waveform_to_ps(view) - waveform_from_ps(view)) <= COUNTABLE_CYCLES * period_ps)
        return;
    const double side_ps = (CLOSE_UP_CYCLES + 0.5) * period_ps;
    view = &excerpt->views[excerpt->view_count++];
    waveform_begin(view, shifted(violation->time_ps, -side_ps), shifted(violation->time_ps, side_ps),
                   "close-up of its end");
    tracks_add_cycles(view, recording->history, recorder->wiring);
}

void excerpt_of_violation(Excerpt *excerpt, const Recording *recording, const Violation *violation,
                          const FrameRecord *record, const double *usual) {
    const Quantity quantity = violation->rule->quantity;
    const Interval interval = find_interval(recording, violation, record, usual);
    Waveform *view = &excerpt->views[0];
    excerpt->view_count = 1;
    if (quantity_is_video(quantity)) {
        excerpt_video(excerpt, recording, violation, &interval);
    } else if (quantity >= SUPPLY_FIRST) {
        excerpt_voltage(view, recording, violation, &interval);
    } else {
        const double length_ps = fabs(interval.length_ps);
        const double margin_ps = length_ps == 0              ? PS_PER_MS
                                 : quantity >= PWM_FREQUENCY ? length_ps
                                                             : length_ps / 4;
        frame_interval(view, &interval, violation->time_ps, margin_ps, "slow signals");
        tracks_add_slow_signals(view, recording->recorder);
    }
    if (quantity == INPUT_UNPOWERED || quantity == STRAP_UNDEFINED)
        tracks_add_straps(view, recording->recorder);
    if (quantity == INPUT_UNPOWERED &&
        recording->recorder->wiring->panel->electrical.inputs[INPUT_VIDEO].needs_supply)
        tracks_add_pins(view, recording->recorder);
    for (size_t i = 0; i < excerpt->view_count; i++)
        annotate(&excerpt->views[i], &interval, violation);
}

void excerpt_of_cycle(Excerpt *excerpt, const Recording *recording, const FrameRecord *record,
                      int64_t cycle) {
    const int64_t time_ps = record_time_of(record, cycle);
    const double period_ps = history_period_ps(recording->history, time_ps, 0);
    const double sides[] = {CLOSE_UP_CYCLES + 0.5, (double)record->frame.panel->longest_line_clocks};
    excerpt->view_count = COUNT_OF(sides);
    for (size_t i = 0; i < COUNT_OF(sides); i++) {
        Waveform *view = &excerpt->views[i];
        waveform_begin(view, shifted(time_ps, -sides[i] * period_ps), shifted(time_ps, sides[i] * period_ps),
                       i == 0 ? as_sampled : "the lines around it");
        tracks_add_cycles(view, recording->history, recording->recorder->wiring);
        view->has_cursor = true;
        view->cursor_ps = time_ps;
    }
}
