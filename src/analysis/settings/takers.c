#include "analysis/settings/takers.h"

#include "panel/catalogue.h"

static bool try_panel(Panel *panel, GivenMode given, Text *sure, Text *doubtful, Error *error) {
    const bool has_other_link = given.bus.kind == BUS_PARALLEL && panel->link.type == LINK_LVDS;
    ModeVerdict judged = {0};
    Error odd;
    if (panel->width * panel->link.clocks_per_pixel != (unsigned)given.mode.h.active ||
        panel->height != (unsigned)given.mode.v.active || has_other_link ||
        !mode_from_pixels(panel, &given.mode, &odd))
        return true;
    panel_select_by_bus(panel, &given.bus);
    const bool is_judged =
        bus_add_rules(panel, &given.bus, error) && mode_judge(panel, &given, &(Policy){0}, &judged, error);
    const bool is_clean = judged.verdict == VERDICT_PASS && judged.findings.violation_count == 0 &&
                          !edge_is_wrong(panel, given.polarities.after_driving_edge) &&
                          !sync_edge_is_wrong(panel, &given.polarities);
    if (is_judged && (judged.verdict == VERDICT_PASS ||
                      (judged.verdict == VERDICT_INCOMPLETE && isnan(given.mode.clock_hz))))
        text_printf(is_clean ? sure : doubtful, "%s\n", panel->name);
    findings_free(&judged.findings);
    return is_judged;
}

bool find_takers(const GivenMode *given, Text *sure, Text *doubtful, Error *error) {
    bool done = true;
    for (size_t i = 0; done && i < catalogue_count(); i++) {
        Panel *panel = catalogue_panel(i, error);
        done = panel && try_panel(panel, *given, sure, doubtful, error);
        panel_free(panel);
    }
    return done && text_ok(sure, error) && text_ok(doubtful, error);
}
