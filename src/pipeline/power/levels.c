#include "pipeline/power/levels.h"

#include "pipeline/wiring/comparator.h"

/* For a panel that puts no limit on its clock. */
#define USUAL_CYCLE_PS 10000

static void init_probe(Probe *probe, const Panel *panel, const MeasurementSink *sink,
                       const AnalogInput *wired) {
    const Rule *frequency = panel_rule_on(panel, CLOCK_FREQUENCY);
    const bool has_max = frequency && isfinite(frequency->max.value) && frequency->max.value > 0;
    Input *input = &probe->input;
    *input = (Input){sink, .cycle_ps = has_max ? PS_PER_SECOND / frequency->max.value : USUAL_CYCLE_PS,
                     .volts = NAN};
    probe->next_volts = NAN;
    digitiser_init(&input->digitiser, wired->resolution_ps);
    const size_t length =
        format_into(input->name, sizeof input->name, "%s", role_name(panel, wired->role).text);
    if (role_is_colour(wired->role))
        format_into(input->name + length, sizeof input->name - length, "%u", wired->bit);
}

void levels_init(Levels *levels, const Panel *panel, const MeasurementSink *sink, const AnalogInput *inputs,
                 size_t count) {
    const Input *supplies[SUPPLY_COUNT + 1] = {NULL};
    levels->inputs = inputs;
    levels->count = count;
    for (size_t i = 0; i < count; i++) {
        init_probe(&levels->probes[i], panel, sink, &inputs[i]);
        supplies[analog_supply(&inputs[i])] = &levels->probes[i].input;
    }
    for (SlowPin pin = PIN_VDD; pin < SUPPLY_COUNT; pin++) {
        levels->supply_volts[pin] = NAN;
        levels->supply_digitisers[pin] = supplies[pin] ? &supplies[pin]->digitiser : NULL;
    }
    for (size_t i = 0, pair_count = 0; i < count; i++) {
        Probe *probe = &levels->probes[i];
        const Role role = inputs[i].role;
        if (panel->link.type != LINK_LVDS || !role_is_video(role))
            logic_init(&probe->logic, panel, role, &probe->input, supplies[role_levels(panel, role)->supply]);
        else if (inputs[i].partner >= 0 && !role_is_minus(role) && pair_count < PAIR_LIMIT)
            probe->pair = &levels->pairs[pair_count++];
    }
}

static bool has_logic_levels(const LogicInput *logic) {
    return logic->input && logic->limits->stated && logic->role != ROLE_CE;
}

void levels_settle(Levels *levels, int64_t time_ps) {
    bool supply_has_changed = false;
    for (size_t i = 0; i < levels->count; i++) {
        Probe *probe = &levels->probes[i];
        const double volts = probe->next_volts;
        probe->has_changed = isnan(volts) ? !isnan(probe->input.volts) : volts != probe->input.volts;
        if (!probe->has_changed)
            continue;
        probe->input.volts = volts;
        digitiser_take(&probe->input.digitiser, time_ps, volts);
        if (analog_supply(&levels->inputs[i]) < SUPPLY_COUNT) {
            levels->supply_volts[analog_supply(&levels->inputs[i])] = volts;
            supply_has_changed = true;
        }
    }
    for (size_t i = 0; i < levels->count; i++) {
        Probe *probe = &levels->probes[i];
        const Probe *minus = probe->pair ? &levels->probes[levels->inputs[i].partner] : NULL;
        if (minus && (probe->has_changed || minus->has_changed))
            pair_take(probe->pair, &probe->input, &minus->input, time_ps);
        if (has_logic_levels(&probe->logic) && (probe->has_changed || supply_has_changed))
            logic_take(&probe->logic, time_ps);
        if (probe->logic.input && probe->logic.role == ROLE_CLK && probe->has_changed)
            edge_time_take(&levels->edge_time, &probe->input, time_ps, logic_switch_volts(&probe->logic));
    }
}

void levels_sample(Levels *levels, int64_t time_ps) {
    for (size_t i = 0; i < levels->count; i++)
        logic_sample(&levels->probes[i].logic, time_ps);
}

void levels_end(Levels *levels, int64_t time_ps) {
    for (unsigned input = 0; input < levels->count; input++)
        levels_set(levels, input, NAN);
    levels_settle(levels, time_ps);
}
