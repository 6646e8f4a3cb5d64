/* A mode in words, and as constants for HDL. */
#pragma once

#include "analysis/mode/mode.h"

typedef enum {
    STYLE_TEXT,

    STYLE_VERILOG,
    STYLE_VHDL
} ModeStyle;

/* Indexed by ModeStyle, and ending with NULL. */
extern const char *const mode_style_names[];

/* Adds "9 MHz, 525 x 288 at 59.52 Hz: H 480 + front 5 + sync 10 + back 30, V ...". */
void mode_describe(Text *text, const Mode *mode, bool with_porches);

/* Adds whole lines, with the panel's polarities. */
void mode_print(Text *text, const Panel *panel, const Mode *mode, ModeStyle style);
