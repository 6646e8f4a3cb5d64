#include "front/cli/settings_input.h"

#include "analysis/settings/devicetree/compatible.h"
#include "base/file.h"
#include "engine/guard.h"
#include "panel/select.h"

const Option field_options[] = {
    {"hactive", "CLOCKS", "the picture's width", 0},
    {"hfront-porch", "CLOCKS", "from the picture to HSYNC", 0},
    {"hsync-len", "CLOCKS", "the HSYNC pulse", 0},
    {"hback-porch", "CLOCKS", "from the end of the pulse to the picture", 0},
    {"vactive", "LINES", "the picture's height", 0},
    {"vfront-porch", "LINES", "from the picture to VSYNC", 0},
    {"vsync-len", "LINES", "the VSYNC pulse", 0},
    {"vback-porch", "LINES", "from the end of the pulse to the picture", 0},
    {"clock", "FREQUENCY", "the pixel clock", 0},
    {"hsync-active", "LEVEL", "the level of the HSYNC pulse: low or 0, high or 1", 0},
    {"vsync-active", "LEVEL", "that of the VSYNC pulse", 0},
    {"de-active", "LEVEL", "that of DE in the picture", 0},
    {"pixelclk-active", "EDGE", "the clock edge that drives the pins: falling or 0, rising or 1", 0},
    {"syncclk-active", "EDGE", "the one that drives the syncs, if it is another", 0},
    {NULL},
};

const Option settings_file_options[] = {
    {"timing", "NAME", "which of the file's modes, by name or number, if it has several", 0},
    {"define", "NAME=VALUE", "define a macro, or a substitution of ESPHome", 'D' | REPEATS},
    {"undefine", "NAME", "say that a macro is not defined", 'U' | REPEATS},
    {"include-dir", "DIR", "look for included files here too", 'I' | REPEATS},
    {NULL},
};

static bool read_override(const Arguments *arguments, Field field, double *value, Error *error) {
    static const char *const levels[] = {"0", "1", "low", "high", NULL};
    static const char *const edges[] = {"0", "1", "falling", "rising", NULL};
    const char *const *words = field >= FIELD_DATA_EDGE ? edges : levels;
    const char *name = field_names[field];
    const char *word = arguments_value(arguments, name);
    unsigned count = 0;
    *value = NAN;
    if (!word)
        return true;
    if (field == FIELD_CLOCK)
        return arguments_frequency(arguments, name, value, error);
    if (field_is_level(field)) {
        *value = string_index(words, word) % 2;
        return *value >= 0 ||
               FAIL(error, "--%s %s: expected %s or 0, or %s or 1", name, word, words[2], words[3]);
    }
    if (!arguments_integer(arguments, name, MODE_TOTAL_LIMIT, &count, error))
        return false;
    *value = count;
    return count > 0 || field % AXIS_FIELD_COUNT != 0 || FAIL(error, "--%s must be at least 1", name);
}

static bool read_list(const Arguments *arguments, const char *name, const char **list, Error *error) {
    if (arguments_count(arguments, name) > SEARCH_LIMIT)
        return FAIL(error, "--%s is given more often than the limit of %d", name, SEARCH_LIMIT);
    for (size_t position = 0; (*list = arguments_next(arguments, name, &position));)
        list++;
    return true;
}

static bool guard_includes(const Sources *sources, const Arguments *arguments, Error *error) {
    for (const Argument *argument = arguments->items; argument < arguments->items + arguments->count;
         argument++) {
        for (size_t i = 1; argument->option && (argument->option->traits & WRITES_FILE) && i < sources->count;
             i++) {
            if (file_is_same(sources->items[i].name, argument->value))
                return guard_refuse_input(argument->value, error);
        }
    }
    return true;
}

static bool open_file(SettingsInput *input, const Arguments *arguments, const char *path, bool wants_panel,
                      Error *error) {
    return read_list(arguments, "define", input->options.defined, error) &&
           read_list(arguments, "undefine", input->options.undefined, error) &&
           read_list(arguments, "include-dir", input->options.folders, error) &&
           settings_file_open(&input->file, path, &input->options, error) &&
           guard_includes(&input->file.sources, arguments, error) &&
           (arguments_value(arguments, "panel") || (!wants_panel && input->file.candidate_count > 0) ||
            tree_find_panel(&input->file.tree, &input->named_panel));
}

bool settings_input_read(SettingsInput *input, const Arguments *arguments, bool wants_panel, Error *error) {
    const char *modeline = arguments_value(arguments, "modeline");
    const char *tree = arguments_value(arguments, "device-tree");
    const char *path = tree ? tree : arguments_value(arguments, NULL);
    for (Field field = 0; field < FIELD_COUNT; field++) {
        if (!read_override(arguments, field, &input->overrides[field], error))
            return false;
    }
    if (arguments_count(arguments, NULL) + (modeline != NULL) + (tree != NULL) > 1)
        return FAIL(error, "give the mode one way: as one file, or as --modeline in quotes");
    for (const Option *option = settings_file_options; option->name && !path; option++) {
        if (arguments_value(arguments, option->name))
            return FAIL(error, "--%s needs a file of settings", option->name);
    }
    if (!path && !modeline)
        return true;
    if (!(path ? open_file(input, arguments, path, wants_panel, error)
               : settings_file_of_modeline(&input->file, modeline, error)))
        return false;
    if (input->named_panel && input->file.candidate_count == 0)
        return true;
    input->settings = &input->storage;
    return settings_file_read(&input->file, arguments_value(arguments, "timing"), &input->storage) &&
           settings_settle(&input->storage, input->overrides, error);
}

void settings_input_close(SettingsInput *input) {
    settings_free(&input->storage);
    settings_file_close(&input->file);
}

/* A chip with no size of its own takes the mode's. */
static bool size_panel(Job *job, const double values[FIELD_COUNT], Error *error) {
    Panel *panel = job->panel;
    if (panel->width == 0 && panel->origin != ORIGIN_TRACE && values[FIELD_H_ACTIVE] > 0 &&
        values[FIELD_V_ACTIVE] > 0)
        return panel_set_size(panel, (unsigned)values[FIELD_H_ACTIVE] / panel->link.clocks_per_pixel,
                              (unsigned)values[FIELD_V_ACTIVE], error);
    return job_has_size(job, error);
}

bool settings_input_open_job(const SettingsInput *input, const Arguments *arguments, bool judges_bus,
                             Job *job, Error *error) {
    const Settings *settings = input->settings;
    const char *name = input->named_panel ? input->named_panel : arguments_value(arguments, "panel");
    if (name && !job_open(job, name, error))
        return false;
    /* Before the options, which may waive them. */
    if (name && settings && judges_bus && !bus_add_rules(job->panel, &settings->bus, error))
        return false;
    if (!job_from_arguments(job, arguments, true, error) || !job_select(job, error))
        return false;
    if (settings && !job->check.mode_is_given)
        panel_select_by_bus(job->panel, &settings->bus);
    return size_panel(job, settings ? settings->values : input->overrides, error);
}

bool settings_input_mode(const SettingsInput *input, const Panel *panel, GivenMode *given, Error *error) {
    *given = input->settings ? settings_mode(input->settings)
                             : (GivenMode){.mode.clock_hz = input->overrides[FIELD_CLOCK],
                                           .polarities = polarities_of_values(input->overrides)};
    return !input->settings || !panel || mode_from_pixels(panel, &given->mode, error);
}
