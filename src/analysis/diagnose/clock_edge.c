/* Pins that change at the edge that samples them. */
#include "analysis/diagnose/advice.h"
#include "analysis/diagnose/causes.h"
#include "pipeline/verdict/compare.h"

#include <stdlib.h>

#define LEAST_CHANGES 8

/* One change in this many may lie elsewhere, as those of an asynchronous reset do. */
#define STRAY_RATIO 16

/* With no rule to go by, a change is at the edge if it is within this share of a cycle. */
#define AT_EDGE_SHARE 0.02

static bool is_hold(Quantity quantity) {
    return quantity == DATA_HOLD || quantity == HSYNC_HOLD || quantity == VSYNC_HOLD || quantity == DE_HOLD;
}

static bool is_pin_timing(Quantity quantity) {
    return quantity >= DATA_SETUP && quantity <= HSYNC_PHASE;
}

static bool are_near_edge(const Phases *phases) {
    return (phases->count - phases->near_count) * STRAY_RATIO <= phases->count;
}

static Phases both_phases(const Phases *first, const Phases *second) {
    if (!first->near_count || !second->near_count)
        return first->near_count ? *first : *second;
    return (Phases){first->count + second->count, first->near_count + second->near_count,
                    MIN(first->earliest_ps, second->earliest_ps), MAX(first->latest_ps, second->latest_ps)};
}

static bool other_edge_is_legal(const Evidence *evidence, const Phases *phases) {
    const Sample *sample = evidence->sample;
    const Panel *panel = sample->panel;
    const double resolution_ps = wiring_resolution_ps(evidence->wiring, ROLE_CLK, ROLE_STRAP);
    const int32_t to_other_ps =
        panel->link.samples_on_fall ? sample->period_ps - sample->high_ps : sample->high_ps;
    for (const Rule *rule = panel->rules; rule < panel->rules + panel->rule_count; rule++) {
        const int32_t time_ps = is_hold(rule->quantity)
                                    ? sample->period_ps - to_other_ps + phases->earliest_ps
                                    : to_other_ps - phases->latest_ps;
        const Measurement measurement = {rule->quantity, reading_time(time_ps, resolution_ps), NO_PLACE,
                                         .origin = sample->period_ps};
        if (is_pin_timing(rule->quantity) && is_violation(compare_measurement(panel, rule, &measurement)))
            return false;
    }
    return true;
}

static bool does_harm(const Evidence *evidence, const Phases *phases) {
    const double at_edge_ps = fmax(AT_EDGE_SHARE * evidence->sample->period_ps,
                                   1.5 * wiring_resolution_ps(evidence->wiring, ROLE_CLK, ROLE_STRAP));
    const bool mostly_one_sample = phases->latest_ps - phases->earliest_ps <= at_edge_ps;
    bool at_edge = mostly_one_sample && MIN(abs(phases->earliest_ps), abs(phases->latest_ps)) <=
                                            AT_EDGE_SHARE * evidence->sample->period_ps;
    for (Quantity quantity = DATA_SETUP; is_pin_timing(quantity); quantity++) {
        if (evidence_breaks(evidence, quantity))
            return true;
        at_edge &= !is_hold(quantity) || (!evidence_has_status(evidence, quantity, STATUS_PASS) &&
                                          !evidence_has_status(evidence, quantity, STATUS_WAIVED));
    }
    return at_edge;
}

void find_clock_edge(const Evidence *evidence, Hints *hints) {
    const Sample *sample = evidence->sample;
    const Phases phases = both_phases(&sample->colour_phases, &sample->control_phases);
    if (wiring_has(evidence->wiring, ROLE_CE) || link_leaves_open(&sample->panel->link, SENSE_CLOCK) ||
        phases.near_count < LEAST_CHANGES || !are_near_edge(&sample->colour_phases) ||
        !are_near_edge(&sample->control_phases) || !does_harm(evidence, &phases) ||
        !other_edge_is_legal(evidence, &phases))
        return;
    const int32_t furthest_ps = MAX(abs(phases.earliest_ps), abs(phases.latest_ps));
    Text text = {0};
    if (furthest_ps == 0)
        text_add(&text, "the pins change on");
    else
        text_printf(&text, "the pins change within %s of", label_value(furthest_ps, UNIT_PICOSECONDS).text);
    advise_clock_edge(&text, &sample->panel->link);
    advise_inverting(&text, evidence->wiring, role_bit(ROLE_CLK));
    hints_add(hints, "clock-edge", &text);
}
