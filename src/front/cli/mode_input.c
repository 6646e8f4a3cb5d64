#include "front/cli/mode_input.h"

#include "analysis/mode/devicetree/timing.h"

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

static bool read_device_tree(const char *path, const char *name, ChosenMode *chosen, Error *error) {
    Tree tree;
    Timing timing;
    const bool read = tree_load(&tree, path, error) && timing_read(&tree, name, &timing);
    if (read)
        *chosen = (ChosenMode){timing_typical_mode(&timing), timing.polarities, false};
    tree_free(&tree);
    return read;
}

bool mode_input_read(const Arguments *arguments, const Panel *panel, ChosenMode *chosen, Error *error) {
    const char *modeline = arguments_value(arguments, "modeline");
    const char *tree_path = arguments_value(arguments, "device-tree");
    const char *timing_name = arguments_value(arguments, "timing");
    Mode *mode = &chosen->mode;
    double clock_hz;
    if (!arguments_frequency(arguments, "clock", &clock_hz, error))
        return false;
    *chosen = (ChosenMode){.mode.clock_hz = clock_hz};
    if ((modeline != NULL) + (tree_path != NULL) + (has_fields(arguments) || clock_hz > 0) > 1)
        return FAIL(error,
                    "give the mode one way: as --modeline, as --device-tree, or as --clock and fields");
    if (timing_name && !tree_path)
        return FAIL(error, "--timing needs --device-tree");
    if (modeline)
        return read_modeline(modeline, chosen, error) && mode_from_pixels(panel, mode, error);
    if (tree_path)
        return read_device_tree(tree_path, timing_name, chosen, error) &&
               mode_from_pixels(panel, mode, error);
    if (has_fields(arguments))
        return read_fields(arguments, panel, mode, error);
    chosen->is_suggested = true;
    return clock_hz > 0 ? mode_for_clock(panel, clock_hz, mode, error) : mode_typical(panel, mode, error);
}
