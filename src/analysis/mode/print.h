/* A mode as people and other tools write it. */
#pragma once

#include "analysis/mode/mode.h"

typedef enum {
    STYLE_TEXT,
    STYLE_DEVICE_TREE,
    STYLE_DRM,
    STYLE_MODELINE,
    STYLE_VERILOG,
    STYLE_VHDL
} ModeStyle;

/* Indexed by ModeStyle, and ending with NULL. */
extern const char *const mode_style_names[];

/* Adds "9 MHz, 525 x 288 at 59.52 Hz: H 480 + front 5 + sync 10 + back 30, V ...". */
void mode_describe(Text *text, const Mode *mode, bool with_porches);

/* Rounds the clock to what the style can hold, and to the side that breaks no further rule. If both sides do,
 * the mode becomes the nearest legal one. */
bool mode_round_for_style(const Panel *panel, ModeStyle style, Mode *mode, Error *error);

/* Adds whole lines, with the panel's polarities. The styles of Linux and X11 count pixels, so for a dual link
 * they have twice the mode's clock and horizontal values. */
void mode_print(Text *text, const Panel *panel, const Mode *mode, ModeStyle style);
