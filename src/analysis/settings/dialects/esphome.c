/* ESPHome's rpi_dpi_rgb, st7701s and mipi_rgb displays. Their drivers set only ESP-IDF's pclk_active_neg. */
#include "analysis/settings/dialects/yaml.h"
#include "analysis/settings/file.h"

static const char *const platforms[] = {"rpi_dpi_rgb", "st7701s", "mipi_rgb", NULL};

/* Of the first two. The third takes them from its model. */
static const double defaults[FIELD_SYNC_EDGE] = {NAN, 20, 10, 10, NAN, 10, 10, 10, 16, 0, 0, 1, 1};

static bool may_hold_display(const SettingsFile *file) {
    for (Spot line = settings_file_start(file); spot_next_line(&line);) {
        Slice rest = line.text;
        const Slice key = slice_next_word(&rest, " \t-");
        if (slice_is(key, "hsync_pulse_width:") ||
            (slice_find(line.text, "platform:") && slice_has_any(line.text, platforms)))
            return true;
    }
    return false;
}

/* A pasted fragment may have no platform. */
static bool is_display(Yaml *yaml, const yaml_node_t *node, bool takes_fragments) {
    const yaml_node_t *platform = yaml_member(yaml, node, "platform", NULL);
    return platform ? !takes_fragments && slice_index(platforms, yaml_scalar(platform)) >= 0
                    : takes_fragments && yaml_member(yaml, node, "hsync_pulse_width", NULL);
}

static bool add_display(SettingsFile *file, Yaml *yaml, const yaml_node_t *node) {
    const yaml_node_t *id = yaml_member(yaml, node, "id", NULL);
    Candidate candidate = {&esphome_dialect, .spot = yaml_spot(yaml, node),
                           .handle = (size_t)(node - yaml->document.nodes.start)};
    Text name = {0};
    text_printf(&name, "%.*s", SLICE_ARGUMENTS(yaml_scalar(id)));
    return ctext_keep(&file->text, &name, &candidate.name) && settings_file_add(file, candidate);
}

static bool find(SettingsFile *file) {
    if (!may_hold_display(file))
        return true;
    const size_t count_before = file->candidate_count;
    Yaml yaml;
    bool found = yaml_load(&yaml, settings_file_source(file), file->options, file->error);
    for (int pass = 0; found && pass < 2 && file->candidate_count == count_before; pass++) {
        for (const yaml_node_t *node = yaml.document.nodes.start; found && node < yaml.document.nodes.top;
             node++)
            found = !is_display(&yaml, node, pass == 1) || add_display(file, &yaml, node);
    }
    yaml_unload(&yaml);
    return found;
}

static void take_text(Setting *setting, Field field, const char *text, Spot spot) {
    static const char *const truths[] = {"false", "true",    "no",     "yes", "off",
                                         "on",    "disable", "enable", NULL};
    double hertz;
    if (field == FIELD_DATA_EDGE && string_index(truths, text) >= 0)
        setting_take(setting, string_index(truths, text) % 2, spot);
    else if (field == FIELD_CLOCK && parse_frequency(text, &hertz))
        setting_take(setting, hertz / 1e6, spot);
    else if (field >= FIELD_CLOCK)
        setting_refuse(setting, spot, "'%s' is not %s", text,
                       field == FIELD_CLOCK ? "a frequency" : "true or false");
    else
        setting_take_integer(setting, spot_at(spot, slice_of(text)));
    setting->spot = spot;
}

static void take_node(Yaml *yaml, const yaml_node_t *node, Field field, Setting *setting) {
    Label text;
    Error cause;
    if (yaml_substitute(yaml, node, &text, &cause))
        take_text(setting, field, text.text, yaml_spot(yaml, node));
    else
        setting_refuse(setting, yaml_spot(yaml, node), "%s", cause.message);
}

/* As in `dimensions: 800x480`. */
static void take_both_sides(Yaml *yaml, const yaml_node_t *node, Settings *settings) {
    const Spot spot = spot_at(yaml_spot(yaml, node), (Slice){NULL, 0});
    Label text;
    Error cause;
    const bool is_known = yaml_substitute(yaml, node, &text, &cause);
    Slice rest = slice_of(is_known ? text.text : "");
    for (Field field = FIELD_H_ACTIVE; field <= FIELD_V_ACTIVE; field += AXIS_FIELD_COUNT) {
        setting_take_decimal(&settings->of[field],
                             spot_at(spot, slice_trimmed(slice_next_word(&rest, "xX"))));
        settings->of[field].spot = spot;
        if (!is_known)
            setting_refuse(&settings->of[field], spot, "%s", cause.message);
    }
}

static void read_display(Yaml *yaml, const yaml_node_t *display, Settings *settings) {
    bool is_open;
    const yaml_node_t *dimensions = yaml_member(yaml, display, "dimensions", &is_open);
    const Slice platform = yaml_scalar(yaml_member(yaml, display, "platform", NULL));
    const Slice model = yaml_scalar(yaml_member(yaml, display, "model", &is_open));
    const bool has_defaults = platform.length > 0 && !slice_is(platform, "mipi_rgb");
    const bool is_custom = slice_reads(model, "custom") || slice_reads(model, "rpi");
    for (Field field = 0; field < FIELD_SYNC_EDGE; field++) {
        Setting *setting = &settings->of[field];
        const bool is_side = field == FIELD_H_ACTIVE || field == FIELD_V_ACTIVE;
        const yaml_node_t *node =
            setting->key.name ? yaml_member(yaml, is_side ? dimensions : display, setting->key.name, &is_open)
                              : NULL;
        if (node)
            take_node(yaml, node, field, setting);
        else if (setting->key.name && is_open)
            setting_refuse(setting, settings->spot, "a merged file, which is not followed, may set it");
        else if (!setting->key.name || (has_defaults && !is_side))
            setting_default(setting, defaults[field]);
        else if (is_custom && field >= FIELD_CLOCK)
            setting_default(setting, field == FIELD_CLOCK ? 40 : 1);
        else if (model.length > 0 && !is_custom && field < FIELD_CLOCK)
            setting_refuse(setting, settings->spot, "it is among the values of ESPHome's model %.*s",
                           SLICE_ARGUMENTS(model));
    }
    if (dimensions && dimensions->type != YAML_MAPPING_NODE)
        take_both_sides(yaml, dimensions, settings);
    settings->bus = (StatedBus){BUS_PARALLEL, .colour_bits = 6};
}

static bool read(SettingsFile *file, const Candidate *candidate, Settings *settings) {
    Yaml yaml;
    const bool loaded = yaml_load(&yaml, settings_file_source(file), file->options, file->error);
    if (loaded)
        read_display(&yaml, yaml.document.nodes.start + candidate->handle, settings);
    yaml_unload(&yaml);
    return loaded;
}

const Dialect esphome_dialect = {
    "esphome",
    "ESPHome",
    IN_LINES,
    AS_LENGTHS,
    ": ",
    .keys = {KEY("width"),
             KEY("hsync_front_porch"),
             KEY("hsync_pulse_width"),
             KEY("hsync_back_porch"),
             KEY("height"),
             KEY("vsync_front_porch"),
             KEY("vsync_pulse_width"),
             KEY("vsync_back_porch"),
             {"pclk_frequency", .form = "$MHz", .unit = IN_MHZ},
             [FIELD_DATA_EDGE] = LEVEL_KEY("pclk_inverted", "false", "true")},
    .template = "    dimensions:\n"
                "      width: @hactive@\n"
                "      height: @vactive@\n"
                "    pclk_frequency: @clock@\n"
                "    pclk_inverted: @pixelclk-active@\n"
                "    hsync_pulse_width: @hsync-len@\n"
                "    hsync_back_porch: @hback-porch@\n"
                "    hsync_front_porch: @hfront-porch@\n"
                "    vsync_pulse_width: @vsync-len@\n"
                "    vsync_back_porch: @vback-porch@\n"
                "    vsync_front_porch: @vfront-porch@\n",
    .find = find,
    .read = read,
};
