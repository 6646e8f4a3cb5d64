#include "analysis/check/sufficiency.h"

static bool has_any_traced(const Wiring *wiring, Role first, Role end) {
    while (first < end && !wiring_is_traced(wiring, first))
        first++;
    return first < end;
}

static bool has_picture_pins(const Wiring *wiring) {
    return has_any_traced(wiring, ROLE_CONTROL + DE, ROLE_STRAP);
}

/* A dead board meets its absolute maxima, and has no input high while it is off. */
static bool shows_life(Quantity quantity) {
    return !quantity_info(quantity)->has_own_limit && !quantity_is_aspect(quantity, SUPPLY_ABSOLUTE) &&
           quantity != LEVEL_LVDS_RANGE;
}

/* Of the quantities from `first` to `last`. */
static bool has_decided(const Findings *findings, Quantity first, Quantity last) {
    for (const RuleFinding *finding = findings->rules; finding < findings->rules + findings->rule_count;
         finding++) {
        const Quantity quantity = finding->rule->quantity;
        if (quantity >= first && quantity <= last && status_is_decided(finding->status) &&
            shows_life(quantity))
            return true;
    }
    return false;
}

/* A clock that shows no cycle still shows when video runs. */
static const char *why_no_cycles(const Result *result, ClockState clock) {
    return clock == CLOCK_ALIASED     ? "the clock is sampled too slowly to be resolved"
           : result->cycles > 0       ? NULL
           : clock == CLOCK_RECOVERED ? "HSYNC starts no line, so no clock could be recovered"
                                      : "the clock never runs";
}

const char *why_insufficient(const Result *result, ClockState clock, const char *doubt,
                             const Raster *raster) {
    const Findings *findings = &result->findings;
    const char *no_cycles = clock == CLOCK_ABSENT ? NULL : why_no_cycles(result, clock);
    if (*doubt)
        return doubt;
    if (clock != CLOCK_ABSENT && has_picture_pins(result->wiring))
        return result->whole_frames > 0             ? NULL
               : no_cycles                          ? no_cycles
               : raster_has_needed_controls(raster) ? "the trace holds no whole frame"
                                                    : "the trace lacks a sync or enable that the panel needs";
    if (no_cycles && !has_decided(findings, POWER_SEQUENCE, POWER_SEQUENCE))
        return no_cycles;
    if (has_any_traced(result->wiring, ROLE_CONTROL + HSYNC, ROLE_CONTROL + DE) &&
        isnan(findings->usual[V_REFRESH]))
        return "the syncs do not run from one frame start to the next";
    return has_decided(findings, 0, QUANTITY_COUNT) ? NULL
                                                    : "no rule could be measured that shows the panel in use";
}

void describe_cover(Result *result, ClockState clock) {
    static const struct {
        Quantity first;
        Quantity last;
        const char *words;
    } parts[] = {{CLOCK_FREQUENCY, CLOCK_STOPPED, "the clock"},
                 {HSYNC_SETUP, V_START, "the syncs"},
                 {POWER_SEQUENCE, POWER_SEQUENCE, "the power sequence"},
                 {PWM_FREQUENCY, PWM_OFF_TIME, "the backlight's PWM"},
                 {SUPPLY_FIRST, CLOCK_EDGE_TIME, "voltages"}};
    const char *covered[COUNT_OF(parts)];
    size_t count = 0;
    for (size_t i = 0; i < COUNT_OF(parts); i++) {
        if (has_decided(&result->findings, parts[i].first, parts[i].last))
            covered[count++] = parts[i].words;
    }
    char *text = result->findings.covers;
    const size_t size = sizeof result->findings.covers;
    size_t length = format_into(text, size, "with no picture, this covers only");
    for (size_t i = 0; i < count; i++)
        length += format_into(text + length, size - length, "%s %s",
                              i == 0          ? ""
                              : i + 1 < count ? ","
                                              : " and",
                              covered[i]);
    if (clock == CLOCK_ABSENT && has_picture_pins(result->wiring))
        format_into(text + length, size - length, ". The other video pins need %s",
                    receiver_can_recover(result->wiring) ? "clk or --clock" : "clk");
}
