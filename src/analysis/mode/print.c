#include "analysis/mode/print.h"

#include "analysis/mode/clock_unit.h"

const char *const mode_style_names[] = {"text", "verilog", "vhdl", NULL};

static void describe_axis(Text *text, const Axis *axis, bool with_porches) {
    if (with_porches)
        text_printf(text, "%d + front %d + sync %d + back %d", axis->active, axis->front_porch, axis->sync,
                    axis->back_porch);
    else
        text_printf(text, "%d + blanking %d", axis->active, axis_total(axis) - axis->active);
}

void mode_describe(Text *text, const Mode *mode, bool with_porches) {
    if (isnan(mode->clock_hz))
        text_printf(text, "no clock, %d x %d: H ", axis_total(&mode->h), axis_total(&mode->v));
    else
        text_printf(text, "%s MHz, %d x %d at %.2f Hz: H ", label_decimal(mode->clock_hz / 1e6).text,
                    axis_total(&mode->h), axis_total(&mode->v), mode_refresh_hz(mode));
    describe_axis(text, &mode->h, with_porches);
    text_add(text, ", V ");
    describe_axis(text, &mode->v, with_porches);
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
    if (link_has_sampling_edge(link))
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

void mode_print(Text *text, const Panel *panel, const Mode *mode, ModeStyle style) {
    if (style != STYLE_TEXT) {
        print_constants(text, &panel->link, mode, style == STYLE_VHDL);
        return;
    }
    mode_describe(text, mode, true);
    text_add(text, panel->link.pixels_per_clock == 2 ? " (two pixels a clock)\n" : "\n");
}
