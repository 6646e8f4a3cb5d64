#include "analysis/mode/given.h"

#include "panel/select.h"

bool mode_from_pixels(const Panel *panel, Mode *mode, Error *error) {
    const int pixels = (int)panel->link.pixels_per_clock;
    const Axis h = mode->h;
    if (h.active % pixels != 0 || axis_total(&h) % pixels != 0)
        return FAIL(error,
                    "%s takes two pixels a clock, so the width and the total must be even, not %d and %d",
                    panel->name, h.active, axis_total(&h));
    if (panel->link.clocks_per_pixel > 1 && h.active == (int)panel->width)
        return FAIL(error,
                    "in serial RGB %s takes three clocks a pixel; give the line in clocks, with %u active",
                    panel->name, panel_line_clocks(panel));
    mode->clock_hz /= pixels;
    mode->h = (Axis){h.active / pixels, 0, (h.sync + pixels - 1) / pixels, h.back_porch / pixels};
    mode->h.front_porch = axis_total(&h) / pixels - axis_total(&mode->h);
    return true;
}

void panel_select_by_bus(Panel *panel, const StatedBus *bus) {
    const unsigned driven = (bus->undriven & DRIVES_SYNCS ? 0 : DRIVES_SYNCS) | (DRIVES_DE & ~bus->undriven);
    if (bus->undriven && panel_select_by_pins(panel, driven))
        format_into(panel->why_mode, sizeof panel->why_mode, "the settings drive only %s",
                    driven == DRIVES_DE ? "DE" : "the syncs");
}

bool edge_is_wrong(const Panel *panel, StatedLevel after_driving_edge) {
    return link_has_sampling_edge(&panel->link) &&
           after_driving_edge == (panel->link.samples_on_fall ? LEVEL_LOW : LEVEL_HIGH);
}

bool sync_edge_is_wrong(const Panel *panel, const Polarities *polarities) {
    return (placement_controls(&panel->placement) & DRIVES_SYNCS) &&
           edge_is_wrong(panel, polarities->after_sync_edge);
}

bool polarity_is_wrong(const Panel *panel, const Polarities *polarities, Control control) {
    return panel->link.control_mask[control] && !link_leaves_open(&panel->link, control) &&
           polarities->active[control] == (panel->link.active_low[control] ? LEVEL_HIGH : LEVEL_LOW);
}

/* The panel takes the rest of the period for the pulse, so the picture falls inside it. */
static Axis with_sync_inverted(Axis axis, bool starts_at_sync_end) {
    const int total = axis_total(&axis);
    const int back_porch = axis.sync + axis.back_porch - (starts_at_sync_end ? 0 : total);
    return (Axis){axis.active, axis.sync - axis.active - back_porch, total - axis.sync, back_porch};
}

static Mode as_seen(const Panel *panel, Mode mode, const Polarities *polarities) {
    if (polarity_is_wrong(panel, polarities, HSYNC))
        mode.h = with_sync_inverted(mode.h, panel->placement.line_starts_at_sync_end);
    if (polarity_is_wrong(panel, polarities, VSYNC))
        mode.v = with_sync_inverted(mode.v, false);
    if (polarity_is_wrong(panel, polarities, DE)) {
        const Axis h = mode.h;
        mode.h = (Axis){axis_total(&h) - h.active, -h.sync - h.back_porch, h.sync, h.back_porch + h.active};
    }
    return mode;
}

/* As a check would find it: a sync is wrong if the panel sees it active for most of its period. */
static void measure_polarity(Judge *judge, const Rule *rule, const Mode *seen, const Polarities *polarities) {
    const Axis *const axes[] = {[HSYNC] = &seen->h, [VSYNC] = &seen->v};
    bool any_wrong = false;
    for (Control sync = HSYNC; sync <= VSYNC; sync++) {
        const bool is_wrong = 2 * axes[sync]->sync > axis_total(axes[sync]);
        char detail[80];
        format_into(detail, sizeof detail, "%s is active for most of its period", control_title(sync));
        sink_condition(judge_sink(judge), SYNC_POLARITY, is_wrong, NO_PLACE, 0, control_title(sync),
                       is_wrong ? detail : NULL);
        any_wrong |= is_wrong;
    }
    if (!any_wrong &&
        (polarities->active[HSYNC] == LEVEL_NOT_STATED || polarities->active[VSYNC] == LEVEL_NOT_STATED))
        judge_withhold_pass(judge, rule, "the mode does not state both polarities");
}

static bool lacks_clock_for(const Panel *panel, const Mode *mode, const Rule *rule) {
    return isnan(mode_value(panel, mode, rule->quantity)) &&
           !isnan(mode_value(panel, &(Mode){1, mode->h, mode->v}, rule->quantity));
}

static const char *why_incomplete(const Panel *panel, const GivenMode *given) {
    const unsigned missing = given->bus.undriven & placement_controls(&panel->placement);
    if (missing)
        return missing & DRIVES_DE ? "the settings give DE no pin, and the panel uses it"
                                   : "the settings give a sync no pin, and the panel uses it";
    if (!mode_starts_frames(panel, &given->mode))
        return "the panel would find no frame in it: a sync or a pause in DE is too short";
    for (const Rule *rule = panel->rules; rule < panel->rules + panel->rule_count; rule++) {
        if (lacks_clock_for(panel, &given->mode, rule))
            return NO_CLOCK_REASON;
    }
    return NULL;
}

bool mode_judge(const Panel *panel, const GivenMode *given, const Policy *policy, ModeVerdict *judged,
                Error *error) {
    Judge *judge = judge_create(panel, policy, (JudgeListener){0}, error);
    if (!judge)
        return false;
    const MeasurementSink *sink = judge_sink(judge);
    const Mode seen = as_seen(panel, given->mode, &given->polarities);
    for (const Rule *rule = panel->rules; rule < panel->rules + panel->rule_count; rule++) {
        if (rule->quantity == SYNC_POLARITY)
            measure_polarity(judge, rule, &seen, &given->polarities);
        else if (quantity_is_of_bus(rule->quantity))
            bus_measure(judge, panel, rule, &given->bus);
        else if (lacks_clock_for(panel, &seen, rule))
            judge_rule_out(judge, rule, STATUS_UNCHECKED, "the mode has no clock");
        else if (isnan(mode_value(panel, &seen, rule->quantity)))
            judge_rule_out(judge, rule, STATUS_UNCHECKED, "a mode does not show it; check a trace");
    }
    for (Quantity quantity = 0; quantity < QUANTITY_COUNT; quantity++) {
        Measurement measurement;
        if (mode_measurement(panel, &seen, quantity, &measurement))
            sink->measure(sink->context, &measurement);
    }
    const bool concluded = judge_conclude(judge, true, &judged->findings, error);
    judge_free(judge);
    judged->why_incomplete = why_incomplete(panel, given);
    judged->verdict = findings_verdict(&judged->findings, !judged->why_incomplete);
    return concluded;
}
