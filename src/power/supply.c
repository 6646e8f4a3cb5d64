#include "power/supply.h"

#include "power/volts.h"

void supply_init(SupplyWatch *supply, const MeasurementSink *sink, Quantity range) {
    supply->sink = sink;
    supply->range = range;
    supply->volts = NAN;
}

static Quantity absolute_range(const SupplyWatch *supply) {
    return supply->range == SUPPLY_VDD ? SUPPLY_VDD_MAX : SUPPLY_VIN_MAX;
}

static Quantity ripple(const SupplyWatch *supply) {
    return supply->range == SUPPLY_VDD ? SUPPLY_VDD_RIPPLE : SUPPLY_VIN_RIPPLE;
}

static void keep_if(Extreme *extreme, bool better, double value, int64_t time_ps) {
    if (better || !extreme->is_set)
        *extreme = (Extreme){true, value, time_ps};
}

static void report(const SupplyWatch *supply, Quantity quantity, const Extreme *extreme) {
    sink_measure(supply->sink, quantity, reading_volts(extreme->value), NO_PLACE, extreme->time_ps);
}

static void forget_waiting(SupplyWatch *supply) {
    supply->lowest.is_set = supply->highest.is_set = supply->worst_ripple.is_set = false;
}

void supply_confirm_use(SupplyWatch *supply) {
    if (!supply->lowest.is_set)
        return;
    report(supply, supply->range, &supply->lowest);
    if (supply->highest.time_ps != supply->lowest.time_ps)
        report(supply, supply->range, &supply->highest);
    report(supply, ripple(supply), &supply->worst_ripple);
    forget_waiting(supply);
}

void supply_take(SupplyWatch *supply, int64_t time_ps, double volts, Use use) {
    const bool changed = volts != supply->volts;
    const bool use_begins = supply->use == USE_NONE;
    supply->volts = volts;
    supply->use = isnan(volts) ? USE_NONE : use;
    if (changed && !isnan(volts))
        sink_measure(supply->sink, absolute_range(supply), reading_volts(volts), NO_PLACE, time_ps);
    if (supply->use == USE_NONE) {
        ripple_reset(&supply->ripple);
        forget_waiting(supply);
    } else if (changed || use_begins) {
        const double ripple_volts = ripple_take(&supply->ripple, time_ps, volts);
        keep_if(&supply->lowest, volts < supply->lowest.value, volts, time_ps);
        keep_if(&supply->highest, volts > supply->highest.value, volts, time_ps);
        keep_if(&supply->worst_ripple, ripple_volts > supply->worst_ripple.value, ripple_volts, time_ps);
    }
    if (supply->use == USE_SURE)
        supply_confirm_use(supply);
}
