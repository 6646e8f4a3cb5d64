#include "analysis/settings/import.h"

#include "base/json_write.h"

/* A setting, as a panel file's rule takes it. */
typedef struct {
    double min;
    double typical;
    double max;
    bool is_range;
    Spot spot;
} Figure;

typedef struct {
    const Settings *settings;
    const ImportOptions *options;
    GivenMode given;
    bool uses_syncs;
    unsigned optional_pins; /* DRIVES_SYNCS, DRIVES_DE or both. */
    Text *notes;
    Error *error;
} Import;

static Figure figure_of(const Import *import, Field field) {
    const Setting *setting = &import->settings->of[field];
    const double value = import->settings->values[field];
    if (!isnan(import->settings->overrides[field]))
        return (Figure){value, value, value, .is_range = false};
    return setting->is_range ? (Figure){setting->min, value, setting->max, true, setting->spot}
                             : (Figure){value, value, value, false, setting->spot};
}

static void add_names(JsonOut root, const Import *import) {
    const Settings *settings = import->settings;
    Text name = {0};
    Text source = {0};
    text_add(&name, import->options->panel_name ? import->options->panel_name : settings->part.text);
    if (name.length == 0)
        text_printf(&name, "panel-%dx%d", import->given.mode.h.active, import->given.mode.v.active);
    text_printf(&source, "%s, %s%s%s", source_file_name(settings->spot.source),
                settings->dialect->medium == IN_TREE ? "node" : settings->dialect->title,
                settings->name.length ? " " : "", text_string(&settings->name));
    json_add_text(root, "name", &name);
    json_add_text(root, "source", &source);
}

static void add_mirrored_mapping(JsonOut root, const Import *import, const char *name) {
    MappingSet set;
    const Mapping *mapping =
        mappings_standard(&set, import->error) ? mappings_find(&set, import->given.bus.mapping) : NULL;
    const JsonOut lanes = json_add_array(json_add_object(root, "mappings"), name);
    for (unsigned lane = 0; mapping && lane < mapping->lane_count; lane++) {
        Text bits = {0};
        for (unsigned bit = 0; bit < SYMBOL_BITS; bit++)
            text_add_item(&bits, " ", mapping_bit_name(mapping, lane * SYMBOL_BITS + bit).text);
        json_add_text(lanes, NULL, &bits);
    }
}

static void add_polarities(JsonOut link, const Import *import) {
    for (Control control = import->uses_syncs ? HSYNC : DE; control < CONTROL_COUNT; control++) {
        const StatedLevel level = import->given.polarities.active[control];
        const bool is_open = level == LEVEL_NOT_STATED && control != DE;
        json_add_string(link, sense_keys[control],
                        is_open ? "unstated" : sense_name(control, level == LEVEL_LOW));
        if (is_open)
            text_printf(import->notes, "no %s polarity is stated: either is accepted\n", sense_keys[control]);
    }
}

static void add_parallel(JsonOut link, const Import *import) {
    const StatedLevel driving = import->given.polarities.after_driving_edge;
    json_add_string(link, "type", "parallel");
    json_add_integer(link, "colour_bits",
                     import->given.bus.colour_bits ? import->given.bus.colour_bits : PARALLEL_COLOUR_BITS);
    /* pixelclk-active names the edge that drives the pins. The panel samples on the other. */
    json_add_string(link, "sampling_edge",
                    driving == LEVEL_NOT_STATED ? "unstated"
                                                : sense_name(SENSE_CLOCK, driving == LEVEL_HIGH));
    if (import->given.bus.colour_bits == 0)
        text_add(
            import->notes,
            "no mapping or bus width is stated: taken to be 8-bit parallel RGB (see --mapping and --colour-bits)\n");
    if (driving == LEVEL_NOT_STATED)
        text_add(import->notes,
                 "no clock edge is stated: nothing that depends on the sampling edge is judged\n");
}

static void add_timing_mode(JsonOut modes, const char *name, unsigned driven, const char *placement) {
    const JsonOut mode = json_add_object(modes, NULL);
    json_add_string(mode, "name", name);
    const JsonOut pins = json_add_array(mode, "driven");
    if (driven & DRIVES_SYNCS)
        json_add_string(pins, NULL, "syncs");
    if (driven & DRIVES_DE)
        json_add_string(pins, NULL, "de");
    json_add_string(json_add_object(mode, "placement"), "type", placement);
}

static void add_placement(JsonOut root, const Import *import) {
    if (import->optional_pins) {
        const JsonOut modes = json_add_array(root, "modes");
        add_timing_mode(modes, "SYNC-DE", DRIVES_SYNCS | DRIVES_DE, "sync-and-de");
        if (import->optional_pins & DRIVES_SYNCS)
            add_timing_mode(modes, "DE", DRIVES_DE, "de-only");
        if (import->optional_pins & DRIVES_DE)
            add_timing_mode(modes, "SYNC", DRIVES_SYNCS, "sync-only");
        text_add(import->notes,
                 "a pin with no polarity may be unused: a trace may leave it out (see --placement)\n");
        return;
    }
    json_add_string(json_add_object(root, "placement"), "type",
                    !import->uses_syncs                     ? "de-only"
                    : import->options->syncs == SYNCS_ALONE ? "sync-only"
                                                            : "sync-and-de");
    if (!import->uses_syncs && import->options->syncs == SYNCS_AS_STATED)
        text_add(
            import->notes,
            "taken to be timed by DE alone, so the totals are judged and not the porches (see --placement)\n");
}

static void add_link(JsonOut root, const Import *import) {
    const StatedBus *bus = &import->given.bus;
    const JsonOut link = json_add_object(root, "link");
    Label mapping;
    format_into(mapping.text, sizeof mapping.text, "%s%s", bus->mapping, bus->is_mirrored ? "-mirrored" : "");
    if (bus->kind == BUS_LVDS && !*bus->mapping)
        text_add(import->notes,
                 "LVDS with no mapping: it is taken from the trace, and not judged (see --mapping)\n");
    if (bus->kind == BUS_LVDS) {
        json_add_string(link, "type", "lvds");
        json_add_string(link, "mapping", *bus->mapping ? mapping.text : "unstated");
        json_add_integer(link, "links", bus->links == 2 ? 2 : 1);
    } else {
        add_parallel(link, import);
    }
    add_polarities(link, import);
    if (*bus->mapping && bus->is_mirrored)
        add_mirrored_mapping(root, import, mapping.text);
}

/* A tolerance makes a range of a single value. */
static Figure widened(const Import *import, Figure figure) {
    if (figure.is_range || !import->options->has_tolerance)
        return figure;
    const double slack = floor(figure.typical * import->options->tolerance_percent / 100 + 1e-6);
    return (Figure){figure.typical - slack, figure.typical, figure.typical + slack, true, figure.spot};
}

static Figure exactly(Figure figure) {
    return (Figure){figure.typical, figure.typical, figure.typical, true, figure.spot};
}

static Figure total_of(const Import *import, Field active) {
    Figure total = exactly(figure_of(import, active));
    bool any_range = false;
    for (Field field = active + 1; field < active + AXIS_FIELD_COUNT; field++) {
        const Figure part = widened(import, figure_of(import, field));
        total = (Figure){total.min + part.min, total.typical + part.typical, total.max + part.max,
                         total.is_range && part.is_range, total.spot};
        any_range |= figure_of(import, field).is_range;
    }
    /* With no porch to judge, the tolerance is the total's own. */
    total.is_range &= any_range || import->uses_syncs;
    return widened(import, total);
}

static JsonOut begin_rule(JsonOut rules, const Import *import, Quantity quantity, Spot spot) {
    const JsonOut rule = json_add_object(rules, NULL);
    Text basis = {0};
    text_printf(&basis, spot.line ? "imported from %s:%u" : "imported from %s",
                source_file_name(spot.source ? spot.source : import->settings->spot.source), spot.line);
    json_add_string(rule, "id", quantity_info(quantity)->id);
    json_add_text(rule, "basis", &basis);
    return rule;
}

/* A single value is known to work. Half of an odd count is known to within one clock. */
static JsonOut add_rule(JsonOut rules, const Import *import, Quantity quantity, const char *symbol,
                        Figure figure) {
    const QuantityInfo *info = quantity_info(quantity);
    const double pixels = import->given.bus.links == 2 && info->unit != UNIT_LINES ? 2 : 1;
    const double scale = info->unit == UNIT_HERTZ ? 1e6 : 1;
    const JsonOut rule = begin_rule(rules, import, quantity, figure.spot);
    figure = widened(import, figure);
    const bool has_range = figure.is_range || (info->unit != UNIT_HERTZ &&
                                               floor(figure.min / pixels) != ceil(figure.max / pixels));
    json_add_string(rule, "symbol", symbol);
    if (has_range)
        json_add_number(rule, "min", floor(figure.min / pixels) / scale);
    json_add_number(rule, "typ", floor(figure.typical / pixels) / scale);
    if (has_range)
        json_add_number(rule, "max", ceil(figure.max / pixels) / scale);
    json_add_string(rule, "unit", info->unit == UNIT_HERTZ ? "MHz" : unit_symbol(info->unit));
    if (has_range && !figure.is_range)
        json_add_string(rule, "severity", "known-good");
    return rule;
}

/* Where no limit bounds them, a line time or a refresh rate that is far from the settings' is not known to
 * work.
 */
static void add_known_rates(JsonOut rules, const Import *import) {
    const Mode mode = import->given.mode;
    if (widened(import, figure_of(import, FIELD_CLOCK)).is_range ||
        total_of(import, FIELD_H_ACTIVE).is_range || total_of(import, FIELD_V_ACTIVE).is_range)
        return;
    const JsonOut line = begin_rule(rules, import, H_PERIOD_TIME, (Spot){0});
    json_add_number(line, "typ", round(axis_total(&mode.h) * 1e9 / mode.clock_hz) / 1000);
    json_add_string(line, "unit", "us");
    const JsonOut refresh = begin_rule(rules, import, V_REFRESH, (Spot){0});
    json_add_number(refresh, "typ", round(mode_refresh_hz(&mode) * 1000) / 1000);
    json_add_string(refresh, "unit", "Hz");
}

/* With the syncs alone the chip counts to the picture, so its place is a limit. */
static void add_fixed_start(JsonOut rules, const Import *import, Quantity quantity, const char *symbol,
                            Field sync) {
    const double start = figure_of(import, sync).typical + figure_of(import, sync + 1).typical;
    const JsonOut rule = add_rule(rules, import, quantity, symbol,
                                  (Figure){start, start, start, true, figure_of(import, sync + 1).spot});
    if (import->optional_pins)
        json_add_string(json_add_array(rule, "modes"), NULL, "SYNC");
}

/* Settings do not state it, so it only warns. */
static void add_usual_power(JsonOut root, JsonOut rules) {
    static const struct {
        const char *id;
        const char *from;
        const char *to;
        const char *each;
    } steps[] = {{"power.vdd-to-video", "vdd-valid", "video-starts", "first"},
                 {"power.video-to-backlight", "video-starts", "backlight-on", "every"},
                 {"power.backlight-to-video-off", "backlight-off", "video-stops", "every"},
                 {"power.video-to-vdd-off", "video-stops", "vdd-invalid", "first"}};
    const JsonOut vdd = json_add_object(json_add_object(root, "supplies"), "vdd");
    json_add_number(vdd, "nominal", 3.3);
    json_add_number(vdd, "starts", 0.3);
    json_add_number(vdd, "valid", 3.0);
    json_add_string(json_add_array(root, "controls"), NULL, "blen");
    for (size_t i = 0; i < COUNT_OF(steps); i++) {
        const JsonOut rule = json_add_object(rules, NULL);
        json_add_string(rule, "id", steps[i].id);
        json_add_string(rule, "from", steps[i].from);
        json_add_string(rule, "to", steps[i].to);
        json_add_string(rule, "each", steps[i].each);
        json_add_integer(rule, "min", 0);
        json_add_string(rule, "unit", "ms");
        json_add_string(rule, "basis", "assumed");
        json_add_string(rule, "severity", "warn");
        json_add_string(rule, "note", "the usual order is supply, video, backlight, and off in reverse");
    }
}

static void add_assumed_rule(JsonOut rules, Quantity quantity, bool only_warns) {
    const JsonOut rule = json_add_object(rules, NULL);
    json_add_string(rule, "id", quantity_info(quantity)->id);
    json_add_string(rule, "basis", "assumed");
    if (only_warns)
        json_add_string(rule, "severity", "warn");
}

static bool states_sync_polarities(const Import *import) {
    const StatedLevel *active = import->given.polarities.active;
    return active[HSYNC] != LEVEL_NOT_STATED && active[VSYNC] != LEVEL_NOT_STATED;
}

static void add_polarity_rule(JsonOut rules, const Import *import) {
    const StatedLevel *active = import->given.polarities.active;
    if (active[HSYNC] == LEVEL_NOT_STATED && active[VSYNC] == LEVEL_NOT_STATED)
        add_assumed_rule(rules, SYNC_POLARITY, true);
    else
        begin_rule(rules, import, SYNC_POLARITY, (Spot){0});
}

static void add_rules(JsonOut rules, const Import *import) {
    static const Quantity parts[FIELD_CLOCK] = {
        H_ACTIVE, H_FRONT_PORCH, H_SYNC_WIDTH, H_BACK_PORCH_AFTER_SYNC,
        V_ACTIVE, V_FRONT_PORCH, V_SYNC_WIDTH, V_BACK_PORCH_AFTER_SYNC};
    const bool has_clock = !isnan(import->given.mode.clock_hz);
    if (has_clock)
        add_rule(rules, import, CLOCK_FREQUENCY, "clock-frequency", figure_of(import, FIELD_CLOCK));
    add_rule(rules, import, H_PERIOD, "htotal", total_of(import, FIELD_H_ACTIVE));
    add_rule(rules, import, H_ACTIVE, "hactive", exactly(figure_of(import, FIELD_H_ACTIVE)));
    add_rule(rules, import, V_PERIOD, "vtotal", total_of(import, FIELD_V_ACTIVE));
    add_rule(rules, import, V_ACTIVE, "vactive", exactly(figure_of(import, FIELD_V_ACTIVE)));
    if (has_clock)
        add_known_rates(rules, import);
    else
        text_add(import->notes, "no clock is stated, so there is no rule on it (see --clock)\n");
    if (import->options->syncs == SYNCS_ALONE || (import->optional_pins & DRIVES_DE)) {
        add_fixed_start(rules, import, H_BACK_PORCH, "hsync-len + hback-porch", FIELD_H_SYNC);
        add_fixed_start(rules, import, V_BACK_PORCH, "vsync-len + vback-porch", FIELD_V_SYNC);
    }
    for (Field field = 0; import->uses_syncs && field < FIELD_CLOCK; field++) {
        if (field % AXIS_FIELD_COUNT != 0)
            add_rule(rules, import, parts[field], field_names[field], figure_of(import, field));
    }
    if (import->uses_syncs)
        add_polarity_rule(rules, import);
    add_assumed_rule(rules, CLOCK_STOPPED, true);
    add_assumed_rule(rules, SIGNAL_UNKNOWN, false);
    add_assumed_rule(rules, SIGNAL_STUCK, false);
}

/* Most LVDS panels ignore the syncs, and their timings then leave out the polarities. */
static bool uses_syncs(const Import *import) {
    const GivenMode *given = &import->given;
    if (import->options->syncs != SYNCS_AS_STATED)
        return import->options->syncs != SYNCS_IGNORED;
    return given->mode.h.sync > 0 && given->mode.v.sync > 0 && !(given->bus.undriven & DRIVES_SYNCS) &&
           (states_sync_polarities(import) || given->bus.kind != BUS_LVDS);
}

/* Linux's binding says that a pin with no polarity is not used.  */
static unsigned optional_pins(const Import *import) {
    const GivenMode *given = &import->given;
    if (!import->uses_syncs || import->options->syncs != SYNCS_AS_STATED || given->bus.kind == BUS_LVDS)
        return 0;
    return (states_sync_polarities(import) ? 0 : DRIVES_SYNCS) |
           (given->polarities.active[DE] != LEVEL_NOT_STATED ? 0 : DRIVES_DE);
}

static bool settle_bus(Import *import) {
    const StatedBus *asked = &import->options->bus;
    const Settings *settings = import->settings;
    StatedBus *bus = &import->given.bus;
    if (settings->clocks_per_pixel > 1)
        return SPOT_FAIL(import->error, settings->spot,
                         "serial RGB is not imported; write a panel file with a \"serial_rgb\" mode");
    if (asked->kind == BUS_UNSTATED && *settings->bus_problem)
        return FAIL(import->error, "%s; if you know the panel's link, give --mapping or --colour-bits",
                    settings->bus_problem);
    if (asked->kind != BUS_UNSTATED) {
        bus->kind = asked->kind;
        bus->colour_bits = asked->colour_bits;
        memcpy(bus->mapping, asked->mapping, sizeof bus->mapping);
    }
    bus->links = bus->kind == BUS_LVDS ? MAX(bus->links, asked->links) : 1;
    return bus->links >= asked->links || FAIL(import->error, "--dual-link is for LVDS; give --mapping too");
}

bool import_panel(const Settings *settings, const ImportOptions *options, Text *file, Text *notes,
                  Error *error) {
    Import import = {settings, options, settings_mode(settings), .notes = notes, .error = error};
    if (!settle_bus(&import))
        return false;
    import.uses_syncs = uses_syncs(&import);
    import.optional_pins = optional_pins(&import);
    text_add(notes, text_string(&settings->notes));
    JsonBuilder builder;
    const JsonOut root = json_begin(&builder);
    json_add_integer(root, "format", PANEL_FORMAT);
    add_names(root, &import);
    json_add_number(root, "width", import.given.mode.h.active);
    json_add_number(root, "height", import.given.mode.v.active);
    json_add_string(root, "base_colour", "black");
    add_link(root, &import);
    add_placement(root, &import);
    const JsonOut rules = json_add_array(root, "rules");
    add_rules(rules, &import);
    add_usual_power(root, rules);
    json_finish(&builder, file);
    if (!text_ok(file, error) || !text_ok(notes, error))
        return false;
    Error cause;
    Panel *panel = panel_parse("no panel can be made of it", text_string(file), file->length, &cause);
    const bool is_valid = panel != NULL;
    panel_free(panel);
    return is_valid || SPOT_FAIL(error, settings->spot, "%s", cause.message);
}
