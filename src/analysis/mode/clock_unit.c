#include "analysis/mode/clock_unit.h"

static const double hertz_per_unit[] = {[IN_HZ] = 1, [IN_KHZ] = 1e3, [IN_10_KHZ] = 1e4, [IN_MHZ] = 1e6};

double clock_to_hertz(double value, ClockUnit unit) {
    return unit == IN_PS ? PS_PER_SECOND / value : round(value * hertz_per_unit[unit]);
}

double clock_from_hertz(double hertz, ClockUnit unit) {
    return unit == IN_PS ? PS_PER_SECOND / hertz : hertz / hertz_per_unit[unit];
}

Label label_decimal(double value) {
    Label label;
    size_t length = MIN(format_into(label.text, sizeof label.text, "%.6f", value), sizeof label.text - 1);
    while (label.text[length - 1] == '0')
        length--;
    label.text[length - (label.text[length - 1] == '.')] = '\0';
    return label;
}

static bool breaks_further_rule(const Panel *panel, const Mode *mode, const Mode *changed) {
    const Rule *before[RULE_LIMIT];
    const Rule *after[RULE_LIMIT];
    const size_t before_count = mode_broken_rules(panel, mode, before);
    const size_t after_count = mode_broken_rules(panel, changed, after);
    size_t shared = 0; /* Both lists are in the panel's order. */
    for (size_t i = 0; i < before_count && shared < after_count; i++)
        shared += before[i] == after[shared];
    return shared < after_count;
}

/* `side` is 0 for the nearer whole value, and 1 for the other. */
static Mode with_rounded_clock(const Mode *mode, ClockUnit unit, unsigned multiple, unsigned side) {
    const double exact = clock_from_hertz(mode->clock_hz * multiple, unit);
    const double whole = side == 0 ? round(exact) : round(exact) > exact ? floor(exact) : ceil(exact);
    return (Mode){clock_to_hertz(fmax(whole, 1), unit) / multiple, mode->h, mode->v};
}

static bool round_harmlessly(const Panel *panel, ClockUnit unit, unsigned multiple, Mode *mode) {
    for (unsigned side = 0; side < 2; side++) {
        const Mode rounded = with_rounded_clock(mode, unit, multiple, side);
        if (!breaks_further_rule(panel, mode, &rounded)) {
            *mode = rounded;
            return true;
        }
    }
    return false;
}

bool mode_round_clock(const Panel *panel, ClockUnit unit, unsigned multiple, Mode *mode, Error *error) {
    static const char *const names[] = {
        [IN_HZ] = "Hz", [IN_KHZ] = "kHz", [IN_10_KHZ] = "tens of kHz", [IN_PS] = "ps"};
    unit = unit == IN_MHZ ? IN_HZ : unit;
    if (round_harmlessly(panel, unit, multiple, mode))
        return true;
    const Mode wanted = with_rounded_clock(mode, unit, multiple, 0);
    return mode_nearest(panel, &wanted, mode, error) &&
           (round_harmlessly(panel, unit, multiple, mode) ||
            FAIL(error, "the clock must be written in whole %s, and no such clock is legal near %s MHz",
                 names[unit], label_decimal(mode->clock_hz / 1e6).text));
}
