#include "analysis/check/coverage.h"

#include "pipeline/power/coverage.h"

/* On a panel timed by DE alone, and on any LVDS link, even the line and frame times need the clock. */
static unsigned needs_of(const Panel *panel, const Rule *rule) {
    const bool syncs_are_pins =
        panel->link.type == LINK_PARALLEL && panel->placement.type != PLACED_BY_DE_ONLY;
    const unsigned needs = quantity_info(rule->quantity)->needs;
    return needs | (quantity_is_video(rule->quantity) && !syncs_are_pins ? NEEDS_CLOCK : 0);
}

static bool need_control(const Wiring *wiring, Control control, Text *reason) {
    const Panel *panel = wiring->panel;
    control = panel->placement.type == PLACED_BY_DE_ONLY ? DE : control;
    if (!wiring_has_control(wiring, control))
        text_printf(reason, "the trace has no %s", role_name(panel, role_carrying(panel, control)).text);
    return reason->length == 0;
}

static bool has_colour(const Wiring *wiring) {
    return wiring_is_traced(wiring, ROLE_COLOUR + RED) || wiring_is_traced(wiring, ROLE_COLOUR + GREEN) ||
           wiring_is_traced(wiring, ROLE_COLOUR + BLUE);
}

static bool has_unused_bits(const Wiring *wiring) {
    const Panel *panel = wiring->panel;
    uint64_t positions = 0;
    for (size_t i = 0; i < panel->mappings.count; i++)
        positions |= panel->mappings.items[i].zero_bits;
    for (unsigned lane = 0; lane < LINK_LANE_LIMIT; lane++) {
        if ((positions >> lane * SYMBOL_BITS & low_bits(SYMBOL_BITS)) &&
            wiring_has(wiring, role_at(ROLE_LANE, lane)))
            return true;
    }
    return positions == 0;
}

/* Whether the cycles come from something other than the panel's own clock pin. */
static const char *lack_of_clock_pin(const Wiring *wiring) {
    return !wiring_has(wiring, ROLE_CLK) ? "the clock is recovered from HSYNC, so its edges are not seen"
           : wiring_has(wiring, ROLE_CE) ? "with a clock enable, the panel's own clock is not seen"
                                         : NULL;
}

static const char *lack_in_kind(const Wiring *wiring, const Rule *rule, unsigned needs, bool has_seconds) {
    const SignalTable *table = wiring->table;
    const Panel *panel = wiring->panel;
    const bool all_straps_assumed = wiring_assumed_straps(wiring) == low_bits((unsigned)panel->straps.count);
    if ((needs & NEEDS_SECONDS) && !has_seconds)
        return "the trace has no time unit; give --clock";
    if ((needs & NEEDS_EDGE_TIMES) && table->time_base >= TIME_ROWS)
        return table->time_base == TIME_ROWS ? "the trace has one row per cycle, and no edge times"
                                             : "the trace has no time unit";
    if ((needs & NEEDS_EDGE_TIMES) && rule->quantity != CLOCK_STOPPED && lack_of_clock_pin(wiring))
        return lack_of_clock_pin(wiring);
    /* A simulation's video may be joined with an instrument's supplies. */
    const bool simulated_video =
        table->time_base == TIME_SAMPLED && wiring_resolution_ps(wiring, ROLE_CLK, ROLE_STRAP) == 0;
    if ((needs & NEEDS_FOUR_STATES) && !table->four_state && !simulated_video)
        return "the trace's format has no x or z";
    if ((needs & NEEDS_SERIAL) && !wiring->serial)
        return "the trace has symbols, not serial lanes";
    const bool needs_colour =
        (needs & NEEDS_COLOUR) || (rule->quantity == PICTURE_EXPECTED && panel->link.type == LINK_PARALLEL);
    if (needs_colour && !has_colour(wiring))
        return "the trace has no r, g or b";
    if (rule->quantity == STRAP_UNDEFINED && all_straps_assumed)
        return "no strap is given or in the trace";
    if (rule->quantity == LVDS_UNUSED_BITS && !has_unused_bits(wiring))
        return "the trace does not have the lane with those bits";
    return "";
}

static bool is_bounded_by_line_time(const Wiring *wiring, const Rule *rule, TraceClock clock) {
    return rule->quantity == H_PERIOD && !clock.has_cycles && wiring_has(wiring, ROLE_CONTROL + HSYNC);
}

static void explain_video_lack(const Wiring *wiring, const Rule *rule, TraceClock clock, Text *reason) {
    unsigned needs = needs_of(wiring->panel, rule);
    if (is_bounded_by_line_time(wiring, rule, clock))
        needs &= ~(unsigned)NEEDS_CLOCK;
    if ((needs & NEEDS_COLOUR) && wiring->panel->placement.type != PLACED_FIXED)
        needs |= NEEDS_DE;
    if ((needs & NEEDS_DE) && wiring->panel->placement.ignores_de)
        text_add(reason,
                 "the syncs alone do not show where the source puts its picture; `vpanel mode` judges that");
    else if ((needs & NEEDS_CLOCK) && !clock.has_cycles)
        text_add(reason, "the trace has no clk");
    else if ((!(needs & NEEDS_LINES) || need_control(wiring, HSYNC, reason)) &&
             (!(needs & NEEDS_FRAMES) || need_control(wiring, VSYNC, reason)) &&
             (!(needs & NEEDS_DE) || need_control(wiring, DE, reason)))
        text_add(reason, lack_in_kind(wiring, rule, needs, clock.has_seconds));
}

static double resolution_for(const Wiring *wiring, const Rule *rule) {
    const double video_ps = wiring_resolution_ps(wiring, ROLE_CLK, ROLE_STRAP);
    const double slow_ps = wiring_resolution_ps(wiring, ROLE_STRAP, ROLE_COUNT);
    return quantity_is_video(rule->quantity) || rule->quantity == CLOCK_EDGE_TIME ? video_ps
                                                                                  : fmax(video_ps, slow_ps);
}

bool rule_out_unwired(Judge *judge, const Wiring *wiring, TraceClock clock, Error *error) {
    const Panel *panel = wiring->panel;
    for (const Rule *rule = panel->rules; rule < panel->rules + panel->rule_count; rule++) {
        Text reason = {0};
        judge_set_resolution(judge, rule, resolution_for(wiring, rule));
        if (quantity_is_video(rule->quantity))
            explain_video_lack(wiring, rule, clock, &reason);
        else
            power_explain_lack(wiring, rule, &reason);
        if (reason.length == 0 && !quantity_is_video(rule->quantity) &&
            wiring->table->time_base == TIME_UNSCALED)
            text_add(&reason, "the trace has no time unit");
        if (reason.length > 0)
            judge_rule_out(judge, rule, STATUS_UNCHECKED, text_string(&reason));
        else if ((needs_of(panel, rule) & NEEDS_FOUR_STATES) && wiring->table->hides_unknowns)
            judge_withhold_pass(judge, rule, "Verilator has no x or z");
        else if (is_bounded_by_line_time(wiring, rule, clock))
            judge_withhold_pass(judge, rule, "the trace has no clk");
        else if (rule->quantity == CLOCK_STOPPED && !wiring_has(wiring, ROLE_CLK))
            judge_withhold_pass(judge, rule, lack_of_clock_pin(wiring));
        const bool explained = text_ok(&reason, error);
        text_free(&reason);
        if (!explained)
            return false;
    }
    return true;
}

static void rule_out_clocked(Judge *judge, const Panel *panel, unsigned needs, Status status,
                             const char *reason) {
    for (const Rule *rule = panel->rules; rule < panel->rules + panel->rule_count; rule++) {
        if (needs_of(panel, rule) & needs)
            judge_rule_out(judge, rule, status, reason);
    }
}

void rule_out_aliased(Judge *judge, const Wiring *wiring, double safe_rate_hz) {
    char reason[SENTENCE_SIZE];
    format_into(reason, sizeof reason,
                "sampled at %s the clock may be an alias; sampling above %s would resolve it",
                label_sample_rate(wiring_resolution_ps(wiring, ROLE_CLK, ROLE_STRAP)).text,
                label_value(safe_rate_hz, UNIT_HERTZ).text);
    rule_out_clocked(judge, wiring->panel, NEEDS_CLOCK, STATUS_INCONCLUSIVE, reason);
}

void rule_out_unlocked(Judge *judge, const Wiring *wiring, const char *reason) {
    const Panel *panel = wiring->panel;
    for (const Rule *rule = panel->rules; rule < panel->rules + panel->rule_count; rule++) {
        if (needs_of(panel, rule) & NEEDS_CLOCK)
            judge_discard(judge, rule, STATUS_INCONCLUSIVE, reason);
    }
}

void rule_out_clockless(Judge *judge, const Wiring *wiring) {
    rule_out_clocked(judge, wiring->panel, UINT32_MAX, STATUS_UNCHECKED, "the trace holds no clock cycle");
}

void rule_out_false_flag(Judge *judge, const Panel *panel) {
    for (const Rule *rule = panel->rules; rule < panel->rules + panel->rule_count; rule++) {
        if (rule_follows(rule, VIDEO_RUNS))
            judge_discard(judge, rule, STATUS_UNCHECKED, "the signal named video is no flag");
    }
}

void rule_out_video(Judge *judge, const Panel *panel, const char *reason) {
    for (const Rule *rule = panel->rules; rule < panel->rules + panel->rule_count; rule++) {
        if (quantity_is_video(rule->quantity))
            judge_rule_out(judge, rule, STATUS_INCONCLUSIVE, reason);
    }
}

void withhold_first_frame(Judge *judge, const Panel *panel) {
    for (const Rule *rule = panel->rules; rule < panel->rules + panel->rule_count; rule++) {
        if (panel->origin == ORIGIN_TRACE && rule->quantity >= V_PERIOD && rule->quantity <= V_START)
            judge_withhold_pass(judge, rule, "there is no second whole frame to hold against the first");
    }
}
