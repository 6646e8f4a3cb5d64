#include "analysis/mode/mode.h"

#include "pipeline/verdict/compare.h"

int *mode_field(Mode *mode, size_t index) {
    Axis *axis = index < AXIS_FIELD_COUNT ? &mode->h : &mode->v;
    int *const fields[] = {&axis->active, &axis->front_porch, &axis->sync, &axis->back_porch};
    return fields[index % AXIS_FIELD_COUNT];
}

static bool is_measured_on(const Panel *panel, Quantity quantity) {
    return quantity_info(quantity)->kinds & placement_kind(&panel->placement);
}

static double time_ps(const Mode *mode, double clocks) {
    return clocks * PS_PER_SECOND / mode->clock_hz;
}

double mode_value(const Panel *panel, const Mode *mode, Quantity quantity) {
    const int sync_before_line = panel->placement.line_starts_at_sync_end ? mode->h.sync : 0;
    if (!is_measured_on(panel, quantity))
        return NAN;
    switch (quantity) {
    case CLOCK_FREQUENCY:
        return mode->clock_hz;
    case CLOCK_PERIOD:
        return time_ps(mode, 1);
    case H_PERIOD:
        return axis_total(&mode->h);
    case H_PERIOD_TIME:
        return time_ps(mode, axis_total(&mode->h));
    case H_ACTIVE:
    case H_ENABLE_WIDTH:
        return mode->h.active;
    case H_SYNC_WIDTH:
        return mode->h.sync;
    case H_BACK_PORCH:
    case H_ENABLE_START:
        return mode->h.sync + mode->h.back_porch - sync_before_line;
    case H_BACK_PORCH_AFTER_SYNC:
        return mode->h.back_porch;
    case H_FRONT_PORCH:
        return mode->h.front_porch;
    case V_PERIOD:
        return axis_total(&mode->v);
    case V_ACTIVE:
        return mode->v.active;
    case V_REFRESH:
        return mode_refresh_hz(mode);
    case V_SYNC_WIDTH:
        return mode->v.sync;
    case V_SYNC_PHASE:
        return sync_before_line;
    case V_BACK_PORCH:
    case V_START:
        return mode->v.sync + mode->v.back_porch;
    case V_BACK_PORCH_AFTER_SYNC:
        return mode->v.back_porch;
    case V_FRONT_PORCH:
        return mode->v.front_porch;
    default:
        return NAN;
    }
}

bool mode_measurement(const Panel *panel, const Mode *mode, Quantity quantity, Measurement *measurement) {
    const double value = mode_value(panel, mode, quantity);
    const int line_clocks = axis_total(&mode->h);
    *measurement = (Measurement){quantity, {value, value, value, .exact = true}, NO_PLACE, .origin = NAN};
    if (quantity_info(quantity)->unit == UNIT_PICOSECONDS)
        measurement->reading = reading_time(value, 0);
    if (quantity == V_REFRESH)
        measurement->reading = reading_rate(1, reading_time(PS_PER_SECOND / value, 0));
    if (quantity == H_ENABLE_WIDTH)
        measurement->origin = line_clocks;
    if (quantity == V_SYNC_PHASE)
        measurement->origin = line_clocks - mode->h.sync;
    return !isnan(value);
}

size_t mode_broken_rules(const Panel *panel, const Mode *mode, const Rule **broken) {
    size_t count = 0;
    for (const Rule *rule = panel->rules; rule < panel->rules + panel->rule_count; rule++) {
        Measurement measurement;
        if (!mode_measurement(panel, mode, rule->quantity, &measurement) ||
            !is_violation(compare_measurement(panel, rule, &measurement)))
            continue;
        if (broken)
            broken[count] = rule;
        count++;
    }
    return count;
}

bool mode_starts_frames(const Panel *panel, const Mode *mode) {
    const int64_t line_pause = axis_total(&mode->h) - mode->h.active;
    const int64_t frame_pause =
        (int64_t)(axis_total(&mode->v) - mode->v.active) * axis_total(&mode->h) + line_pause;
    if (panel->placement.type != PLACED_BY_DE_ONLY)
        return mode->h.sync > 0 && mode->v.sync > 0;
    return line_pause > 0 && frame_pause > panel->longest_line_clocks;
}
