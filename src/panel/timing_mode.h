/* Reading a panel file's "modes", or the "placement" of a panel that has only one. */
#pragma once

#include "panel/panel.h"

/* The link and the straps must have been read. False if a placement is not known; the names still are. */
bool timing_modes_read(Panel *panel);

/* The number of the mode with this name, in any letter case, or -1 with the names in `known`. */
int timing_mode_find(const Panel *panel, const char *name, Label *known);
