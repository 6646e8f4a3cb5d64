#include "analysis/check/reselection.h"

#include "panel/select.h"
#include "pipeline/raster/scan.h"

#include <string.h>

void reselection_init(Reselection *reselection, const Wiring *wiring, bool mode_is_given) {
    const Panel *panel = wiring->panel;
    const Mapping *mapping = panel_selected_mapping(panel);
    const unsigned driven = panel->modes[panel->mode].driven;
    const unsigned resting = driven && !mode_is_given ? panel->link.control_pins & ~driven : 0;
    *reselection = (Reselection){wiring, .has_traced_straps = wiring_traces_selection(wiring)};
    for (Control control = HSYNC; control < CONTROL_COUNT; control++)
        reselection->resting |= resting >> control & 1 ? position_mask(mapping->control[control]) : 0;
}

const char *reselection_by_pins(Reselection *reselection, const CycleBatch *batch) {
    for (size_t i = 0; reselection->resting && reselection->edge_count < DRIVEN_EDGES;
         reselection->edge_count++) {
        i = scan_for_change(batch->words[0], i, batch->count, reselection->resting, reselection->levels);
        if (i == batch->count)
            return NULL;
        reselection->levels = batch->words[0][i] & reselection->resting;
    }
    return reselection->resting
               ? "a pin that rested starts to move, which gives the panel another timing mode; --timing-mode fixes one"
               : NULL;
}

const char *reselection_by_straps(const Reselection *reselection, const CycleBatch *batch) {
    if (!reselection->has_traced_straps)
        return NULL;
    const StrapLevels levels = wiring_straps_at(reselection->wiring, batch->slow_level, batch->slow_unknown);
    return memcmp(&levels, &reselection->wiring->panel->selecting_straps, sizeof levels) != 0 &&
                   panel_straps_reselect(reselection->wiring->panel, &levels)
               ? "a strap that sets the timing mode, the clock edge or a polarity changes while video runs; check each part of the trace with --strap"
               : NULL;
}
