/* What X11's modelines share with xrandr's list. */
#pragma once

#include "analysis/settings/file.h"

/* Takes +hsync or one of its like, in any letter case. Any other word is refused. */
bool modeline_take_flag(SettingsFile *file, Spot word, Settings *settings);

#define MODELINE_KEYS                                                                                        \
    KEY("hdisplay"), KEY("hsyncstart"), KEY("hsyncend"), KEY("htotal"), KEY("vdisplay"), KEY("vsyncstart"),  \
        KEY("vsyncend"), KEY("vtotal"), {"the clock", .unit = IN_MHZ},                                       \
        FLAG_KEY("hsync", "-hsync", "+hsync"),                                                               \
        FLAG_KEY("vsync", "-vsync", "+vsync"), [FIELD_REFRESH] = KEY("the refresh")
