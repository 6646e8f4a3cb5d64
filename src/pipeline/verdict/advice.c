#include "pipeline/verdict/advice.h"

/* With the truth this near a limit, as a share of it, no practical sample rate is promised to decide. */
#define NEAR_LIMIT_SHARE 0.02

/* How much faster to sample, where only the order of two edges is in doubt. */
#define ORDER_RATE_FACTOR 4

/* An oscilloscope with eight bits over ten divisions. */
#define STEPS_A_DIVISION 25.6

static double round_up_to_1_2_5(double value) {
    const double decade = pow(10, floor(log10(value)));
    const double leading = value / decade * (1 - 1e-9);
    return decade * (leading <= 1 ? 1 : leading <= 2 ? 2 : leading <= 5 ? 5 : 10);
}

static double round_down_to_1_2_5(double value) {
    const double decade = pow(10, floor(log10(value * (1 + 1e-9))));
    const double leading = value / decade * (1 + 1e-9);
    return decade * (leading >= 5 ? 5 : leading >= 2 ? 2 : 1);
}

/* To about three digits of their distance, and within what is possible. */
static Label label_bounds(Reading reading, Unit unit) {
    const double step = pow(10, floor(log10(reading.high - reading.low)) - 2);
    const double low = round(reading.low / step) * step;
    const double high = round(reading.high / step) * step;
    return unit == UNIT_PERCENT ? label_range(fmax(low, 0), fmin(high, 100), unit)
                                : label_range(low, high, unit);
}

static double rate_faster_by(double factor, double sample_ps) {
    return round_up_to_1_2_5(factor * PS_PER_SECOND / sample_ps);
}

static void advise_on_order(RuleFinding *finding, double sample_ps) {
    const double rate_hz = rate_faster_by(ORDER_RATE_FACTOR, sample_ps);
    format_into(finding->reason, sizeof finding->reason,
                "edges fall in the same sample, so their order is not known; "
                "sampling at %s would decide it unless they are under %s apart",
                label_value(rate_hz, UNIT_HERTZ).text,
                label_value(PS_PER_SECOND / rate_hz, UNIT_PICOSECONDS).text);
}

/* The middle of what was measured is the best guess at the truth. A measurement is within one sample of the
 * truth and its bounds add another, so a rate decides it if two samples fit between that and the limit. */
static void advise_on_margin(RuleFinding *finding, const Tally *tally, double sample_ps) {
    const Rule *rule = finding->rule;
    const Reading seen = tally->undecided;
    const double guess = (tally->min + tally->max) / 2;
    const double limit =
        seen.low < rule->min.value || !isfinite(finding->max) ? rule->min.value : finding->max;
    const double slack = fmin(seen.high - seen.value, seen.value - seen.low);
    const double margin = fmax(fabs(guess - limit), fmax(fabs(limit) * NEAR_LIMIT_SHARE, slack / 10));
    const double rate_hz = rate_faster_by(fmax(2, 2 * slack / margin), sample_ps);
    const double doubt_left = round_up_to_1_2_5(2 * slack * PS_PER_SECOND / sample_ps / rate_hz);
    format_into(finding->reason, sizeof finding->reason,
                "one measurement lies in %s, across the limit; "
                "sampling at %s would decide it unless it is within %s of the limit",
                label_bounds(seen, rule->unit).text, label_value(rate_hz, UNIT_HERTZ).text,
                label_value(doubt_left, rule->unit).text);
}

/* A voltage's nearer bound is two steps of the grid away, and its noise shrinks with the steps. */
static void advise_on_volts(RuleFinding *finding, Reading seen) {
    const Rule *rule = finding->rule;
    const bool is_depth = rule->unit == UNIT_NONE; /* How far a level is past its limit. */
    const double limit = is_depth ? 0 : seen.low < rule->min.value ? rule->min.value : finding->max;
    const double step = fmin(seen.high - seen.value, seen.value - seen.low) / 2;
    const double slack = fmax(seen.high - seen.value, seen.value - seen.low);
    const double distance = fmin(fabs(seen.value - limit), limit > 0 ? limit / 2 : INFINITY);
    const double margin = fmax(distance, limit > 0 ? limit * NEAR_LIMIT_SHARE : NOISE_VOLTS / 2);
    const double division =
        round_down_to_1_2_5(step * STEPS_A_DIVISION / fmax(2, 2 * slack / fmin(margin, slack)));
    const double doubt_left = round_up_to_1_2_5(2 * slack * division / (step * STEPS_A_DIVISION));
    char seen_text[SENTENCE_SIZE] = "a level is within the instrument's steps and noise of its limit";
    if (!is_depth) {
        seen.low = isinf(rule->min.value) ? fmax(seen.low, 0) : seen.low;
        format_into(seen_text, sizeof seen_text,
                    "by the instrument's steps and noise, one measurement lies in %s, across the limit",
                    label_bounds(seen, UNIT_VOLTS).text);
    }
    format_into(finding->reason, sizeof finding->reason,
                "%s; %s a division, at 8 bits, would decide it unless it is within %s of the limit",
                seen_text, label_value(division, UNIT_VOLTS).text, label_value(doubt_left, UNIT_VOLTS).text);
}

/* A time's bounds are a sample to either side, unless a voltage's doubt has widened them. */
static bool is_blurred_by_volts(const Rule *rule, Reading seen, double sample_ps) {
    const bool is_pwm = rule->quantity >= PWM_FREQUENCY && rule->quantity <= PWM_OFF_TIME;
    return !quantity_is_video(rule->quantity) && !is_pwm && rule->unit == UNIT_PICOSECONDS &&
           seen.high - seen.low > 4 * sample_ps + 4 && !(rule->quantity == CLOCK_EDGE_TIME && seen.low == 0);
}

void advise_on_doubt(RuleFinding *finding, const Tally *tally, double resolution_ps) {
    const Rule *rule = finding->rule;
    const Reading seen = tally->undecided;
    const bool is_count = rule->unit == UNIT_NONE || unit_is_raster_count(rule->unit);
    if (rule->unit == UNIT_VOLTS || rule->quantity == LEVEL_LOGIC)
        advise_on_volts(finding, seen);
    else if (is_blurred_by_volts(rule, seen, resolution_ps))
        format_into(
            finding->reason, sizeof finding->reason,
            "a voltage stays within the instrument's steps and noise of its threshold for too long to time it; "
            "fewer volts a division would decide it");
    else if (is_count || tally->undecided_by_order || !isfinite(seen.high - seen.low))
        advise_on_order(finding, fmax(resolution_ps, 1));
    else
        advise_on_margin(finding, tally, fmax(resolution_ps, 1));
}
