#include "analysis/diagnose/given_mode.h"

#include "analysis/diagnose/advice.h"
#include "analysis/diagnose/nearest_mode.h"

static void find_wrong_polarities(const Panel *panel, const Polarities *polarities, Hints *hints) {
    uint64_t positions = 0;
    for (Control control = HSYNC; control < CONTROL_COUNT; control++)
        positions |= polarity_is_wrong(panel, polarities, control) ? panel->link.control_mask[control] : 0;
    if (!positions)
        return;
    Text text = {0};
    describe_polarities(&text, &panel->link, positions);
    text_add(&text, ".");
    advise_polarities(&text, &panel->link, positions);
    hints_add(hints, "sync-polarity", &text);
}

static void find_wrong_edge(const Link *link, const Polarities *polarities, Hints *hints) {
    if (link->type != LINK_PARALLEL || link_leaves_open(link, SENSE_CLOCK) ||
        polarities->after_driving_edge != (link->samples_on_fall ? LEVEL_LOW : LEVEL_HIGH))
        return;
    Text text = {0};
    text_add(&text, "pixelclk-active makes the pins change on");
    advise_clock_edge(&text, link);
    hints_add(hints, "clock-edge", &text);
}

void diagnose_given_mode(const Panel *panel, const Mode *mode, const Polarities *polarities,
                         const Findings *findings, Hints *hints) {
    find_wrong_edge(&panel->link, polarities, hints);
    find_wrong_polarities(panel, polarities, hints);
    if (findings->counts[STATUS_FAIL] > 0 && mode_broken_rules(panel, mode, NULL) > 0)
        hint_nearest_mode(panel, mode, hints);
}
