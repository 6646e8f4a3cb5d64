#include "panel/electrical.h"

#include "base/units.h"

#include <math.h>
#include <string.h>

const InputLevels plain_levels = {.low_max = {.of_supply = 0.3}, .high_min = {.of_supply = 0.7}};
static const Supply plain_supply = {.nominal_volts = 3.3, .starts_volts = 0.3, .valid_volts = 3.0, .sign = 1};

/* The supplies or the controls. A pin with a usual name has that name's function, unless it states one. */
typedef struct {
    SlowPin first;
    SlowPin end;
    const char *functions[5];
    const char *usual_names[5];
} PinFamily;

static const PinFamily supply_family = {
    PIN_VDD, PIN_DISP, {"logic", "backlight", "transmitter"}, {"vdd", "vin", "tx_vdd"}};
static const PinFamily control_family = {
    PIN_DISP, PIN_LED, {"display", "backlight", "pwm", "reset"}, {"disp", "blen", "blbrt", "reset"}};

SlowPin electrical_find(const Electrical *electrical, const char *name) {
    SlowPin pin = 0;
    while (pin < SLOW_PIN_COUNT &&
           !(electrical_has(electrical, pin) && ascii_compare(electrical->names[pin], name) == 0))
        pin++;
    return pin;
}

static bool check_name(const Electrical *electrical, JsonNode node, const char *name) {
    static const char *const taken[] = {"clk", "clk_n", "ce",  "hsync",  "vsync",     "de",  "r",
                                        "g",   "b",     "rgb", "straps", "backlight", "pwm", NULL};
    const size_t length = strspn(name, "abcdefghijklmnopqrstuvwxyz0123456789_");
    if (length == 0 || length >= PIN_NAME_SIZE || name[length])
        return JSON_FAIL(node, "a pin's name is 1 to %d lower-case letters, digits and underscores",
                         PIN_NAME_SIZE - 1);
    return (string_index(taken, name) < 0 && strncmp(name, "lane", 4) != 0 &&
            electrical_find(electrical, name) == SLOW_PIN_COUNT) ||
           JSON_FAIL(node, "the name %s is taken; choose another", name);
}

static void read_aliases(Electrical *electrical, SlowPin pin, JsonNode list) {
    bool read = list.item && json_array(list, 0, 8);
    const char *alias;
    for (JsonNode node = json_first(list); read && node.item; node = json_next(list, node))
        read = json_string(node, &alias);
    electrical->aliases[pin] = read ? list.item : NULL;
}

/* Returns the pin's place, or SLOW_PIN_COUNT. */
static SlowPin declare_pin(Electrical *electrical, const PinFamily *family, JsonNode node, const char *name) {
    const JsonNode function = json_key(node, "function");
    int index = string_index(family->usual_names, name);
    if (!check_name(electrical, node, name))
        return SLOW_PIN_COUNT;
    if (function.item)
        json_choice(function, family->functions, &index);
    SlowPin pin = (SlowPin)(family->first + (unsigned)MAX(index, 0));
    while (index < 0 && pin < family->end && *electrical->names[pin])
        pin++;
    if (pin == family->end)
        json_set_error(&node, "too many pins with no function; leave out those that no rule needs");
    else if (electrical_has(electrical, pin))
        json_set_error(&node, "%s has the function \"%s\" already", electrical->names[pin],
                       family->functions[index]);
    if (pin == family->end || electrical_has(electrical, pin))
        return SLOW_PIN_COUNT;
    electrical->pins |= 1u << pin;
    format_into(electrical->names[pin], PIN_NAME_SIZE, "%s", name);
    read_aliases(electrical, pin, json_key(node, "aliases"));
    return pin;
}

static void read_supply(Electrical *electrical, JsonNode node) {
    static const char *const keys[] = {"nominal", "starts", "valid", "function", "aliases", NULL};
    const SlowPin pin = declare_pin(electrical, &supply_family, node, node.item->string);
    double volts[3];
    size_t read = 0;
    if (pin == SLOW_PIN_COUNT || !json_object(node, keys))
        return;
    for (size_t i = 0; i < COUNT_OF(volts); i++)
        read += json_number(json_key(node, keys[i]), &volts[i]);
    const double sign = volts[0] < 0 && pin > PIN_TX_VDD ? -1 : 1;
    const Supply supply = {sign * volts[0], sign * volts[1], sign * volts[2], sign};
    if (0 < supply.starts_volts && supply.starts_volts < supply.valid_volts &&
        supply.valid_volts <= supply.nominal_volts)
        electrical->supplies[pin] = supply;
    else if (read == COUNT_OF(volts))
        json_set_error(&node, "expected %s, in volts",
                       sign > 0 ? "0 < starts < valid <= nominal" : "0 > starts > valid >= nominal");
}

/* A name, or an object with one. */
static void read_control(Electrical *electrical, JsonNode node) {
    static const char *const keys[] = {"name", "function", "active", "aliases", NULL};
    static const char *const levels[] = {"high", "low", NULL};
    const bool is_object = cJSON_IsObject(node.item) && json_object(node, keys);
    const JsonNode active = json_key(node, "active");
    const char *name;
    if (!json_string(is_object ? json_key(node, "name") : node, &name))
        return;
    const int usual =
        string_index(control_family.usual_names, name); /* Format 1 takes those in any letter case. */
    const SlowPin pin =
        declare_pin(electrical, &control_family, node, usual < 0 ? name : control_family.usual_names[usual]);
    int low = pin == PIN_RESET;
    if (pin == SLOW_PIN_COUNT || (active.item && !json_choice(active, levels, &low)))
        return;
    if (pin <= PIN_RESET && low != (pin == PIN_RESET))
        json_set_error(
            &active,
            "a pin with the function \"%s\" is active %s; give this one another name and no function",
            control_family.functions[pin - PIN_DISP], levels[!low]);
    electrical->active_low |= (unsigned)low << pin;
}

static bool is_listed_before(JsonNode list, JsonNode node) {
    const cJSON *other = list.item->child;
    while (other != node.item && !cJSON_Compare(other, node.item, false))
        other = other->next;
    return other != node.item;
}

static void read_pins(Electrical *electrical, const Layers *layers) {
    JsonNode supplies[SUPPLY_COUNT];
    const size_t count = layers_members(layers, "supplies", supplies, SUPPLY_COUNT);
    for (size_t i = 0; i < count; i++)
        read_supply(electrical, supplies[i]);
    const JsonNode controls = layers_key(layers, "controls");
    if (!controls.item || !json_array(controls, 0, SWITCH_COUNT))
        return;
    for (JsonNode node = json_first(controls); node.item; node = json_next(controls, node)) {
        if (!is_listed_before(controls, node))
            read_control(electrical, node);
    }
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
    static const char *const keys[] = {"absolute_min", "low_max", "high_min", "absolute_max"};
    Voltage *const voltages[] = {&levels->absolute_min, &levels->low_max, &levels->high_min,
                                 &levels->absolute_max};
    const JsonNode supply = json_key(node, "supply");
    const JsonNode needs_supply = json_key(node, "needs_supply");
    const char *name;
    bool read = !needs_supply.item || json_bool(needs_supply, &levels->needs_supply);
    for (size_t i = 0; i < COUNT_OF(keys); i++) {
        const JsonNode voltage = json_key(node, keys[i]);
        if (voltage.item || !isinf(voltages[i]->volts))
            read &= read_voltage(voltages[i], voltage);
    }
    if (!json_string(supply, &name))
        return false;
    levels->supply = electrical_find(electrical, name);
    if (levels->supply >= SUPPLY_COUNT || electrical->supplies[levels->supply].sign < 0)
        return JSON_FAIL(supply, "%s is not in \"supplies\", as a positive one; declare it there", name);
    const double volts = electrical->supplies[levels->supply].nominal_volts;
    for (size_t i = 1; read && i < COUNT_OF(keys); i++)
        read = voltage_at(*voltages[i - 1], volts) <= voltage_at(*voltages[i], volts) ||
               JSON_FAIL(node, "expected absolute_min <= low_max <= high_min <= absolute_max");
    return read;
}

/* INPUT_GROUP_COUNT if there is none of this name. */
static InputGroup group_named(const Electrical *electrical, const char *name) {
    static const char *const groups[] = {[INPUT_VIDEO] = "video", [INPUT_STRAPS] = "straps", NULL};
    SlowPin pin = PIN_DISP;
    while (pin < PIN_LED && (!*name || ascii_compare(electrical->names[pin], name) != 0))
        pin++;
    const int group = string_index(groups, name);
    return group >= 0 ? (InputGroup)group : (InputGroup)(INPUT_SWITCH + (pin - PIN_DISP));
}

static void read_input(Electrical *electrical, JsonNode node) {
    static const char *const keys[] = {"pins",     "supply",       "needs_supply", "low_max",
                                       "high_min", "absolute_min", "absolute_max", NULL};
    const JsonNode pins = json_key(node, "pins");
    InputLevels levels = {.stated = true, .absolute_min.volts = -INFINITY, .absolute_max.volts = INFINITY};
    if (!json_object(node, keys))
        return;
    const bool has_levels = read_levels(electrical, &levels, node);
    if (!json_array(pins, 1, INPUT_GROUP_COUNT))
        return;
    for (JsonNode pin = json_first(pins); pin.item; pin = json_next(pins, pin)) {
        const char *name;
        if (!json_string(pin, &name))
            continue;
        const InputGroup group = group_named(electrical, name);
        if (group == INPUT_GROUP_COUNT)
            json_set_error(&pin, "%s is not declared; expected video, straps or a pin in \"controls\"", name);
        else if (electrical->inputs[group].stated)
            json_set_error(&pin, "the levels of %s are given twice", name);
        else if (has_levels)
            electrical->inputs[group] = levels;
    }
}

static void set_defaults(Electrical *electrical) {
    const PinFamily *const families[] = {&supply_family, &control_family};
    *electrical = (Electrical){.pins = 1u << PIN_LED | 1u << PIN_VIDEO,
                               .names = {[PIN_LED] = "led", [PIN_VIDEO] = "video"}};
    for (size_t i = 0; i < COUNT_OF(families); i++) {
        for (size_t pin = 0; families[i]->usual_names[pin]; pin++)
            format_into(electrical->names[families[i]->first + pin], PIN_NAME_SIZE, "%s",
                        families[i]->usual_names[pin]);
    }
    for (SlowPin pin = PIN_VDD; pin < SUPPLY_COUNT; pin++)
        electrical->supplies[pin] = plain_supply;
    for (InputGroup group = 0; group < INPUT_GROUP_COUNT; group++)
        electrical->inputs[group] = plain_levels;
}

void electrical_read(Electrical *electrical, const Layers *layers) {
    const JsonNode frame = layers_key(layers, "nominal_frame_ms");
    const JsonNode inputs = layers_key(layers, "inputs");
    double frame_ms = 1000.0 / 60;
    set_defaults(electrical);
    if (frame.item && json_number(frame, &frame_ms) && (frame_ms <= 0 || frame_ms > 1000))
        json_set_error(&frame, "expected a time above 0 and of at most 1000 ms");
    electrical->nominal_frame_ps = frame_ms * (double)PS_PER_MS;
    read_pins(electrical, layers);
    if (!inputs.item || !json_array(inputs, 0, INPUT_GROUP_COUNT))
        return;
    for (JsonNode node = json_first(inputs); node.item; node = json_next(inputs, node))
        read_input(electrical, node);
}
