/* Between what a dialect writes and what that means. */
#include "analysis/settings/dialect.h"

#define CLOCK_LIMIT_HZ 1e13 /* Far above any real one, so that a clock in the wrong unit gets its hint. */

/* The fields of an axis, in the order in which they are counted up. */
static const unsigned count_orders[][AXIS_FIELD_COUNT] = {
    [AS_LENGTHS] = {0, 1, 2, 3}, [AS_POSITIONS] = {0, 1, 2, 3}, [AS_ACCUMULATED] = {2, 3, 0, 1}};

/* The field that ends where this one starts, or FIELD_COUNT. */
static Field field_before(Counting counting, Field field) {
    const unsigned *order = count_orders[counting];
    for (size_t i = 1; counting != AS_LENGTHS && field < FIELD_CLOCK && i < AXIS_FIELD_COUNT; i++) {
        if (order[i] == field % AXIS_FIELD_COUNT)
            return field - order[i] + order[i - 1];
    }
    return FIELD_COUNT;
}

static bool is_known(const Setting *setting) {
    return setting->standing == WRITTEN || setting->standing == BY_DEFAULT;
}

static bool fail_unknown(const Settings *settings, Field field, Field overridden, Error *error) {
    const Setting *setting = &settings->of[field];
    if (setting->standing == NOT_KNOWN)
        return SPOT_FAIL(error, setting->spot, "cannot work out %s: %s; or give --%s", setting->key.name,
                         setting->problem, field_names[overridden]);
    return SPOT_FAIL(error, settings->spot, "the timing %s%shas no %s; give --%s",
                     text_string(&settings->name), settings->name.length ? " " : "", setting->key.name,
                     field_names[overridden]);
}

static bool settle_count(Settings *settings, Field field, Error *error) {
    const Counting counting = settings->dialect->counting;
    const Field before = field_before(counting, field);
    const Setting *setting = &settings->of[field];
    const double least = field % AXIS_FIELD_COUNT == 0 && counting != AS_ACCUMULATED;
    if (!is_known(setting) || (before < FIELD_COUNT && !is_known(&settings->of[before])))
        return fail_unknown(settings, is_known(setting) ? before : field, field, error);
    if (setting->written != floor(setting->written) || setting->written < least ||
        setting->written > MODE_TOTAL_LIMIT)
        return SPOT_FAIL(error, setting->spot.source ? setting->spot : settings->spot,
                         "%s is '%.15g', not a whole number from %.0f to %d", setting->key.name,
                         setting->written, least, MODE_TOTAL_LIMIT);
    const double start = before < FIELD_COUNT ? settings->of[before].written : -(counting == AS_ACCUMULATED);
    settings->values[field] =
        (setting->written - start) * (field == FIELD_H_ACTIVE ? settings->clocks_per_pixel : 1);
    if (settings->values[field] >= (field % AXIS_FIELD_COUNT == 0))
        return true;
    return SPOT_FAIL(error, setting->spot.source ? setting->spot : settings->spot,
                     "%s (%.0f) is %s than %s (%.0f); the counts are %s, not lengths", setting->key.name,
                     setting->written, setting->written < start ? "less" : "no more",
                     settings->of[before].key.name, start,
                     counting == AS_POSITIONS ? "positions" : "accumulated");
}

/* 0 is how files say that the clock is set elsewhere. */
static bool settle_clock(Settings *settings, Error *error) {
    const Setting *setting = &settings->of[FIELD_CLOCK];
    const double hertz = setting->written != 0 ? clock_to_hertz(setting->written, setting->key.unit) : NAN;
    settings->values[FIELD_CLOCK] = hertz;
    return isnan(hertz) || (hertz >= 1 && hertz <= CLOCK_LIMIT_HZ) ||
           SPOT_FAIL(error, setting->spot, "%s is '%.15g', which is no clock from 1 Hz to 10,000 GHz",
                     setting->key.name, setting->written);
}

static bool settle_field(Settings *settings, Field field, Error *error) {
    const Setting *setting = &settings->of[field];
    if (field < FIELD_CLOCK)
        return settle_count(settings, field, error);
    if (!is_known(setting))
        return setting->standing == NOT_STATED || field == FIELD_REFRESH ||
               fail_unknown(settings, field, field, error);
    if (field == FIELD_CLOCK)
        return settle_clock(settings, error);
    if (field_is_level(field))
        settings->values[field] = (setting->written != 0) != setting->key.is_inverted;
    else if (setting->written > 0)
        settings->values[field] = setting->written;
    return true;
}

bool settings_settle(Settings *settings, const double *overrides, Error *error) {
    for (Field field = 0; field < FIELD_COUNT; field++) {
        settings->values[field] = settings->overrides[field] = overrides ? overrides[field] : NAN;
        if (isnan(settings->overrides[field]) && !settle_field(settings, field, error))
            return false;
    }
    for (Field first = FIELD_H_ACTIVE; first < FIELD_CLOCK; first += AXIS_FIELD_COUNT) {
        const double *counts = &settings->values[first];
        const double total = counts[0] + counts[1] + counts[2] + counts[3];
        if (total > MODE_TOTAL_LIMIT)
            return SPOT_FAIL(error, settings->spot, "%ctotal comes to %.0f, above the limit of %d",
                             *field_names[first], total, MODE_TOTAL_LIMIT);
    }
    return text_ok(&settings->notes, error) && text_ok(&settings->name, error);
}

static StatedLevel level_of(double value) {
    return isnan(value) ? LEVEL_NOT_STATED : value != 0 ? LEVEL_HIGH : LEVEL_LOW;
}

Polarities polarities_of_values(const double values[FIELD_COUNT]) {
    return (Polarities){{level_of(values[FIELD_HSYNC_LEVEL]), level_of(values[FIELD_VSYNC_LEVEL]),
                         level_of(values[FIELD_DE_LEVEL])},
                        level_of(values[FIELD_DATA_EDGE]),
                        level_of(values[FIELD_SYNC_EDGE])};
}

GivenMode settings_mode(const Settings *settings) {
    GivenMode given = {
        {.clock_hz = settings->values[FIELD_CLOCK]}, polarities_of_values(settings->values), settings->bus};
    for (Field field = 0; field < FIELD_CLOCK; field++)
        *mode_field(&given.mode, field) = (int)settings->values[field];
    for (Control control = HSYNC; control < CONTROL_COUNT; control++) {
        if (given.bus.undriven >> control & 1)
            given.polarities.active[control] = LEVEL_NOT_STATED;
    }
    return given;
}

void values_of_mode(const Panel *panel, const Mode *mode, double values[FIELD_COUNT]) {
    const Link *link = &panel->link;
    Mode counts = *mode;
    for (Field field = 0; field < FIELD_CLOCK; field++)
        values[field] =
            *mode_field(&counts, field) * (field < FIELD_V_ACTIVE ? (double)link->pixels_per_clock : 1);
    values[FIELD_CLOCK] = mode->clock_hz * link->pixels_per_clock;
    for (Control control = HSYNC; control < CONTROL_COUNT; control++)
        values[FIELD_HSYNC_LEVEL + control] = !link->active_low[control];
    /* The pins change on the edge that the panel does not sample on. */
    values[FIELD_DATA_EDGE] = values[FIELD_SYNC_EDGE] =
        link_has_sampling_edge(link) ? (double)link->samples_on_fall : NAN;
    values[FIELD_REFRESH] = mode_refresh_hz(mode);
}

double settings_written(const Settings *settings, const double values[FIELD_COUNT], Field field) {
    const Counting counting = settings->dialect->counting;
    const Key *key = &settings->of[field].key;
    const Field before = field_before(counting, field);
    if (field_is_level(field))
        return (values[field] != 0) != key->is_inverted;
    if (field == FIELD_CLOCK && key->unit == IN_MHZ)
        return round(values[field]) / 1e6;
    if (field >= FIELD_CLOCK)
        return round(field == FIELD_CLOCK ? clock_from_hertz(values[field], key->unit) : values[field]);
    return values[field] / (field == FIELD_H_ACTIVE ? settings->clocks_per_pixel : 1) +
           (before < FIELD_COUNT ? settings_written(settings, values, before)
                                 : -(counting == AS_ACCUMULATED));
}

static Label number_in_form(const Key *key, double value) {
    const char *form = key->form ? key->form : "$";
    const Label number = label_decimal(value);
    Label word = {""};
    for (size_t length = 0; *form && length < sizeof word.text; form++)
        length += format_into(word.text + length, sizeof word.text - length, "%.*s",
                              *form == '$' ? (int)sizeof number.text : 1, *form == '$' ? number.text : form);
    return word;
}

Label settings_word(const Settings *settings, const double values[FIELD_COUNT], Field field) {
    const Key *key = &settings->of[field].key;
    const Field before = field_before(settings->dialect->counting, field);
    Label word = {""};
    if (isnan(values[field]))
        return word;
    if (field_is_level(field)) {
        format_into(word.text, sizeof word.text, "%s", key->name ? key->words[values[field] != 0] : "");
    } else if (settings->dialect->writes_sums && before < FIELD_COUNT) {
        format_into(word.text, sizeof word.text, "%s + %.0f", settings_word(settings, values, before).text,
                    values[field]);
    } else {
        word = number_in_form(key, settings_written(settings, values, field));
    }
    return word;
}

static void add_assignment(Text *text, const Settings *settings, Field field, Label word) {
    const Key *key = &settings->of[field].key;
    if (!*word.text)
        text_printf(text, "no %s", key->name);
    else if (key->is_bare)
        text_add(text, word.text);
    else
        text_printf(text, "%s%s%s", key->name, settings->dialect->assignment, word.text);
}

void settings_add_phrase(Text *text, const Settings *settings, const double values[FIELD_COUNT],
                         Field field) {
    add_assignment(text, settings, field, settings_word(settings, values, field));
}

void settings_add_as_read(Text *text, const Settings *settings, Field field) {
    const Setting *setting = &settings->of[field];
    add_assignment(text, settings, field,
                   field_is_level(field) ? settings_word(settings, settings->values, field)
                                         : number_in_form(&setting->key, setting->written));
}
