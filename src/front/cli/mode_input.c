#include "front/cli/mode_input.h"

#include "analysis/mode/devicetree/compatible.h"
#include "analysis/mode/devicetree/timing.h"
#include "panel/select.h"

#define AXIS_FIELDS 4

/* In the order of an Axis. */
const Option mode_field_options[] = {
    {"hactive", "CLOCKS", "the picture's width; the panel's if it is not given", 0},
    {"hfront-porch", "CLOCKS", "from the picture to HSYNC", 0},
    {"hsync-len", "CLOCKS", "the HSYNC pulse", 0},
    {"hback-porch", "CLOCKS", "from the end of the pulse to the picture", 0},
    {"vactive", "LINES", "the picture's height; the panel's if it is not given", 0},
    {"vfront-porch", "LINES", "from the picture to VSYNC", 0},
    {"vsync-len", "LINES", "the VSYNC pulse", 0},
    {"vback-porch", "LINES", "from the end of the pulse to the picture", 0},
    {NULL},
};

const Option mode_input_options[] = {
    {"clock", "FREQUENCY", "the pixel clock; alone, it asks for a mode with that clock", 0},
    {"modeline", "TEXT", "the mode as an X11 modeline", 0},
    {"device-tree", "FILE", "the mode as a timing node in a .dts, .dtsi or .dtb", READS_FILE},
    {"timing", "NAME", "which timing of the device tree, if it has several", 0},
    {NULL},
};

static bool has_fields(const Arguments *arguments) {
    for (const Option *field = mode_field_options; field->name; field++) {
        if (arguments_value(arguments, field->name))
            return true;
    }
    return false;
}

static bool read_axis(const Arguments *arguments, const Option *fields, unsigned active, Axis *axis,
                      Error *error) {
    unsigned values[AXIS_FIELDS] = {active};
    for (size_t i = 0; i < AXIS_FIELDS; i++) {
        if (i > 0 && !arguments_value(arguments, fields[i].name))
            return FAIL(error,
                        "--%s is missing: a mode needs its clock, and both porches and the sync of each axis",
                        fields[i].name);
        if (!arguments_integer(arguments, fields[i].name, MODE_TOTAL_LIMIT, &values[i], error))
            return false;
    }
    *axis = (Axis){(int)values[0], (int)values[1], (int)values[2], (int)values[3]};
    return (axis->active > 0 || FAIL(error, "--%s must be at least 1", fields[0].name)) &&
           (axis_total(axis) <= MODE_TOTAL_LIMIT ||
            FAIL(error, "--%s and its blanking come to more than the limit of %d", fields[0].name,
                 MODE_TOTAL_LIMIT));
}

static bool read_fields(const Arguments *arguments, const Panel *panel, Mode *mode, Error *error) {
    return read_axis(arguments, mode_field_options, panel_line_clocks(panel), &mode->h, error) &&
           read_axis(arguments, mode_field_options + AXIS_FIELDS, panel->height, &mode->v, error) &&
           (mode->clock_hz > 0 || FAIL(error, "--clock is missing: a mode needs its clock"));
}

static bool read_modeline(const char *modeline, ChosenMode *chosen, Error *error) {
    if (modeline_parse(modeline, &chosen->mode, &chosen->polarities, error))
        return true;
    error_prefix(error, "the modeline '%.200s': ", modeline);
    return false;
}

static bool read_timing(const Tree *tree, const char *name, ChosenMode *chosen) {
    Timing timing;
    if (!timing_read(tree, name, &timing))
        return false;
    *chosen = (ChosenMode){timing_typical_mode(&timing), timing.polarities, false};
    return true;
}

/* A chip with no size of its own takes the mode's. */
static bool size_panel(Job *job, const Mode *mode, Error *error) {
    Panel *panel = job->panel;
    if (panel->width == 0 && panel->origin != ORIGIN_TRACE && mode->h.active > 0 && mode->v.active > 0)
        return panel_set_size(panel, (unsigned)mode->h.active / panel->link.clocks_per_pixel,
                              (unsigned)mode->v.active, error);
    return job_has_size(job, error);
}

static bool read_given_mode(const Arguments *arguments, Job *job, Mode *mode, Error *error) {
    unsigned size[2] = {0, 0};
    if (!arguments_integer(arguments, "hactive", MODE_TOTAL_LIMIT, &size[0], error) ||
        !arguments_integer(arguments, "vactive", MODE_TOTAL_LIMIT, &size[1], error))
        return false;
    return size_panel(job, &(Mode){.h.active = (int)size[0], .v.active = (int)size[1]}, error) &&
           read_fields(arguments, job->panel, mode, error);
}

static bool open_panel(const Arguments *arguments, const Tree *tree, Job *job, bool *is_named_by_tree,
                       Error *error) {
    const char *named = NULL;
    const bool is_given = arguments_value(arguments, "panel") != NULL;
    if (tree && !is_given && !tree_find_panel(tree, &named))
        return false;
    *is_named_by_tree = named != NULL;
    return (!named || job_open(job, named, error)) && job_from_arguments(job, arguments, !named, error) &&
           job_select(job, error);
}

static bool read_with_tree(const Arguments *arguments, const Tree *tree, Job *job, ChosenMode *chosen,
                           Error *error) {
    const char *modeline = arguments_value(arguments, "modeline");
    Mode *mode = &chosen->mode;
    const double clock_hz = mode->clock_hz;
    bool is_named_by_tree;
    if (!open_panel(arguments, tree, job, &is_named_by_tree, error))
        return false;
    if (modeline || (tree && (!is_named_by_tree || tree_has_timing(tree))))
        return (modeline ? read_modeline(modeline, chosen, error)
                         : read_timing(tree, arguments_value(arguments, "timing"), chosen)) &&
               size_panel(job, mode, error) && mode_from_pixels(job->panel, mode, error);
    if (has_fields(arguments))
        return read_given_mode(arguments, job, mode, error);
    chosen->is_suggested = true;
    return job_has_size(job, error) && (clock_hz > 0 ? mode_for_clock(job->panel, clock_hz, mode, error)
                                                     : mode_typical(job->panel, mode, error));
}

bool mode_input_read(const Arguments *arguments, Job *job, ChosenMode *chosen, Error *error) {
    const char *operand = arguments_value(arguments, NULL);
    const char *tree_path = operand ? operand : arguments_value(arguments, "device-tree");
    *chosen = (ChosenMode){.is_suggested = false};
    if (!arguments_frequency(arguments, "clock", &chosen->mode.clock_hz, error))
        return false;
    if (arguments_count(arguments, NULL) + (arguments_value(arguments, "modeline") != NULL) +
            (arguments_value(arguments, "device-tree") != NULL) +
            (has_fields(arguments) || chosen->mode.clock_hz > 0) >
        1)
        return FAIL(error,
                    "give the mode one way: as a file, as --modeline in quotes, or as --clock and fields");
    if (arguments_value(arguments, "timing") && !tree_path)
        return FAIL(error, "--timing needs --device-tree");
    Tree tree = {0};
    const bool read = (!tree_path || tree_load(&tree, tree_path, error)) &&
                      read_with_tree(arguments, tree_path ? &tree : NULL, job, chosen, error);
    tree_free(&tree);
    return read;
}
