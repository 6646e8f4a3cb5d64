#include "harness/stimulus/request.h"

#include "harness/stimulus/timing.h"
#include "pipeline/verdict/policy.h"

#include <string.h>

#define FRAME_LIMIT 1000000

const char *const link_form_names[] = {"words", "parallel", "symbols", "serial",
                                       "pairs", "volts",    "none",    NULL};

typedef enum {
    SET_FIRST_FIELD,
    SET_CLOCK = MODE_FIELD_COUNT,
    SET_CORNER,
    SET_LINK,
    SET_NO_DE,
    SET_FRAMES,
    SET_LINES,
    SET_PATTERN,
    SET_SEED,
    SET_MAPPING,
    SET_POWER,
    SET_PWM,
    SET_PWM_DUTY,
    SET_LEVEL,
    SET_GOAL,
    SET_FAULT,
    SET_FRAME,
    SET_LINE,
} SettingName;

const char *const stimulus_setting_names[] = {
    "hactive",     "hfront-porch", "hsync-len", "hback-porch", "vactive", "vfront-porch", "vsync-len",
    "vback-porch", "clock",        "corner",    "link",        "no-de",   "frames",       "lines",
    "pattern",     "seed",         "mapping",   "power",       "pwm",     "pwm-duty",     "level",
    "set",         "fault",        "frame",     "line",        NULL};

void stimulus_request_init(StimulusRequest *request, const Panel *panel) {
    *request = (StimulusRequest){.panel = panel,
                                 .form = FORM_CHEAPEST,
                                 .straps = panel->selecting_straps,
                                 .frame = NO_INDEX,
                                 .line = NO_INDEX};
    for (size_t i = 0; i < MODE_FIELD_COUNT; i++)
        request->fields[i] = -1;
    for (Role role = 0; role < ROLE_COUNT; role++)
        request->pin_volts[role] = NAN;
}

bool parse_value(const char *string, Unit unit, double *value, Error *error) {
    const char *rest = parse_number(string, value);
    double scale = unit == UNIT_PICOSECONDS ? PS_PER_SECOND : 1;
    Unit given = unit;
    if (!rest || (*rest && !parse_unit(rest + strspn(rest, " "), &given, &scale)) || given != unit ||
        fabs(*value * scale) > (double)TIME_LIMIT_PS)
        return FAIL(error, "expected a value such as %s",
                    label_value(12 * (unit == UNIT_PICOSECONDS ? 1e3 : 1), unit).text);
    /* Dropping the last binary digits lets 33.2 MHz equal a limit of 33.2 MHz. */
    char digits[32];
    format_into(digits, sizeof digits, "%.14g", *value * scale);
    return parse_number(digits, value) != NULL;
}

static bool read_integer(const char *string, int min, int max, int *value, Error *error) {
    double number;
    const char *rest = parse_number(string, &number);
    if (!rest || *rest || number != floor(number) || number < min || number > max)
        return FAIL(error, "expected a whole number from %d to %d", min, max);
    *value = (int)number;
    return true;
}

static bool read_choice(const char *string, const char *const *words, int *index, Error *error) {
    *index = string_index(words, string);
    if (*index >= 0)
        return true;
    Text list = {0};
    for (; *words; words++)
        text_add_item(&list, ", ", *words);
    error_set(error, "expected one of %s", text_string(&list));
    text_free(&list);
    return false;
}

static bool read_frequency(const char *string, double min_hz, double max_hz, double *hertz, Error *error) {
    return (parse_frequency(string, hertz) && *hertz >= min_hz && *hertz <= max_hz) ||
           FAIL(error, "expected a frequency from %s to %s", label_value(min_hz, UNIT_HERTZ).text,
                label_value(max_hz, UNIT_HERTZ).text);
}

/* Gives what comes before the separator, and returns what follows it or NULL. */
static const char *split(const char *string, char separator, Label *name) {
    const char *end = strchr(string, separator);
    const size_t length = end ? (size_t)(end - string) : strlen(string);
    format_into(name->text, sizeof name->text, "%.*s", (int)MIN(length, sizeof name->text), string);
    return end ? end + 1 : NULL;
}

static const Rule *judged_rule(const Panel *panel, const char *id, Error *error) {
    const Rule *rule = rule_named(panel, id, error);
    if (!rule || rule->quantity != NOT_JUDGED)
        return rule;
    error_set(error, "%s is not judged: %s", rule->id, rule->note);
    return NULL;
}

static bool read_goal(StimulusRequest *request, const char *assignment, Error *error) {
    Label id;
    const char *value = split(assignment, '=', &id);
    if (!value)
        return FAIL(error, "expected RULE=VALUE, as in h.period=1114");
    const Rule *rule = judged_rule(request->panel, id.text, error);
    if (!rule)
        return false;
    if (rule->unit == UNIT_NONE)
        return FAIL(error, "%s has no value to set; break it as a fault", rule->id);
    if (request->goal_count == GOAL_LIMIT)
        return FAIL(error, "more values than the limit of %d", GOAL_LIMIT);
    Goal *goal = &request->goals[request->goal_count++];
    *goal = (Goal){rule->quantity, rule, 0};
    return parse_value(value, rule->unit, &goal->value, error);
}

static bool read_fault(StimulusRequest *request, const char *string, Error *error) {
    static const char *const sides[] = {"low", "high", NULL};
    Label id;
    const char *side_name = split(string, ':', &id);
    int side = -1;
    if (request->fault)
        return FAIL(error, "a stimulus has one fault");
    if (side_name && !read_choice(side_name, sides, &side, error))
        return false;
    request->fault_side = (FaultSide)(SIDE_LOW + side);
    request->fault = judged_rule(request->panel, id.text, error);
    return request->fault != NULL;
}

static bool read_level(StimulusRequest *request, const char *assignment, Error *error) {
    const Panel *panel = request->panel;
    Label name;
    const char *value = split(assignment, '=', &name);
    if (!value)
        return FAIL(error, "expected PIN=VOLTS, as in blen=2.3V");
    const Role role = role_find(panel, name.text);
    const bool is_control = role >= ROLE_CONTROL && role < ROLE_COLOUR;
    if (!is_control && !role_is_switch(role) && (role < ROLE_STRAP || role >= ROLE_SLOW))
        return FAIL(error, "%s has no strap, sync, enable or control pin '%s'", panel->name, name.text);
    return parse_value(value, UNIT_VOLTS, &request->pin_volts[role], error);
}

static bool check_lanes(const StimulusRequest *request, Error *error) {
    const Panel *panel = request->panel;
    return request->mapping->lane_count <= panel->link.lanes_per_link ||
           FAIL(error, "%s needs %u lanes, and %s has %u", request->mapping->name,
                request->mapping->lane_count, panel->name, panel->link.lanes_per_link);
}

static bool read_mapping(StimulusRequest *request, const char *name, Error *error) {
    const Panel *panel = request->panel;
    const char *names[MAPPING_LIMIT + 1] = {NULL};
    for (size_t i = 0; i < panel->mappings.count; i++)
        names[i] = panel->mappings.items[i].name;
    int index;
    if (!read_choice(name, names, &index, error))
        return false;
    request->mapping = &panel->mappings.items[index];
    return check_lanes(request, error);
}

static bool read_duty(const char *string, double *percent, Error *error) {
    return parse_value(string, UNIT_PERCENT, percent, error) &&
           ((*percent > 0 && *percent < 100) || FAIL(error, "expected a share above 0 %% and below 100 %%"));
}

static bool read_word(StimulusRequest *request, SettingName setting, const char *value, Error *error) {
    static const char *const corners[] = {"typ", "min", "max", NULL};
    int index;
    if (!read_choice(value,
                     setting == SET_CORNER ? corners
                     : setting == SET_LINK ? link_form_names
                                           : pattern_names,
                     &index, error))
        return false;
    if (setting == SET_CORNER)
        request->corner = (Corner)index;
    else if (setting == SET_LINK)
        request->form = (LinkForm)index;
    else
        request->pattern.kind = (PatternKind)index;
    return true;
}

static bool read_flag(const char *value, bool *flag, Error *error) {
    *flag = true;
    return !*value || FAIL(error, "expected true or false");
}

bool stimulus_request_set(StimulusRequest *request, const char *name, const char *value, Error *error) {
    int setting;
    if (!read_choice(name, stimulus_setting_names, &setting, error))
        return false;
    switch ((SettingName)setting) {
    case SET_CLOCK:
        return read_frequency(value, 1e4, 2e9, &request->clock_hz, error);
    case SET_CORNER:
    case SET_LINK:
    case SET_PATTERN:
        return read_word(request, (SettingName)setting, value, error);
    case SET_NO_DE:
        return read_flag(value, &request->without_de, error);
    case SET_FRAMES:
        return read_integer(value, 1, FRAME_LIMIT, &request->frames, error);
    case SET_LINES:
        return read_integer(value, 1, INT32_MAX, &request->line_limit, error);
    case SET_SEED:
        return read_integer(value, 0, INT32_MAX, &request->pattern.seed, error);
    case SET_MAPPING:
        return read_mapping(request, value, error);
    case SET_POWER:
        return read_flag(value, &request->power, error);
    case SET_PWM:
        return read_frequency(value, 1, 1e7, &request->pwm_hz, error);
    case SET_PWM_DUTY:
        return read_duty(value, &request->pwm_duty_percent, error);
    case SET_LEVEL:
        return read_level(request, value, error);
    case SET_GOAL:
        return read_goal(request, value, error);
    case SET_FAULT:
        return read_fault(request, value, error);
    case SET_FRAME:
        return read_integer(value, 0, FRAME_LIMIT - 1, &request->frame, error);
    case SET_LINE:
        return read_integer(value, 0, (int)request->panel->height - 1, &request->line, error);
    default:
        return read_integer(value, 0, MODE_TOTAL_LIMIT, &request->fields[setting - SET_FIRST_FIELD], error);
    }
}

void stimulus_request_take_polarities(StimulusRequest *request, const Polarities *polarities) {
    const Panel *panel = request->panel;
    const StatedLevel data_edge = polarities->after_driving_edge;
    const StatedLevel sync_edge =
        polarities->after_sync_edge != LEVEL_NOT_STATED ? polarities->after_sync_edge : data_edge;
    for (Control control = HSYNC; control < CONTROL_COUNT; control++)
        request->inverted |= (unsigned)(polarities->active[control] ==
                                        (panel->link.active_low[control] ? LEVEL_HIGH : LEVEL_LOW))
                             << control;
    request->on_sampling_edge = (edge_is_wrong(panel, data_edge) ? 1u << PIN_GROUP_DATA | DRIVES_DE : 0) |
                                (edge_is_wrong(panel, sync_edge) ? DRIVES_SYNCS : 0);
}

bool stimulus_request_take_mode(StimulusRequest *request, const GivenMode *given, Mapping *mapping,
                                Error *error) {
    const Panel *panel = request->panel;
    const StatedBus *bus = &given->bus;
    Mode mode = given->mode;
    if (isnan(mode.clock_hz))
        return FAIL(error, NO_CLOCK_REASON);
    if (bus->kind == BUS_LVDS && (panel->link.type != LINK_LVDS || link_count_is_wrong(panel, bus)))
        return FAIL(error, "the settings' LVDS cannot be connected to %s, which is %s", panel->name,
                    panel_summary(panel).text);
    request->clock_hz = mode.clock_hz;
    for (size_t i = 0; i < MODE_FIELD_COUNT; i++)
        request->fields[i] = *mode_field(&mode, i);
    request->undriven = bus->undriven;
    request->without_de |= (bus->undriven & DRIVES_DE) && panel->placement.type == PLACED_FIXED;
    if (request->mapping || !bus_mapping(bus, panel, mapping))
        return true;
    request->mapping = mapping;
    return check_lanes(request, error);
}
