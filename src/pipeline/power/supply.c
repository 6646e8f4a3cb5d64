#include "pipeline/power/supply.h"

#include "pipeline/power/volts.h"

/* With no sign of its use, a supply may overshoot for this long after it becomes valid. */
#define GRACE_PS (10 * PS_PER_MS)

void supply_init(SupplyMonitor *supply, const Panel *panel, SlowPin pin, const Digitiser *digitiser,
                 const MeasurementSink *sink) {
    supply->sink = sink;
    supply->digitiser = digitiser;
    supply->pin = pin;
    supply->levels = panel->electrical.supplies[pin];
    supply->volts = NAN;
}

static void report_range(const SupplyMonitor *supply, Gauge *gauge, SupplyAspect aspect,
                         bool outer_limit_only) {
    if (gauge->waiting.count > 0)
        gauge_report(gauge, digitiser_doubt(supply->digitiser, gauge->waiting.highest.volts), supply->sink,
                     (Measurement){supply_quantity(supply->pin, aspect),
                                   {supply->levels.sign, .one_sided = outer_limit_only},
                                   .place = NO_PLACE});
}

/* Noise adds to both ends of a swing. */
static void report_ripple(SupplyMonitor *supply) {
    if (supply->ripple_in_use.count == 0)
        return;
    const Doubt doubt = digitiser_doubt(supply->digitiser, supply->levels.valid_volts);
    const TimedVolts worst = supply->ripple_in_use.highest;
    sink_measure(
        supply->sink, supply_quantity(supply->pin, SUPPLY_RIPPLE),
        reading_within(worst.volts, fmax(doubt.steps_volts, 2 * doubt.noise_volts), doubt.steps_volts),
        NO_PLACE, worst.time_ps);
    supply->ripple_in_use.count = 0;
}

static void report(SupplyMonitor *supply) {
    report_range(supply, &supply->at_any_time, SUPPLY_ABSOLUTE, false);
    report_range(supply, &supply->in_use, SUPPLY_IN_USE, false);
    report_range(supply, &supply->while_up, SUPPLY_IN_USE, true);
    report_ripple(supply);
}

static void follow_use(SupplyMonitor *supply, int64_t time_ps, bool changed, Use use) {
    const bool begins = supply->use == USE_NONE || (supply->use == USE_NOT_SHOWN) != (use == USE_NOT_SHOWN);
    supply->use = use;
    if (begins || use == USE_NONE) {
        ripple_reset(&supply->ripple);
        supply->unconfirmed_volts.count = supply->unconfirmed_ripple.count = 0;
    }
    if (use != USE_NONE && (changed || begins)) {
        extremes_add(&supply->unconfirmed_volts, time_ps, supply->volts);
        extremes_add(&supply->unconfirmed_ripple, time_ps,
                     ripple_take(&supply->ripple, time_ps, supply->volts));
    }
    if (use != USE_PERHAPS && supply->unconfirmed_volts.count > 0) {
        extremes_move(use == USE_SURE ? &supply->in_use.waiting : &supply->while_up.waiting,
                      &supply->unconfirmed_volts);
        extremes_move(&supply->ripple_in_use, &supply->unconfirmed_ripple);
    }
}

/* A dip does not start the grace again, or deep ripple would never be judged. */
static void follow_up(SupplyMonitor *supply, int64_t time_ps) {
    const bool was_up = supply->is_up;
    supply->is_up = supply->volts * supply->levels.sign >=
                    (was_up ? supply->levels.valid_volts / 2 : supply->levels.valid_volts - ROUNDING_VOLTS);
    if (supply->is_up && !was_up)
        supply->up_since_ps = time_ps;
}

void supply_take(SupplyMonitor *supply, int64_t time_ps, double volts, Use use) {

    const bool changed = volts != supply->volts;
    const int64_t graced_ps = supply->up_since_ps + GRACE_PS;
    if (supply->use_is_not_shown && supply->use == USE_NONE && supply->is_up && time_ps > graced_ps)
        follow_use(supply, MAX(graced_ps, supply->time_ps), false, USE_NOT_SHOWN);
    supply->volts = volts;
    supply->time_ps = time_ps;
    supply->use_is_not_shown = use == USE_NOT_SHOWN;
    follow_up(supply, time_ps);
    if (changed && !isnan(volts))
        extremes_add(&supply->at_any_time.waiting, time_ps, volts);
    const bool is_judged =
        use == USE_NOT_SHOWN ? supply->is_up && time_ps >= supply->up_since_ps + GRACE_PS : !isnan(volts);
    follow_use(supply, time_ps, changed, is_judged ? use : USE_NONE);
    if (!digitiser_is_learning(supply->digitiser))
        report(supply);
}

void supply_end(SupplyMonitor *supply, int64_t time_ps) {
    supply_take(supply, time_ps, NAN, USE_NONE);
    report(supply);
}
