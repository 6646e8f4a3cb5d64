#include "analysis/mode/devicetree/import.h"

#include "base/json_write.h"

#include <string.h>

typedef struct {
    const Tree *tree;
    const ImportOptions *options;
    Timing timing;
    TreeBus bus;
    bool uses_syncs;
    Text *notes;
} Import;

static const char *file_name(const Tree *tree) {
    const char *slash = strrchr(tree->file, '/');
    return slash ? slash + 1 : tree->file;
}

static void add_names(JsonOut root, const Import *import) {
    const Tree *tree = import->tree;
    const Property *compatible = tree_property(tree, import->timing.owner, "compatible");
    char part[80] = "";
    Text name = {0};
    Text source = {0};
    if (compatible && import->timing.owner != 0 && !tree_string(tree, compatible, part, sizeof part))
        name.failed = error_is_about_memory(tree->error);
    /* The generic drivers' names, such as panel-dpi, have no vendor and say nothing of the part. */
    if (import->options->panel_name)
        text_add(&name, import->options->panel_name);
    else if (strchr(part, ','))
        text_add(&name, strchr(part, ',') + 1);
    if (name.length == 0)
        text_printf(&name, "panel-%.0fx%.0f", import->timing.h.active.typical,
                    import->timing.v.active.typical);
    text_printf(&source, "%s, node ", file_name(tree));
    tree_add_path(&source, tree, import->timing.node);
    json_add_text(root, "name", &name);
    json_add_text(root, "source", &source);
}

static void add_mirrored_mapping(JsonOut root, const Import *import, const char *name) {
    MappingSet set;
    const Mapping *mapping =
        mappings_standard(&set, import->tree->error) ? mappings_find(&set, import->bus.mapping) : NULL;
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
        const StatedLevel level = import->timing.polarities.active[control];
        const bool is_open = level == LEVEL_NOT_STATED && control != DE;
        json_add_string(link, sense_keys[control],
                        is_open ? "unstated" : sense_name(control, level == LEVEL_LOW));
        if (is_open)
            text_printf(import->notes, "no %s-active: either polarity is accepted\n", sense_keys[control]);
    }
}

static void add_parallel(JsonOut link, const Import *import) {
    const StatedLevel driving = import->timing.polarities.after_driving_edge;
    json_add_string(link, "type", "parallel");
    json_add_integer(link, "colour_bits",
                     import->bus.colour_bits ? import->bus.colour_bits : PARALLEL_COLOUR_BITS);
    /* pixelclk-active names the edge that drives the pins. The panel samples on the other. */
    json_add_string(link, "sampling_edge",
                    driving == LEVEL_NOT_STATED ? "unstated"
                                                : sense_name(SENSE_CLOCK, driving == LEVEL_HIGH));
    if (import->bus.colour_bits == 0)
        text_add(
            import->notes,
            "no data-mapping or bus-width: taken to be 8-bit parallel RGB (see --mapping and --colour-bits)\n");
    if (driving == LEVEL_NOT_STATED)
        text_add(import->notes, "no pixelclk-active: nothing that depends on the sampling edge is judged\n");
}

static void add_link(JsonOut root, const Import *import) {
    const TreeBus *bus = &import->bus;
    const JsonOut link = json_add_object(root, "link");
    Label mapping;
    format_into(mapping.text, sizeof mapping.text, "%s%s", bus->mapping, bus->mirrored ? "-mirrored" : "");
    if (*bus->mapping) {
        json_add_string(link, "type", "lvds");
        json_add_string(link, "mapping", mapping.text);
        json_add_integer(link, "links", bus->is_dual ? 2 : 1);
    } else {
        add_parallel(link, import);
    }
    add_polarities(link, import);
    if (*bus->mapping && bus->mirrored)
        add_mirrored_mapping(root, import, mapping.text);
    json_add_string(json_add_object(root, "placement"), "type",
                    !import->uses_syncs                     ? "de-only"
                    : import->options->syncs == SYNCS_ALONE ? "sync-only"
                                                            : "sync-and-de");
    if (!import->uses_syncs && import->options->syncs == SYNCS_AS_STATED)
        text_add(
            import->notes,
            "taken to be timed by DE alone, so the totals are judged and not the porches (see --placement)\n");
}

/* A tolerance makes a range of a single value. */
static TimingEntry widened(const Import *import, TimingEntry entry) {
    if (entry.is_range || !import->options->has_tolerance)
        return entry;
    const double slack = floor(entry.typical * import->options->tolerance_percent / 100 + 1e-6);
    return (TimingEntry){entry.typical - slack, entry.typical, entry.typical + slack, true, entry.line};
}

static TimingEntry exactly(TimingEntry entry) {
    return (TimingEntry){entry.typical, entry.typical, entry.typical, true, entry.line};
}

static TimingEntry total_of(const Import *import, const TimingAxis *axis) {
    const TimingEntry parts[] = {axis->front_porch, axis->sync, axis->back_porch};
    TimingEntry total = exactly(axis->active);
    bool any_range = false;
    for (size_t i = 0; i < COUNT_OF(parts); i++) {
        const TimingEntry part = widened(import, parts[i]);
        total = (TimingEntry){total.min + part.min, total.typical + part.typical, total.max + part.max,
                              total.is_range && part.is_range, total.line};
        any_range |= parts[i].is_range;
    }
    /* With no porch to judge, the tolerance is the total's own. */
    total.is_range &= any_range || import->uses_syncs;
    return widened(import, total);
}

static JsonOut begin_rule(JsonOut rules, const Import *import, Quantity quantity, unsigned line) {
    const JsonOut rule = json_add_object(rules, NULL);
    Text basis = {0};
    text_printf(&basis, line ? "imported from %s:%u" : "imported from %s", file_name(import->tree), line);
    json_add_string(rule, "id", quantity_info(quantity)->id);
    json_add_text(rule, "basis", &basis);
    return rule;
}

/* A single value is known to work. Half of an odd count is known to within one clock. */
static void add_rule(JsonOut rules, const Import *import, Quantity quantity, const char *symbol,
                     TimingEntry entry) {
    const QuantityInfo *info = quantity_info(quantity);
    const double pixels = import->bus.is_dual && info->unit != UNIT_LINES ? 2 : 1;
    const double scale = info->unit == UNIT_HERTZ ? 1e6 : 1;
    const JsonOut rule = begin_rule(rules, import, quantity, entry.line);
    entry = widened(import, entry);
    const bool has_range =
        entry.is_range || (info->unit != UNIT_HERTZ && floor(entry.min / pixels) != ceil(entry.max / pixels));
    json_add_string(rule, "symbol", symbol);
    if (has_range)
        json_add_number(rule, "min", floor(entry.min / pixels) / scale);
    json_add_number(rule, "typ", floor(entry.typical / pixels) / scale);
    if (has_range)
        json_add_number(rule, "max", ceil(entry.max / pixels) / scale);
    json_add_string(rule, "unit", info->unit == UNIT_HERTZ ? "MHz" : unit_symbol(info->unit));
    if (has_range && !entry.is_range)
        json_add_string(rule, "severity", "known-good");
}

/* Where no limit bounds them, a line time or a refresh rate that is far from the tree's is not known to work.
 */
static void add_known_rates(JsonOut rules, const Import *import) {
    const Timing *timing = &import->timing;
    const Mode mode = timing_typical_mode(timing);
    if (widened(import, timing->clock_hz).is_range || total_of(import, &timing->h).is_range ||
        total_of(import, &timing->v).is_range)
        return;
    const JsonOut line = begin_rule(rules, import, H_PERIOD_TIME, 0);
    json_add_number(line, "typ", round(axis_total(&mode.h) * 1e9 / mode.clock_hz) / 1000);
    json_add_string(line, "unit", "us");
    const JsonOut refresh = begin_rule(rules, import, V_REFRESH, 0);
    json_add_number(refresh, "typ", round(mode_refresh_hz(&mode) * 1000) / 1000);
    json_add_string(refresh, "unit", "Hz");
}

/* With the syncs alone the chip counts to the picture, so its place is a limit. */
static void add_fixed_start(JsonOut rules, const Import *import, Quantity quantity, const char *symbol,
                            const TimingAxis *axis) {
    const double start = axis->sync.typical + axis->back_porch.typical;
    add_rule(rules, import, quantity, symbol,
             (TimingEntry){start, start, start, true, axis->back_porch.line});
}

/* A tree does not state it, so it only warns. */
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

static bool states_sync_polarities(const Timing *timing) {
    return timing->polarities.active[HSYNC] != LEVEL_NOT_STATED &&
           timing->polarities.active[VSYNC] != LEVEL_NOT_STATED;
}

static void add_polarity_rule(JsonOut rules, const Import *import) {
    const StatedLevel *active = import->timing.polarities.active;
    if (active[HSYNC] == LEVEL_NOT_STATED && active[VSYNC] == LEVEL_NOT_STATED)
        add_assumed_rule(rules, SYNC_POLARITY, true);
    else
        begin_rule(rules, import, SYNC_POLARITY, 0);
}

static void add_rules(JsonOut rules, const Import *import) {
    const TimingAxis *h = &import->timing.h;
    const TimingAxis *v = &import->timing.v;
    add_rule(rules, import, CLOCK_FREQUENCY, "clock-frequency", import->timing.clock_hz);
    add_rule(rules, import, H_PERIOD, "htotal", total_of(import, h));
    add_rule(rules, import, H_ACTIVE, "hactive", exactly(h->active));
    add_rule(rules, import, V_PERIOD, "vtotal", total_of(import, v));
    add_rule(rules, import, V_ACTIVE, "vactive", exactly(v->active));
    add_known_rates(rules, import);
    if (import->options->syncs == SYNCS_ALONE) {
        add_fixed_start(rules, import, H_BACK_PORCH, "hsync-len + hback-porch", h);
        add_fixed_start(rules, import, V_BACK_PORCH, "vsync-len + vback-porch", v);
    }
    if (import->uses_syncs) {
        add_rule(rules, import, H_FRONT_PORCH, "hfront-porch", h->front_porch);
        add_rule(rules, import, H_SYNC_WIDTH, "hsync-len", h->sync);
        add_rule(rules, import, H_BACK_PORCH_AFTER_SYNC, "hback-porch", h->back_porch);
        add_rule(rules, import, V_FRONT_PORCH, "vfront-porch", v->front_porch);
        add_rule(rules, import, V_SYNC_WIDTH, "vsync-len", v->sync);
        add_rule(rules, import, V_BACK_PORCH_AFTER_SYNC, "vback-porch", v->back_porch);
        add_polarity_rule(rules, import);
    }
    add_assumed_rule(rules, CLOCK_STOPPED, true);
    add_assumed_rule(rules, SIGNAL_UNKNOWN, false);
    add_assumed_rule(rules, SIGNAL_STUCK, false);
}

/* Most LVDS panels ignore the syncs, and their timings then leave out the polarities. */
static bool uses_syncs(const Import *import) {
    const Timing *timing = &import->timing;
    if (import->options->syncs != SYNCS_AS_STATED)
        return import->options->syncs != SYNCS_IGNORED;
    return timing->h.sync.typical > 0 && timing->v.sync.typical > 0 &&
           (states_sync_polarities(timing) || !*import->bus.mapping);
}

bool import_panel(const Tree *tree, const ImportOptions *options, Text *file, Text *notes) {
    Import import = {tree, options, .bus = options->bus, .notes = notes};
    if (!timing_read(tree, options->timing_name, &import.timing) ||
        !tree_bus_read(tree, &import.timing, &import.bus))
        return false;
    import.uses_syncs = uses_syncs(&import);
    JsonBuilder builder;
    const JsonOut root = json_begin(&builder);
    json_add_integer(root, "format", PANEL_FORMAT);
    add_names(root, &import);
    json_add_number(root, "width", import.timing.h.active.typical);
    json_add_number(root, "height", import.timing.v.active.typical);
    json_add_string(root, "base_colour", "black");
    add_link(root, &import);
    const JsonOut rules = json_add_array(root, "rules");
    add_rules(rules, &import);
    add_usual_power(root, rules);
    json_finish(&builder, file);
    if (!text_ok(file, tree->error) || !text_ok(notes, tree->error))
        return false;
    Error cause;
    Panel *panel = panel_parse("no panel can be made of it", text_string(file), file->length, &cause);
    const bool is_valid = panel != NULL;
    panel_free(panel);
    return is_valid || TREE_FAIL(tree, tree->nodes[import.timing.node].line, "%s", cause.message);
}
