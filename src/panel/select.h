/* Makes a panel what it is in one timing mode, with one setting of its straps. A rule keeps its place. */
#pragma once

#include "panel/panel.h"

void panel_select(Panel *panel, size_t mode, const StrapLevels *straps);

/* After a change of what the selection follows from. */
static inline void panel_select_again(Panel *panel) {
    const StrapLevels straps = panel->selecting_straps;
    panel_select(panel, panel->mode, &straps);
}

/* A bit for each mode that these straps allow. An undefined setting allows those of the default one. */
unsigned panel_modes_allowed(const Panel *panel, const StrapLevels *straps);

/* Selects the first of those, and says why. `known` has a bit for each strap whose level is not just assumed.
 */
void panel_select_by_straps(Panel *panel, const StrapLevels *straps, unsigned known);

/* Among those that its straps allow, selects the mode for these driven controls. False if there is none; the
 * first is then selected, whose rules say what is missing. */
bool panel_select_by_pins(Panel *panel, unsigned driven);

/* Whether these straps would give the panel another mode, clock edge, polarity or rule than it has. */
bool panel_straps_reselect(const Panel *panel, const StrapLevels *straps);

/* A bit for each strap that has a say in those. */
unsigned panel_selecting_straps(const Panel *panel);

/* For a panel with no size of its own. */
bool panel_set_size(Panel *panel, unsigned width, unsigned height, Error *error);

/* Adds the rule on a quantity that no panel file has, in all timing modes, unless it is there. Do this before
 * anything else refers to the panel's rules. */
bool panel_add_condition(Panel *panel, Quantity quantity, const char *basis, bool only_warns, Error *error);

/* As learned, or by the rules; or NaN. */
double panel_typical(const Panel *panel, Quantity quantity);

/* The clocks or lines from the start of a sync to the picture, by the rules' typical values; or NaN. */
double panel_typical_start(const Panel *panel, Control sync);
