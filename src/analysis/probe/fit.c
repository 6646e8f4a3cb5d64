#include "analysis/probe/fit.h"

#include "panel/catalogue.h"
#include "panel/select.h"
#include "pipeline/verdict/compare.h"
#include "pipeline/verdict/figure.h"

#include <stdlib.h>
#include <string.h>

/* A mean taken from rounded or sampled times may be this far off. */
#define MEAN_ROUNDING 1e-5

/* Two pins that change this share of a clock apart are taken to change in the same cycle. */
#define SAME_CYCLE_SHARE 0.1

/* Any slow pin meets one figure. */
#define FEWEST_FIGURES 2

#define OTHER_PINS_DISTANCE 0.02
#define LEAST_DISTANCE 0.01 /* So that a panel with more figures to meet is the nearer. */

static Reading known_to(double value, double slack) {
    return (Reading){value, value - slack, value + slack, .exact = true};
}

/* A count that was worked out from times. */
static Reading whole_count(double count, double slack) {
    const double low = floor(count + SAME_CYCLE_SHARE - slack);
    const double high = ceil(count - SAME_CYCLE_SHARE + slack);
    return (Reading){round(count), low, high, .exact = low == high};
}

static Reading less(double total, Reading part) {
    return (Reading){total - part.value, total - part.high, total - part.low, .exact = part.exact};
}

/* `start` is the time from the start of HSYNC to that of DE. */
static void add_line_porches(Reading *readings, const Probe *probe, const Panel *panel, double start,
                             double line) {
    const double *mode = probe->mode;
    const double clocks = start / line * mode[H_PERIOD];
    const double slack = probe->resolution_ps / line * mode[H_PERIOD];
    readings[H_BACK_PORCH] = whole_count(clocks, slack);
    readings[H_BACK_PORCH_AFTER_SYNC] = whole_count(clocks - mode[H_SYNC_WIDTH], slack);
    readings[H_ENABLE_START] =
        readings[panel->placement.line_starts_at_sync_end ? H_BACK_PORCH_AFTER_SYNC : H_BACK_PORCH];
    readings[H_FRONT_PORCH] = less(mode[H_PERIOD] - mode[H_ACTIVE], readings[H_BACK_PORCH]);
}

/* A line that starts in the same cycle as VSYNC is the next frame's. */
static void add_frame_porches(Reading *readings, const Probe *probe, const Panel *panel, double start,
                              double line) {
    const FoundPin *pins = probe->pins;
    const double *mode = probe->mode;
    const double sync =
        panel->placement.line_starts_at_sync_end ? pin_usual(&pins[HSYNC], pin_pulse(&pins[HSYNC])) : 0;
    const double since_de = pulses_delay(&probe->activity, pins[DE].bit, pins[DE].active_high,
                                         pins[VSYNC].bit, pins[VSYNC].active_high);
    const double lines = (since_de + start - sync) / line - 0.5 / fmax(mode[H_PERIOD], panel->width);
    const double slack = 2 * probe->resolution_ps / line;
    const Reading front = {floor(lines), floor(lines - slack), floor(lines + slack),
                           .exact = floor(lines - slack) == floor(lines + slack)};
    readings[V_FRONT_PORCH] = front;
    readings[V_BACK_PORCH] = less(mode[V_PERIOD] - mode[V_ACTIVE], front);
    readings[V_BACK_PORCH_AFTER_SYNC] = less(mode[V_PERIOD] - mode[V_ACTIVE] - mode[V_SYNC_WIDTH], front);
    if (mode[V_ACTIVE] <= panel->height)
        readings[V_START] = readings[V_BACK_PORCH];
}

/* Where a porch starts depends on the panel. */
static void take_readings(Reading *readings, const Probe *probe, const Panel *panel) {
    const FoundPin *pins = probe->pins;
    for (Quantity quantity = 0; quantity < QUANTITY_COUNT; quantity++) {
        const Unit unit = quantity_info(quantity)->unit;
        const double value = probe->mode[quantity];
        readings[quantity] = known_to(value, unit_is_raster_count(unit) ? 0 : value * MEAN_ROUNDING);
    }
    if (!pins[HSYNC].bit || !pins[DE].bit)
        return;
    const double line = pin_usual(&pins[HSYNC], pin_period(&pins[HSYNC]));
    const double start = pulses_delay(&probe->activity, pins[HSYNC].bit, pins[HSYNC].active_high,
                                      pins[DE].bit, pins[DE].active_high);
    add_line_porches(readings, probe, panel, start, line);
    if (pins[VSYNC].bit)
        add_frame_porches(readings, probe, panel, start, line);
}

static void object(PanelFit *fit, const char *format, ...) PRINTF_LIKE(2);

static void object(PanelFit *fit, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    if (fit->objection_count++ == 0)
        format_list_into(fit->objection, sizeof fit->objection, format, arguments);
    va_end(arguments);
}

static bool is_a_figure(Quantity quantity) {
    return quantity == CLOCK_FREQUENCY || (quantity >= H_PERIOD && quantity <= H_ACTIVE) ||
           (quantity >= V_PERIOD && quantity <= V_REFRESH);
}

static void compare_timing(PanelFit *fit, const Probe *probe) {
    const Panel *panel = fit->panel;
    Reading readings[QUANTITY_COUNT];
    take_readings(readings, probe, panel);
    for (const Rule *rule = panel->rules; rule < panel->rules + panel->rule_count; rule++) {
        const Reading reading = readings[rule->quantity];
        if (isnan(reading.value) ||
            (rule->only_warns && !(rule->is_known_good && is_a_figure(rule->quantity))))
            continue;
        if (is_a_figure(rule->quantity) && rule->typical > 0)
            fit->distance += fabs(reading.value / rule->typical - 1);
        if (rule->is_known_good && !unit_is_raster_count(rule->unit)
                ? compare_is_far_from_known(rule, reading.value)
                : is_violation(compare_reading(rule, reading)))
            object(fit, "%s is %s, %s %s", rule->id, figure_of_value(rule, reading.value, STATUS_FAIL).text,
                   rule->is_known_good ? "known to work:" : "limit",
                   limits_label(&rule->min, &rule->max, rule->unit).text);
        else
            fit->met_count += is_a_figure(rule->quantity);
    }
}

/* With no clock to count, some legal clock must give the line a legal count. */
static void compare_line_time(PanelFit *fit, const Probe *probe) {
    const Rule *clock = panel_rule_on(fit->panel, CLOCK_FREQUENCY);
    const Rule *period = panel_rule_on(fit->panel, H_PERIOD);
    const double line_ps = probe->mode[H_PERIOD_TIME];
    if (!clock || !period || !isnan(probe->mode[H_PERIOD]))
        return;
    const double shortest_ps = period->min.value / clock->max.value * PS_PER_SECOND;
    const double longest_ps = period->max.value / clock->min.value * PS_PER_SECOND;
    const bool is_outside =
        line_ps < shortest_ps * (1 - MEAN_ROUNDING) || line_ps > longest_ps * (1 + MEAN_ROUNDING);
    const double clocks = line_ps < shortest_ps ? period->min.value : period->max.value;
    if (is_outside &&
        (!clock->is_known_good || compare_is_far_from_known(clock, clocks * PS_PER_SECOND / line_ps)))
        object(fit, "a line takes %s, and its clocks give %s", label_value(line_ps, UNIT_PICOSECONDS).text,
               label_range(shortest_ps, longest_ps, UNIT_PICOSECONDS).text);
}

static void compare_polarities(PanelFit *fit, const Probe *probe) {
    const Link *link = &fit->panel->link;
    for (Control control = HSYNC; control < CONTROL_COUNT; control++) {
        if (probe->pins[control].bit && link->control_mask[control] && !link_leaves_open(link, control) &&
            probe_is_active_low(probe, control) != link->active_low[control])
            object(fit, "it needs %s active %s", found_pin_names[control],
                   link->active_low[control] ? "low" : "high");
    }
}

static unsigned found_controls(const Probe *probe) {
    return (probe->pins[HSYNC].bit || probe->pins[VSYNC].bit ? DRIVES_SYNCS : 0) |
           (probe->pins[DE].bit ? DRIVES_DE : 0);
}

/* The fewest objections first. Then a datasheet goes before known good values, and then the nearer figures.
 */
static int compare_fits(const void *a, const void *b) {
    const PanelFit *first = a;
    const PanelFit *second = b;
    const int by_origin = (first->panel->origin == ORIGIN_LINUX) - (second->panel->origin == ORIGIN_LINUX);
    if (first->objection_count != second->objection_count)
        return first->objection_count < second->objection_count ? -1 : 1;
    if (by_origin != 0)
        return by_origin;
    if (first->distance != second->distance)
        return first->distance < second->distance ? -1 : 1;
    return strcmp(first->panel->name, second->panel->name);
}

/* In the timing mode that a check would take with the default straps. A capture may lack a pin and a panel
 * may ignore one, but either makes the panel less likely. */
static PanelFit fit_panel(Panel *panel, const Probe *probe) {
    const unsigned found = probe->is_lvds ? DRIVES_DE : found_controls(probe);
    panel_select_by_pins(panel, found);
    PanelFit fit = {panel,
                    .distance = placement_controls(&panel->placement) != found ? OTHER_PINS_DISTANCE : 0};
    compare_timing(&fit, probe);
    compare_line_time(&fit, probe);
    compare_polarities(&fit, probe);
    fit.distance = fit.met_count > 0 ? (fit.distance + LEAST_DISTANCE) / fit.met_count : INFINITY;
    fit.is_compared = fit.objection_count > 0 || fit.met_count >= FEWEST_FIGURES;
    return fit;
}

bool fit_catalogue(Probe *probe, Error *error) {
    const double *mode = probe->mode;
    if (isnan(mode[H_PERIOD]) && isnan(mode[H_PERIOD_TIME]) && isnan(mode[V_PERIOD]))
        return true;
    probe->fits = allocate(catalogue_count(), sizeof *probe->fits, error);
    for (size_t i = 0; probe->fits && i < catalogue_count(); i++) {
        Panel *panel = catalogue_panel(i, error);
        if (!panel)
            return false;
        PanelFit *fit = &probe->fits[probe->fit_count];
        const bool is_comparable = panel->width > 0 && (panel->link.type == LINK_LVDS) == probe->is_lvds;
        *fit = is_comparable ? fit_panel(panel, probe) : (PanelFit){0};

        probe->fit_count += fit->is_compared;
        if (!fit->is_compared)
            panel_free(panel);
    }
    if (probe->fits)
        qsort(probe->fits, probe->fit_count, sizeof *probe->fits, compare_fits);
    return probe->fits != NULL;
}
