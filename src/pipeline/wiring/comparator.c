#include "pipeline/wiring/comparator.h"

#include <math.h>

/* A lone LVDS wire is read against the common mode that the datasheets give. */
#define COMMON_MODE_VOLTS 1.25
#define DIFFERENCE_PROBE_VOLTS 0.7

/* However noisy the instrument, a legal low or high is clear of the threshold. */
#define WIDEST_BAND_VOLTS 0.5
#define WIDEST_PAIR_THRESHOLD_VOLTS 0.2

typedef enum { LEVEL_LOW, LEVEL_HIGH, LEVEL_KEPT, LEVEL_UNKNOWN } Level;

void comparators_init(Comparators *comparators, const Panel *panel) {
    *comparators = (Comparators){.panel = panel};
    for (SlowPin supply = PIN_VDD; supply < SUPPLY_COUNT; supply++)
        comparators->supply_volts[supply] = NAN;
}

void comparators_add(Comparators *comparators, AnalogInput input) {
    const size_t added = comparators->count++;
    input.partner = -1;
    for (size_t i = 0; role_is_minus(input.role) && i < added; i++) {
        if (comparators->inputs[i].role == role_partner(input.role)) {
            comparators->inputs[i].partner = (int)added;
            input.partner = (int)i;
        }
    }
    comparators->inputs[added] = input;
    comparators->volts[added] = NAN;
    digitiser_init(&comparators->digitisers[added], input.resolution_ps);
}

void comparators_set(Comparators *comparators, unsigned input, double volts) {
    const unsigned supply = analog_supply(&comparators->inputs[input]);
    if (supply < SUPPLY_COUNT)
        comparators->supply_volts[supply] = volts;
    comparators->volts[input] = volts;
    comparators->changed = true;
}

static Level compare(double volts, double low_volts, double high_volts) {
    if (isnan(volts))
        return LEVEL_UNKNOWN;
    return volts >= high_volts ? LEVEL_HIGH : volts <= low_volts ? LEVEL_LOW : LEVEL_KEPT;
}

/* One wire is either a differential probe's output, about 0 V, or one side of the pair. */
static double pair_difference(const Comparators *comparators, size_t index) {
    const double volts = comparators->volts[index];
    const int partner = comparators->inputs[index].partner;
    if (partner >= 0)
        return volts - comparators->volts[partner];
    return volts < DIFFERENCE_PROBE_VOLTS ? volts : 2 * (volts - COMMON_MODE_VOLTS);
}

/* The noise of an idle pair is no edge. */
static Level read_pair(const Comparators *comparators, size_t index) {
    const int partner = comparators->inputs[index].partner;
    const double noise_volts = hypot(comparators->digitisers[index].doubt.noise_volts,
                                     partner >= 0 ? comparators->digitisers[partner].doubt.noise_volts : 0);
    const double threshold_volts =
        fmin(fmax(PAIR_THRESHOLD_VOLTS, noise_volts), WIDEST_PAIR_THRESHOLD_VOLTS) - 1e-6;
    return compare(pair_difference(comparators, index), -threshold_volts, threshold_volts);
}

/* Noise about the threshold is no edge: an input switches back only once it has been clear of it. */
static Level read_logic(Comparators *comparators, size_t index) {
    const Panel *panel = comparators->panel;
    const InputLevels *levels = role_levels(panel, comparators->inputs[index].role);
    const double supply =
        working_volts(&panel->electrical.supplies[levels->supply], comparators->supply_volts[levels->supply]);
    const double above = comparators->volts[index] -
                         (voltage_at(levels->low_max, supply) + voltage_at(levels->high_min, supply)) / 2;
    const double band_volts =
        fmin(fmax(NOISE_VOLTS, doubt_volts(comparators->digitisers[index].doubt)), WIDEST_BAND_VOLTS);
    const bool clear = !(fabs(above) <= band_volts);
    const Level level = clear || !comparators->in_noise[index] ? compare(above, 0, 0) : LEVEL_KEPT;
    const bool switches = level != LEVEL_KEPT && (level == LEVEL_HIGH) != comparators->high[index];
    comparators->high[index] ^= switches;
    comparators->in_noise[index] = !clear && (switches || comparators->in_noise[index]);
    return level;
}

static Level read_level(Comparators *comparators, size_t index) {
    const AnalogInput *input = &comparators->inputs[index];
    if (analog_supply(input) < SUPPLY_COUNT)
        return LEVEL_KEPT;
    if (comparators->panel->link.type == LINK_LVDS && role_is_video(input->role))
        return read_pair(comparators, index);
    return read_logic(comparators, index);
}

void comparators_settle(Comparators *comparators, PinState *state) {
    for (size_t i = 0; i < comparators->count; i++) {
        if (analog_supply(&comparators->inputs[i]) == SUPPLY_COUNT)
            digitiser_take(&comparators->digitisers[i], state->time, comparators->volts[i]);
    }
    for (size_t i = 0; i < comparators->count; i++) {
        const AnalogInput *input = &comparators->inputs[i];
        const Level level = read_level(comparators, i);
        if (level == LEVEL_KEPT)
            continue;
        const bool high = level != LEVEL_UNKNOWN && (level == LEVEL_HIGH) != input->inverted;
        state->level[input->word] = (state->level[input->word] & ~input->mask) | (high ? input->mask : 0);
        state->unknown[input->word] =
            (state->unknown[input->word] & ~input->mask) | (level == LEVEL_UNKNOWN ? input->mask : 0);
    }
    comparators->changed = false;
}
