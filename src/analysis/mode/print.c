#include "analysis/mode/print.h"

const char *const mode_style_names[] = {"text", "dts", "drm", "modeline", "verilog", "vhdl", NULL};

static void describe_axis(Text *text, const Axis *axis, bool with_porches) {
    if (with_porches)
        text_printf(text, "%d + front %d + sync %d + back %d", axis->active, axis->front_porch, axis->sync,
                    axis->back_porch);
    else
        text_printf(text, "%d + blanking %d", axis->active, axis_total(axis) - axis->active);
}

/* With every digit, since the nearest rounder clock need not be legal. */
static Label label_megahertz(double clock_hz) {
    Label label;
    size_t length = format_into(label.text, sizeof label.text, "%.6f", clock_hz / 1e6);
    while (label.text[length - 1] == '0')
        length--;
    label.text[length - (label.text[length - 1] == '.')] = '\0';
    return label;
}

void mode_describe(Text *text, const Mode *mode, bool with_porches) {
    text_printf(text, "%s MHz, %d x %d at %.2f Hz: H ", label_megahertz(mode->clock_hz).text,
                axis_total(&mode->h), axis_total(&mode->v), mode_refresh_hz(mode));
    describe_axis(text, &mode->h, with_porches);
    text_add(text, ", V ");
    describe_axis(text, &mode->v, with_porches);
}

static Mode in_pixels(const Panel *panel, const Mode *mode) {
    const int pixels = (int)panel->link.pixels_per_clock;
    const Axis *h = &mode->h;
    return (Mode){mode->clock_hz * pixels,
                  {h->active * pixels, h->front_porch * pixels, h->sync * pixels, h->back_porch * pixels},
                  mode->v};
}

static bool has_sampling_edge(const Link *link) {
    return link->type == LINK_PARALLEL && !link_leaves_open(link, SENSE_CLOCK);
}

static void print_node_axis(Text *text, char letter, const Axis *axis) {
    text_printf(
        text, "\t%cactive = <%d>;\n\t%cfront-porch = <%d>;\n\t%csync-len = <%d>;\n\t%cback-porch = <%d>;\n",
        letter, axis->active, letter, axis->front_porch, letter, axis->sync, letter, axis->back_porch);
}

static void print_node(Text *text, const Link *link, const Mode *mode) {
    text_printf(text, "panel-timing {\n\tclock-frequency = <%.0f>;\n", mode->clock_hz);
    print_node_axis(text, 'h', &mode->h);
    print_node_axis(text, 'v', &mode->v);
    text_printf(text, "\thsync-active = <%d>;\n\tvsync-active = <%d>;\n\tde-active = <%d>;\n",
                !link->active_low[HSYNC], !link->active_low[VSYNC], !link->active_low[DE]);
    /* Linux names the edge that drives the pins, which is the other one. */
    if (has_sampling_edge(link))
        text_printf(text, "\tpixelclk-active = <%d>; /* The panel samples on the %s edge. */\n",
                    link->samples_on_fall, link->samples_on_fall ? "falling" : "rising");
    text_add(text, "};\n");
}

static void print_drm_axis(Text *text, char letter, const Axis *axis) {
    static const char *const fields[] = {"display", "sync_start", "sync_end", "total"};
    const int terms[] = {axis->active, axis->front_porch, axis->sync, axis->back_porch};
    for (size_t field = 0; field < COUNT_OF(fields); field++) {
        text_printf(text, "\t.%c%s = %d", letter, fields[field], terms[0]);
        for (size_t term = 1; term <= field; term++)
            text_printf(text, " + %d", terms[term]);
        text_add(text, ",\n");
    }
}

static void print_drm(Text *text, const Link *link, const Mode *mode) {
    text_printf(text, "static const struct drm_display_mode panel_mode = {\n\t.clock = %.0f,\n",
                mode->clock_hz / 1e3);
    print_drm_axis(text, 'h', &mode->h);
    print_drm_axis(text, 'v', &mode->v);
    text_printf(text, "\t.flags = DRM_MODE_FLAG_%cHSYNC | DRM_MODE_FLAG_%cVSYNC,\n};\n",
                link->active_low[HSYNC] ? 'N' : 'P', link->active_low[VSYNC] ? 'N' : 'P');
    if (has_sampling_edge(link))
        text_printf(text, "/* .bus_flags = DRM_BUS_FLAG_DE_%s | DRM_BUS_FLAG_PIXDATA_SAMPLE_%s */\n",
                    link->active_low[DE] ? "LOW" : "HIGH", link->samples_on_fall ? "NEGEDGE" : "POSEDGE");
}

static void print_modeline(Text *text, const Link *link, const Mode *mode) {
    text_printf(text, "Modeline \"%dx%d\" %s", mode->h.active, mode->v.active,
                label_megahertz(mode->clock_hz).text);
    for (int i = 0; i < 2; i++) {
        const Axis *axis = i ? &mode->v : &mode->h;
        const int sync_start = axis->active + axis->front_porch;
        text_printf(text, " %d %d %d %d", axis->active, sync_start, sync_start + axis->sync,
                    axis_total(axis));
    }
    text_printf(text, " %chsync %cvsync\n", link->active_low[HSYNC] ? '-' : '+',
                link->active_low[VSYNC] ? '-' : '+');
}

static void print_constants(Text *text, const Link *link, const Mode *mode, bool vhdl) {
    const struct {
        const char *name;
        double value;
    } numbers[] = {
        {"PIXEL_CLOCK_HZ", mode->clock_hz},
        {"H_ACTIVE", mode->h.active},
        {"H_FRONT_PORCH", mode->h.front_porch},
        {"H_SYNC", mode->h.sync},
        {"H_BACK_PORCH", mode->h.back_porch},
        {"H_TOTAL", axis_total(&mode->h)},
        {"V_ACTIVE", mode->v.active},
        {"V_FRONT_PORCH", mode->v.front_porch},
        {"V_SYNC", mode->v.sync},
        {"V_BACK_PORCH", mode->v.back_porch},
        {"V_TOTAL", axis_total(&mode->v)},
    };
    static const char *const levels[] = {"HSYNC_ACTIVE", "VSYNC_ACTIVE", "DE_ACTIVE"};
    const char *comment = vhdl ? "--" : "//";
    text_printf(text,
                "%s The back porches exclude the sync pulses. Start VSYNC together with an HSYNC pulse.\n",
                comment);
    if (has_sampling_edge(link))
        text_printf(text, "%s The panel samples on the %s clock edge.\n", comment,
                    link->samples_on_fall ? "falling" : "rising");
    if (link->pixels_per_clock == 2)
        text_printf(text, "%s Each clock carries two pixels, and horizontal values are clocks.\n", comment);
    for (size_t i = 0; i < COUNT_OF(numbers); i++)
        text_printf(text, vhdl ? "constant %-14s : natural := %.0f;\n" : "localparam %-14s = %.0f;\n",
                    numbers[i].name, numbers[i].value);
    for (Control control = HSYNC; control < CONTROL_COUNT; control++)
        text_printf(text, vhdl ? "constant %-14s : std_logic := '%d';\n" : "localparam %-14s = 1'b%d;\n",
                    levels[control], !link->active_low[control]);
}

/* In the panel's clocks, of which a dual link has one for two pixels. */
static double clock_step_hz(const Panel *panel, ModeStyle style) {
    const bool counts_pixels = style == STYLE_DEVICE_TREE || style == STYLE_DRM || style == STYLE_MODELINE;
    return (style == STYLE_DRM ? 1000.0 : 1.0) / (counts_pixels ? panel->link.pixels_per_clock : 1);
}

static bool breaks_further_rule(const Panel *panel, const Mode *mode, const Mode *changed) {
    const Rule *before[RULE_LIMIT];
    const Rule *after[RULE_LIMIT];
    const size_t before_count = mode_broken_rules(panel, mode, before);
    const size_t after_count = mode_broken_rules(panel, changed, after);
    size_t shared = 0; /* Both lists are in the panel's order. */
    for (size_t i = 0; i < before_count && shared < after_count; i++)
        shared += before[i] == after[shared];
    return shared < after_count;
}

static bool round_clock(const Panel *panel, double step_hz, Mode *mode) {
    const double steps = mode->clock_hz / step_hz;
    const double sides[] = {round(steps), round(steps) > steps ? floor(steps) : ceil(steps)};
    for (size_t i = 0; i < COUNT_OF(sides); i++) {
        const Mode rounded = {sides[i] * step_hz, mode->h, mode->v};
        if (sides[i] > 0 && !breaks_further_rule(panel, mode, &rounded)) {
            *mode = rounded;
            return true;
        }
    }
    return false;
}

bool mode_round_for_style(const Panel *panel, ModeStyle style, Mode *mode, Error *error) {
    const double step_hz = clock_step_hz(panel, style);
    if (round_clock(panel, step_hz, mode))
        return true;
    const Mode wanted = {fmax(round(mode->clock_hz / step_hz), 1) * step_hz, mode->h, mode->v};
    return mode_nearest(panel, &wanted, mode, error) &&
           (round_clock(panel, step_hz, mode) ||
            FAIL(error, "--print %s holds the clock in steps of %s, and no such clock is legal near %s MHz",
                 mode_style_names[style], label_value(step_hz, UNIT_HERTZ).text,
                 label_megahertz(mode->clock_hz).text));
}

void mode_print(Text *text, const Panel *panel, const Mode *mode, ModeStyle style) {
    const Mode pixels = in_pixels(panel, mode);
    switch (style) {
    case STYLE_TEXT:
        mode_describe(text, mode, true);
        text_add(text, panel->link.pixels_per_clock == 2 ? " (two pixels a clock)\n" : "\n");
        break;
    case STYLE_DEVICE_TREE:
        print_node(text, &panel->link, &pixels);
        break;
    case STYLE_DRM:
        print_drm(text, &panel->link, &pixels);
        break;
    case STYLE_MODELINE:
        print_modeline(text, &panel->link, &pixels);
        break;
    case STYLE_VERILOG:
    case STYLE_VHDL:
        print_constants(text, &panel->link, mode, style == STYLE_VHDL);
        break;
    }
}
