#include "probe/probe.h"

#include "panel/catalogue.h"
#include "verdict/compare.h"
#include "verdict/figure.h"

/* A mean taken from rounded or sampled times may be this far off. */
#define MEAN_ROUNDING 1e-5

static const Panel *first_panel_with(const Probe *probe, LinkType link) {
    for (size_t i = 0; i < probe->fit_count; i++) {
        if (probe->fits[i].panel->link.type == link)
            return probe->fits[i].panel;
    }
    return NULL;
}

/* Either wiring may well be refused: a trace is of one kind at most, and its names may say nothing. Only a
 * lack of memory is an error. */
static bool try_wirings(Probe *probe, SignalTable *table, const WiringRequest *request, double clock_hz,
                        Error *error) {
    const WiringRequest signals = {.signals = request->signals};
    const Panel *parallel = first_panel_with(probe, LINK_PARALLEL);
    const Panel *lvds = first_panel_with(probe, LINK_LVDS);
    Error refusal = {""};
    Wiring *wiring = parallel ? wiring_guess(parallel, table, &signals, &refusal) : NULL;
    if (wiring)
        pins_take_named(probe->pins, &probe->activity, wiring->wires);
    wiring_free(wiring);
    if (error_is_about_memory(&refusal))
        return FAIL_MEMORY(error);
    const CheckOptions options = {.panel = lvds,
                                  .wiring = &signals,
                                  .clock_hz = table->time_base < TIME_ROWS ? 0 : fmax(clock_hz, 1e6)};
    probe->lvds_decoder = lvds ? checker_create(&options, table, "", &refusal) : NULL;
    if (probe->lvds_decoder && !wiring_has_control(checker_wiring(probe->lvds_decoder), DE)) {
        checker_free(probe->lvds_decoder);
        probe->lvds_decoder = NULL;
    }
    return !error_is_about_memory(&refusal) || FAIL_MEMORY(error);
}

bool probe_init(Probe *probe, SignalTable *table, const WiringRequest *request, double clock_hz,
                Error *error) {
    *probe = (Probe){.ps_per_tick = table->time_base < TIME_ROWS                    ? 1
                                    : table->time_base == TIME_ROWS && clock_hz > 0 ? PS_PER_SECOND / clock_hz
                                                                                    : NAN};
    for (size_t i = 0; i < table->channel_count; i++)
        probe->resolution_ps = fmax(probe->resolution_ps, table->channels[i].resolution_ps);
    for (; probe->fit_count < MIN(catalogue_count(), PROBED_PANEL_LIMIT); probe->fit_count++) {
        probe->fits[probe->fit_count].panel = catalogue_panel(probe->fit_count, error);
        if (!probe->fits[probe->fit_count].panel)
            return false;
    }
    if (!activity_init(&probe->activity, table, error) ||
        !pins_take_given(probe->pins, &probe->activity, request, error))
        return false;
    return try_wirings(probe, table, request, clock_hz, error);
}

void probe_take(Probe *probe, const TraceBatch *batch) {
    activity_take(&probe->activity, batch);
    if (probe->lvds_decoder)
        checker_feed(probe->lvds_decoder, batch);
}

double probe_frequency_hz(const Probe *probe, const BitActivity *bit) {
    return bit->period_total > 0
               ? (double)bit->period_count * PS_PER_SECOND / ((double)bit->period_total * probe->ps_per_tick)
               : NAN;
}

static bool take_lvds_mode(Probe *probe, Error *error) {
    static const Quantity counts[] = {H_PERIOD, H_ACTIVE, V_PERIOD, V_ACTIVE};
    static const Quantity times[] = {CLOCK_FREQUENCY, H_PERIOD_TIME, V_REFRESH};
    Result result;
    if (!checker_result(probe->lvds_decoder, NULL, &result, error))
        return false;
    const double *usual = result.findings.usual;
    probe->is_lvds = probe->has_mode = !isnan(usual[H_PERIOD]);
    for (size_t i = 0; probe->is_lvds && i < COUNT_OF(counts); i++)
        probe->mode[counts[i]] = usual[counts[i]];
    for (size_t i = 0; probe->is_lvds && !isnan(probe->ps_per_tick) && i < COUNT_OF(times); i++)
        probe->mode[times[i]] = usual[times[i]];
    result_free(&result);
    return true;
}

/* An alias gives a line a count of clocks that is not steady, or far too small for so many lines. */
static void doubt_clock(Probe *probe) {
    double *mode = probe->mode;
    const bool counted = probe->pins[FOUND_CLOCK].bit && !isnan(mode[H_PERIOD_TIME]);
    probe->clock_in_doubt =
        probe->resolution_ps > 0 && counted && (isnan(mode[H_PERIOD]) || mode[H_PERIOD] < mode[V_PERIOD] / 3);
    if (probe->clock_in_doubt)
        mode[CLOCK_FREQUENCY] = mode[H_PERIOD] = mode[H_ACTIVE] = mode[H_SYNC_WIDTH] = NAN;
}

/* The picture is the longer part of a line. A very short high phase is rather a pulse that starts it. */
static bool de_seems_active_low(const Probe *probe) {
    const BitActivity *de = probe->pins[DE].bit;
    const double low_clocks = pins_clocks_in(probe->pins, &probe->activity, de, WHILE_LOW);
    const double high_clocks = pins_clocks_in(probe->pins, &probe->activity, de, WHILE_HIGH);
    return low_clocks > high_clocks && high_clocks > low_clocks / 16;
}

static void take_parallel_mode(Probe *probe) {
    const Activity *activity = &probe->activity;
    const FoundPin *pins = probe->pins;
    const BitActivity *hsync = pins[HSYNC].bit;
    const BitActivity *vsync = pins[VSYNC].bit;
    const BitActivity *de = pins[DE].bit;
    const BitActivity *line = hsync ? hsync : de;
    double *mode = probe->mode;
    probe->has_mode = line || vsync;
    mode[H_PERIOD] = pins_clocks_in(pins, activity, line, PER_PERIOD);
    mode[H_PERIOD_TIME] = line ? activity_period(line) * probe->ps_per_tick : NAN;
    mode[CLOCK_FREQUENCY] = mode[H_PERIOD] * PS_PER_SECOND / mode[H_PERIOD_TIME];
    mode[V_PERIOD] = hsync         ? activity_steady_count(activity, vsync, PER_PERIOD, hsync)
                     : vsync && de ? round(activity_period(vsync) / activity_period(de))
                                   : NAN;
    mode[V_ACTIVE] = activity_steady_count(activity, vsync, PER_PERIOD, de);
    mode[V_REFRESH] = vsync ? PS_PER_SECOND / (activity_period(vsync) * probe->ps_per_tick) : NAN;
    const bool de_low = de_seems_active_low(probe);
    const bool pulses_low[] = {hsync && pulse_is_low(hsync), vsync && pulse_is_low(vsync), de_low};
    mode[H_ACTIVE] = pins_clocks_in(pins, activity, de, de_low ? WHILE_LOW : WHILE_HIGH);
    mode[H_SYNC_WIDTH] = pins_clocks_in(pins, activity, hsync, pulses_low[HSYNC] ? WHILE_LOW : WHILE_HIGH);
    mode[V_SYNC_WIDTH] =
        activity_steady_count(activity, vsync, pulses_low[VSYNC] ? WHILE_LOW : WHILE_HIGH, hsync);
    for (Control control = HSYNC; control < CONTROL_COUNT; control++)
        probe->active_low[control] = pulses_low[control] != pins[control].inverted;
    doubt_clock(probe);
}

static bool object_to_polarity(const Probe *probe, PanelFit *fit) {
    const Link *link = &fit->panel->link;
    for (Control control = HSYNC; control < CONTROL_COUNT && !probe->is_lvds; control++) {
        if (probe->pins[control].bit && link->control_mask[control] &&
            probe->active_low[control] != link->active_low[control]) {
            format_into(fit->objection, sizeof fit->objection, "it needs %s active %s",
                        found_pin_names[control], link->active_low[control] ? "low" : "high");
            return true;
        }
    }
    return false;
}

static bool object_to_timing(const Probe *probe, PanelFit *fit) {
    const Panel *panel = fit->panel;
    for (const Rule *rule = panel->rules; rule < panel->rules + panel->rule_count; rule++) {
        const double value = probe->mode[rule->quantity];
        const double slack =
            rule->unit == UNIT_CLOCKS || rule->unit == UNIT_LINES ? 0 : value * MEAN_ROUNDING;
        if (isnan(value) || rule->only_warns ||
            !is_violation(
                compare_reading(rule, (Reading){value, value - slack, value + slack, .exact = true})))
            continue;
        format_into(fit->objection, sizeof fit->objection, "%s is %s, limit %s", rule->id,
                    figure_of_value(rule, value, STATUS_FAIL).text,
                    limits_label(&rule->min, &rule->max, rule->unit).text);
        return true;
    }
    return false;
}

bool probe_conclude(Probe *probe, Error *error) {
    for (Quantity quantity = 0; quantity < QUANTITY_COUNT; quantity++)
        probe->mode[quantity] = NAN;
    if (probe->lvds_decoder && !take_lvds_mode(probe, error))
        return false;
    if (!probe->is_lvds) {
        pins_find_by_behaviour(probe->pins, &probe->activity);
        take_parallel_mode(probe);
    }
    const bool anything_measured =
        !isnan(probe->mode[H_PERIOD]) || !isnan(probe->mode[H_PERIOD_TIME]) || !isnan(probe->mode[V_PERIOD]);
    for (PanelFit *fit = probe->fits; fit < probe->fits + probe->fit_count; fit++) {
        fit->same_link = anything_measured && (fit->panel->link.type == LINK_LVDS) == probe->is_lvds;
        fit->fits = fit->same_link && !object_to_timing(probe, fit) && !object_to_polarity(probe, fit);
    }
    return true;
}

void probe_free(Probe *probe) {
    checker_free(probe->lvds_decoder);
    activity_free(&probe->activity);
    for (size_t i = 0; i < probe->fit_count; i++)
        panel_free(probe->fits[i].panel);
    *probe = (Probe){0};
}
