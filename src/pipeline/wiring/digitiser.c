#include "pipeline/wiring/digitiser.h"

/* Smaller changes are the rounding of single precision. */
#define SMALLEST_STEP_VOLTS 4e-6

/* Eight bits at 5 V a division. A coarser grid is believed only where it flickers often. */
#define USUAL_STEP_VOLTS 0.25
#define COARSEST_STEP_VOLTS 1.0
#define MANY 8

/* A converter's noise is of the size of its steps. What is larger is the signal's own. */
#define LARGEST_BEND_STEPS 16
#define LARGEST_SIGMA_STEPS 2
#define NOISE_SIGMAS 5

/* A channel that is clipped or idle says little about the noise elsewhere. */
#define COUNTED_REPEATS 16

void digitiser_init(Digitiser *digitiser, double sample_ps) {
    *digitiser = (Digitiser){.sample_ps = sample_ps, .volts = NAN, .step_volts = INFINITY};
}

static bool is_multiple(double volts, double unit_volts) {
    return fabs(volts - rint(volts / unit_volts) * unit_volts) < 2e-6;
}

/* The last digit of a value of 1 V or more that is printed with three. */
static double third_digit_volts(double volts) {
    return fabs(volts) >= 10 ? 0.1 : fabs(volts) >= 1 ? 0.01 : 0;
}

static void note_digits(Digitiser *digitiser, double volts) {
    if (!digitiser->has_odd_digits)
        digitiser->has_odd_digits = !is_multiple(volts, 1e-3);
    if (!digitiser->has_four_digits && fabs(volts) >= 1)
        digitiser->has_four_digits = !is_multiple(volts, third_digit_volts(volts));
}

static int octave_of(double volts) {
    return volts < SMALLEST_STEP_VOLTS ? 0 : MIN(ilogb(volts / SMALLEST_STEP_VOLTS), BEND_OCTAVES - 1);
}

static void note_slope(Digitiser *digitiser, double slope_volts) {
    const double bend_volts = fabs(slope_volts - digitiser->slope_volts);
    const int octave = octave_of(bend_volts);
    digitiser->bend_squares[octave] += bend_volts * bend_volts;
    digitiser->bend_counts[octave]++;
    digitiser->slope_volts = slope_volts;
}

static void note_change(Digitiser *digitiser, double change_volts, double repeats) {
    const double size_volts = fabs(change_volts);
    if (repeats >= 1) {
        note_slope(digitiser, 0);
        digitiser->bend_counts[0] += fmin(repeats - 1, COUNTED_REPEATS);
    }
    note_slope(digitiser, change_volts);
    /* Printed with few digits, equal steps may differ by half. */
    if (size_volts < digitiser->step_volts / 3)
        digitiser->step_count = digitiser->flicker_count = 0;
    digitiser->step_volts = fmin(digitiser->step_volts, size_volts);
    if (size_volts < digitiser->step_volts * 2.2) {
        digitiser->step_count++;
        digitiser->flicker_count +=
            repeats < 2 && fabs(change_volts + digitiser->change_volts) < size_volts / 2;
    }
    digitiser->change_volts = change_volts;
    digitiser->change_count++;
}

/* A few round values are a table that someone typed, and a few large steps are the signal. */
static bool shows_a_grid(const Digitiser *digitiser) {
    if (digitiser->step_volts > USUAL_STEP_VOLTS)
        return digitiser->step_volts <= COARSEST_STEP_VOLTS &&
               (digitiser->flicker_count >= MANY ||
                (digitiser->has_odd_digits && digitiser->flicker_count > 0));
    return digitiser->has_odd_digits || digitiser->step_count >= MANY || digitiser->flicker_count >= 2;
}

/* White noise has second differences of six times its variance. */
static double noise_sigma_volts(const Digitiser *digitiser) {
    double squares = 0;
    double count = 0;
    for (int octave = octave_of(LARGEST_BEND_STEPS * digitiser->step_volts); octave >= 0; octave--) {
        squares += digitiser->bend_squares[octave];
        count += digitiser->bend_counts[octave];
    }
    return fmin(sqrt(squares / fmax(count, 1) / 6), LARGEST_SIGMA_STEPS * digitiser->step_volts);
}

void digitiser_take(Digitiser *digitiser, int64_t time_ps, double volts) {
    const double change_volts = volts - digitiser->volts;
    if (digitiser->sample_ps == 0 || fabs(change_volts) < SMALLEST_STEP_VOLTS)
        return;
    if (isfinite(volts))
        note_digits(digitiser, volts);
    if (isfinite(change_volts)) {
        note_change(digitiser, change_volts,
                    rint((double)(time_ps - digitiser->time_ps) / digitiser->sample_ps) - 1);
        if (digitiser->change_count <= LEARNING_CHANGES || digitiser->change_count % 32 == 0)
            digitiser->doubt = shows_a_grid(digitiser) ? (Doubt){2 * digitiser->step_volts,
                                                                 NOISE_SIGMAS * noise_sigma_volts(digitiser)}
                                                       : (Doubt){0, 0};
    }
    digitiser->volts = volts;
    digitiser->time_ps = time_ps;
}

Doubt digitiser_doubt(const Digitiser *digitiser, double volts) {
    Doubt doubt = digitiser->doubt;
    const double printed_volts = digitiser->has_four_digits ? 0 : third_digit_volts(volts);
    if (doubt.steps_volts > 0 && 2 * printed_volts > doubt.steps_volts)
        doubt = (Doubt){2 * printed_volts, doubt.noise_volts + printed_volts / 2};
    return doubt;
}
