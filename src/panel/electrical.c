#include "panel/electrical.h"

#include "base/units.h"

const char *const slow_pin_names[] = {"vdd", "vin", "tx_vdd", "disp", "blen", "blbrt", "led", "video", NULL};

const InputLevels plain_levels = {.low_max = {.of_supply = 0.3}, .high_min = {.of_supply = 0.7}};

static const Supply plain_supply = {.nominal_volts = 3.3, .starts_volts = 0.3, .valid_volts = 3.0};
static const char *const supply_names[] = {"vdd", "vin", "tx_vdd", NULL};

static bool read_supply(Supply *supply, JsonNode node) {
    static const char *const keys[] = {"nominal", "starts", "valid", NULL};
    if (!json_object(node, keys) || !json_number(json_key(node, "nominal"), &supply->nominal_volts) ||
        !json_number(json_key(node, "starts"), &supply->starts_volts) ||
        !json_number(json_key(node, "valid"), &supply->valid_volts))
        return false;
    const bool ordered = 0 < supply->starts_volts && supply->starts_volts < supply->valid_volts &&
                         supply->valid_volts <= supply->nominal_volts;
    return ordered || JSON_FAIL(node, "expected 0 < starts < valid <= nominal, in volts");
}

static bool read_supplies(Electrical *electrical, JsonNode supplies) {
    if (supplies.item && !json_object(supplies, supply_names))
        return false;
    for (SlowPin pin = PIN_VDD; pin < SUPPLY_COUNT; pin++) {
        const JsonNode node = json_key(supplies, supply_names[pin]);
        electrical->supplies[pin] = plain_supply;
        electrical->pins |= (unsigned)(node.item != NULL) << pin;
        if (node.item && !read_supply(&electrical->supplies[pin], node))
            return false;
    }
    return true;
}

static bool read_controls(Electrical *electrical, JsonNode controls) {
    static const char *const names[] = {"disp", "blen", "blbrt", NULL};
    if (controls.item && !json_array(controls, 0, COUNT_OF(names) - 1))
        return false;
    for (JsonNode node = json_first(controls); node.item; node = json_next(controls, node)) {
        int index;
        if (!json_choice(node, names, &index))
            return false;
        electrical->pins |= 1u << (PIN_DISP + index);
    }
    return true;
}

static bool read_voltage(Voltage *voltage, JsonNode node) {
    static const char *const keys[] = {"of_supply", "plus", NULL};
    const JsonNode plus = json_key(node, "plus");
    *voltage = (Voltage){0};
    if (!cJSON_IsObject(node.item))
        return json_number(node, &voltage->volts);
    return json_object(node, keys) && json_number(json_key(node, "of_supply"), &voltage->of_supply) &&
           (!plus.item || json_number(plus, &voltage->volts));
}

static bool read_levels(const Electrical *electrical, InputLevels *levels, JsonNode node) {
    const JsonNode supply = json_key(node, "supply");
    const JsonNode needs_supply = json_key(node, "needs_supply");
    int pin;
    if (!json_choice(supply, supply_names, &pin) ||
        (needs_supply.item && !json_bool(needs_supply, &levels->needs_supply)) ||
        !read_voltage(&levels->low_max, json_key(node, "low_max")) ||
        !read_voltage(&levels->high_min, json_key(node, "high_min")) ||
        !read_voltage(&levels->absolute_min, json_key(node, "absolute_min")) ||
        !read_voltage(&levels->absolute_max, json_key(node, "absolute_max")))
        return false;
    levels->supply = (SlowPin)pin;
    if (!electrical_has(electrical, levels->supply))
        return JSON_FAIL(supply, "%s is not in \"supplies\"", supply_names[pin]);
    const double volts = electrical->supplies[pin].nominal_volts;
    const bool ordered = voltage_at(levels->absolute_min, volts) <= voltage_at(levels->low_max, volts) &&
                         voltage_at(levels->low_max, volts) <= voltage_at(levels->high_min, volts) &&
                         voltage_at(levels->high_min, volts) <= voltage_at(levels->absolute_max, volts);
    return ordered || JSON_FAIL(node, "expected absolute_min <= low_max <= high_min <= absolute_max");
}

static bool read_input(Electrical *electrical, JsonNode node) {
    static const char *const keys[] = {"pins",     "supply",       "needs_supply", "low_max",
                                       "high_min", "absolute_min", "absolute_max", NULL};
    static const char *const groups[] = {"video", "straps", "disp", "blen", "blbrt", NULL};
    const JsonNode pins = json_key(node, "pins");
    InputLevels levels = {.stated = true};
    if (!json_object(node, keys) || !json_array(pins, 1, INPUT_GROUP_COUNT) ||
        !read_levels(electrical, &levels, node))
        return false;
    for (JsonNode pin = json_first(pins); pin.item; pin = json_next(pins, pin)) {
        int group;
        if (!json_choice(pin, groups, &group))
            return false;
        if (electrical->inputs[group].stated)
            return JSON_FAIL(pin, "the levels of %s are given twice", groups[group]);
        electrical->inputs[group] = levels;
    }
    return true;
}

static bool read_inputs(Electrical *electrical, JsonNode inputs) {
    for (InputGroup group = 0; group < INPUT_GROUP_COUNT; group++)
        electrical->inputs[group] = plain_levels;
    if (inputs.item && !json_array(inputs, 0, INPUT_GROUP_COUNT))
        return false;
    for (JsonNode node = json_first(inputs); node.item; node = json_next(inputs, node)) {
        if (!read_input(electrical, node))
            return false;
    }
    return true;
}

bool electrical_read(Electrical *electrical, JsonNode panel) {
    const JsonNode frame = json_key(panel, "nominal_frame_ms");
    double frame_ms = 1000.0 / 60;
    if (frame.item && !json_number(frame, &frame_ms))
        return false;
    if (frame_ms <= 0 || frame_ms > 1000)
        return JSON_FAIL(frame, "expected a time above 0 and of at most 1000 ms");
    electrical->nominal_frame_ps = frame_ms * (double)PS_PER_MS;
    electrical->pins = 1u << PIN_LED | 1u << PIN_VIDEO;
    return read_supplies(electrical, json_key(panel, "supplies")) &&
           read_controls(electrical, json_key(panel, "controls")) &&
           read_inputs(electrical, json_key(panel, "inputs"));
}
