#include "power/levels.h"

#include "power/volts.h"
#include "wiring/comparator.h"

#define LONGEST_TRANSITION_PS 1e6

/* An LVDS level that the trace cuts may be part of an edge, unless it lasts longer than any edge. */
#define SETTLED_LEVEL_PS 10000

void levels_init(Levels *levels, const Panel *panel, const MeasurementSink *sink, const AnalogInput *inputs,
                 size_t count) {
    *levels = (Levels){panel, sink, inputs, count, .supply_volts = {NAN, NAN, NAN}};
    for (size_t i = 0; i < count; i++) {
        InputWatch *watch = &levels->watches[i];
        const size_t length =
            format_into(watch->name, sizeof watch->name, "%s", role_name(panel, inputs[i].role).text);
        if (role_is_colour(inputs[i].role))
            format_into(watch->name + length, sizeof watch->name - length, "%u", inputs[i].bit);
        watch->volts = NAN;
    }
}

static void report_logic(const Levels *levels, const InputWatch *watch, Reading broken, int64_t time_ps,
                         const char *detail) {
    const Measurement measurement = {LEVEL_LOGIC,     broken, NO_PLACE, time_ps, .subject = watch->name,
                                     .detail = detail};
    levels->sink->measure(levels->sink->context, &measurement);
}

static double supply_of(const Levels *levels, const InputLevels *limits) {
    return working_volts(&levels->panel->electrical.supplies[limits->supply],
                         levels->supply_volts[limits->supply]);
}

static void check_absolute_range(const Levels *levels, const InputWatch *watch, const InputLevels *limits,
                                 int64_t time_ps) {
    const double seen = levels->supply_volts[limits->supply];
    const double supply = isnan(seen) ? supply_of(levels, limits) : fmax(seen, 0);
    const double min = voltage_at(limits->absolute_min, supply);
    const double max = voltage_at(limits->absolute_max, supply);
    const bool outside = input_is_outside(limits, watch->volts, supply);
    char detail[120] = "";
    if (outside)
        format_into(detail, sizeof detail, "%s is at %s, outside its absolute range of %s", watch->name,
                    label_value(watch->volts, UNIT_VOLTS).text, label_range(min, max, UNIT_VOLTS).text);
    report_logic(levels, watch, reading_count(outside, 0, 0), time_ps, detail);
}

static void check_time_between(const Levels *levels, InputWatch *watch, double resolution_ps, int64_t time_ps,
                               bool ends) {
    const Reading time = reading_time((double)(time_ps - watch->between_since_ps), resolution_ps);
    const bool surely = time.low > LONGEST_TRANSITION_PS;
    const bool perhaps = ends && !time.exact && time.high > LONGEST_TRANSITION_PS;
    if (!watch->between || watch->between_reported || !(surely || perhaps))
        return;
    char detail[120];
    format_into(detail, sizeof detail, "%s is neither low nor high for over 1 us, from %s", watch->name,
                label_time(watch->between_since_ps).text);
    report_logic(levels, watch, reading_count(surely, 0, !surely), time_ps, detail);
    watch->between_reported = true;
}

/* An input that follows its supply up or down passes between the levels, and that is no fault. */
static void check_logic(const Levels *levels, const AnalogInput *input, InputWatch *watch, int64_t time_ps) {
    const InputLevels *limits = role_levels(levels->panel, input->role);
    if (!limits->stated)
        return;
    const double supply = supply_of(levels, limits);
    const bool supply_is_up = !(levels->supply_volts[limits->supply] <
                                levels->panel->electrical.supplies[limits->supply].valid_volts);
    const bool between = supply_is_up && input_is_between(limits, watch->volts, supply);
    if (!isnan(watch->volts))
        check_absolute_range(levels, watch, limits, time_ps);
    check_time_between(levels, watch, input->resolution_ps, time_ps, !between);
    if (between && !watch->between) {
        watch->between_since_ps = time_ps;
        watch->between_reported = false;
    }
    watch->between = between;
}

void levels_sample(Levels *levels, int64_t time_ps) {
    for (size_t i = 0; i < levels->count; i++) {
        const InputWatch *watch = &levels->watches[i];
        const Role role = levels->inputs[i].role;
        if (!watch->between || role == ROLE_CLK || !role_is_video(role))
            continue;
        char detail[120];
        format_into(detail, sizeof detail, "%s is neither low nor high at a sampling edge", watch->name);
        report_logic(levels, watch, reading_count(1, 0, 0), time_ps, detail);
    }
}

static void check_edge_time(Levels *levels, const AnalogInput *input, double volts, int64_t time_ps) {
    const double supply = supply_of(levels, role_levels(levels->panel, ROLE_CLK));
    const int side = volts <= 0.1 * supply ? -1 : volts >= 0.9 * supply ? 1 : 0;
    if (!levels->clock_between)
        levels->clock_left_ps = time_ps;
    if (side != 0 && side == -levels->clock_side)
        sink_measure(levels->sink, CLOCK_EDGE_TIME,
                     reading_time((double)(time_ps - levels->clock_left_ps), input->resolution_ps), NO_PLACE,
                     time_ps);
    levels->clock_between = side == 0;
    levels->clock_side = isnan(volts) ? 0 : side != 0 ? side : levels->clock_side;
}

/* A level is told by a quarter of the receiver's threshold, so that a swing too small to be received is
 * measured too. */
static void check_swing(const Levels *levels, const AnalogInput *input, InputWatch *watch, int64_t time_ps) {
    const double difference = watch->volts - levels->watches[input->partner].volts;
    const int sign = isnan(difference)                             ? 0
                     : fabs(difference) < PAIR_THRESHOLD_VOLTS / 4 ? watch->sign
                     : difference > 0                              ? 1
                                                                   : -1;
    if (sign != watch->sign) {
        const Measurement swing = {LEVEL_LVDS_SWING, reading_volts(watch->peak_volts), NO_PLACE,
                                   time_ps,          .subject = watch->name,           .detail = watch->name};
        const bool has_settled = watch->sign != 0 && time_ps - watch->level_since_ps > SETTLED_LEVEL_PS;
        if ((watch->level_is_whole && sign != 0) || has_settled)
            levels->sink->measure(levels->sink->context, &swing);
        watch->level_is_whole = watch->sign != 0 && sign != 0;
        watch->peak_volts = 0;
        watch->level_since_ps = time_ps;
        watch->sign = sign;
    }
    watch->peak_volts = fmax(watch->peak_volts, fabs(difference));
}

static void check_pair_wire(const Levels *levels, const AnalogInput *input, InputWatch *watch,
                            int64_t time_ps) {
    if (input->partner < 0)
        return;
    const Measurement range = {LEVEL_LVDS_RANGE, reading_volts(watch->volts), NO_PLACE,
                               time_ps,          .subject = watch->name,      .detail = watch->name};
    if (!isnan(watch->volts))
        levels->sink->measure(levels->sink->context, &range);
    if (!role_is_minus(input->role))
        check_swing(levels, input, watch, time_ps);
}

void levels_settle(Levels *levels, int64_t time_ps) {
    for (size_t i = 0; i < levels->count; i++) {
        if (analog_supply(&levels->inputs[i]) < SUPPLY_COUNT)
            levels->supply_volts[analog_supply(&levels->inputs[i])] = levels->watches[i].volts;
    }
    for (size_t i = 0; i < levels->count; i++) {
        const AnalogInput *input = &levels->inputs[i];
        InputWatch *watch = &levels->watches[i];
        if (levels->panel->link.type == LINK_LVDS && role_is_video(input->role)) {
            check_pair_wire(levels, input, watch, time_ps);
            continue;
        }
        check_logic(levels, input, watch, time_ps);
        if (input->role == ROLE_CLK)
            check_edge_time(levels, input, watch->volts, time_ps);
    }
}
