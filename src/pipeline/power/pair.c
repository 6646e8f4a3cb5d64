#include "pipeline/power/pair.h"

#include "pipeline/wiring/comparator.h"

/* A level is told by a quarter of the receiver's threshold, so that a swing too small to be received is
 * measured too. */
#define SMALLEST_LEVEL_VOLTS (PAIR_THRESHOLD_VOLTS / 4)

/* A level that is not between two others may be part of an edge or a decay, unless it is long and flat. */
#define STEADY_LEVEL_PS 10000
#define FLAT_SHARE 0.1

#define SAMPLES_IN_A_LEVEL 6

static double bit_ps(const Input *wire) {
    return wire->cycle_ps / SYMBOL_BITS;
}

static Measurement measurement_of(const Input *wire, Quantity quantity) {
    return (Measurement){quantity, .place = NO_PLACE, .subject = wire->name, .detail = wire->name};
}

static void settle_wire(PairWire *wire, int64_t time_ps, double lowest, double highest) {
    wire->level_volts =
        wire->has_level ? fmin(fmax(wire->level_volts, lowest), highest) : (lowest + highest) / 2;
    wire->has_level = true;
    extremes_add(&wire->range.waiting, time_ps, wire->level_volts);
}

static void take_wire(PairWire *wire, Quantity quantity, const Input *input, double volts, int64_t time_ps) {
    const double block_ps = fmax(bit_ps(input) / 2, 1.5 * input->digitiser.sample_ps);
    if (wire->is_known && volts == wire->volts)
        return;
    if (wire->is_known && (double)(time_ps - wire->block_since_ps) >= block_ps) {
        settle_wire(wire, wire->block_since_ps, wire->block.lowest.volts, wire->block.highest.volts);
        if (wire->block.count > 1 && (double)(time_ps - wire->since_ps) >= block_ps)
            settle_wire(wire, wire->since_ps, wire->volts, wire->volts);
        wire->block.count = 0;
    }
    wire->is_known = !isnan(volts);
    wire->volts = volts;
    wire->since_ps = time_ps;
    if (wire->block.count == 0)
        wire->block_since_ps = time_ps;
    if (wire->is_known)
        extremes_add(&wire->block, time_ps, volts);
    else
        wire->block.count = 0;
    if (!wire->is_known || !digitiser_is_learning(&input->digitiser))
        gauge_report(&wire->range, input->digitiser.doubt, input->sink, measurement_of(input, quantity));
}

/* A pair that is idle, as from a transmitter that is off, has none. One that is between two levels is left
 * out. */
static void take_common_mode(PairWire *mean, const Input *plus, const Input *minus, int64_t time_ps) {
    const double volts = (plus->volts + minus->volts) / 2;
    const bool is_driven = fabs(plus->volts - minus->volts) >= PAIR_THRESHOLD_VOLTS / 2;
    if (is_driven || isnan(volts))
        take_wire(mean, LVDS_COMMON_MODE, plus, volts, time_ps);
}

static void end_level(Pair *pair, const Input *plus, Doubt doubt, int64_t end_ps, bool by_other_level) {
    const int64_t start_ps = pair->phase.points[0].time_ps;
    const SettledLevel level = phase_level(&pair->phase, end_ps);
    const double swing_volts = level.volts * pair->sign;
    const bool is_steady = end_ps - start_ps > STEADY_LEVEL_PS &&
                           swing_volts + 1e-6 >= PAIR_THRESHOLD_VOLTS + doubt_volts(doubt) &&
                           level.spread_volts <= FLAT_SHARE * swing_volts + doubt_volts(doubt);
    const bool may_be_noise = swing_volts < fmax(SMALLEST_LEVEL_VOLTS, doubt_volts(doubt)) ||
                              (swing_volts < PAIR_THRESHOLD_VOLTS && digitiser_is_learning(&plus->digitiser));
    if (((pair->is_whole && by_other_level && !may_be_noise) || is_steady) &&
        !input_is_too_coarse(plus, (double)(end_ps - start_ps) / SAMPLES_IN_A_LEVEL))
        extremes_add(input_is_too_coarse(plus, bit_ps(plus) / 2) ? &pair->least_swing.waiting
                                                                 : &pair->swing.waiting,
                     end_ps, swing_volts);
    pair->phase.count = 0;
    pair->sign = 0;
    pair->is_whole = by_other_level;
}

static void take_difference(Pair *pair, const Input *plus, Doubt doubt, int64_t time_ps, double volts) {
    const double smallest_volts = fmax(SMALLEST_LEVEL_VOLTS, doubt_volts(doubt));
    const int sign = fabs(volts) >= smallest_volts ? (volts > 0 ? 1 : -1) : 0;
    const bool was_idle = pair->is_quiet && (double)(time_ps - pair->quiet_since_ps) >
                                                2 * bit_ps(plus) + plus->digitiser.sample_ps;
    if (pair->sign != 0 && (was_idle || isnan(volts) || sign == -pair->sign))
        end_level(pair, plus, doubt, pair->is_quiet ? pair->quiet_since_ps : time_ps,
                  !was_idle && !isnan(volts));
    if (!pair->is_quiet)
        pair->quiet_since_ps = time_ps;
    pair->sign = sign != 0 ? sign : pair->sign;
    pair->is_quiet = sign == 0 && (pair->is_quiet || volts * pair->sign < smallest_volts / 2);
    if (pair->sign != 0)
        phase_add(&pair->phase, time_ps, volts);
}

void pair_take(Pair *pair, const Input *plus, const Input *minus, int64_t time_ps) {
    const Doubt first = plus->digitiser.doubt;
    const Doubt second = minus->digitiser.doubt;
    const Doubt doubt = {fmax(first.steps_volts, second.steps_volts),
                         hypot(first.noise_volts, second.noise_volts)};
    const double volts = plus->volts - minus->volts;
    take_wire(&pair->wires[0], LEVEL_LVDS_RANGE, plus, plus->volts, time_ps);
    take_wire(&pair->wires[1], LEVEL_LVDS_RANGE, minus, minus->volts, time_ps);
    take_common_mode(&pair->wires[2], plus, minus, time_ps);
    take_difference(pair, plus, doubt, time_ps, volts);
    if (!isnan(volts) &&
        (digitiser_is_learning(&plus->digitiser) || digitiser_is_learning(&minus->digitiser)))
        return;
    Measurement swing = measurement_of(plus, LEVEL_LVDS_SWING);
    gauge_report(&pair->swing, doubt, plus->sink, swing);
    swing.reading.one_sided = true;
    gauge_report(&pair->least_swing, doubt, plus->sink, swing);
}
