/* A source that drives the pins of another timing mode than the one that the straps select. */
#include "analysis/diagnose/causes.h"
#include "pipeline/raster/scan.h"

static bool is_driven(const Sample *sample, const Mapping *mapping, Control control) {
    const uint32_t mask = position_mask(mapping->control[control]);
    unsigned edges = 0;
    for (size_t i = 0; i < sample->count && edges <= DRIVEN_EDGES; edges++)
        i = scan_for_change(sample->words[0], i, sample->count, mask, sample->words[0][i] & mask);
    return edges > DRIVEN_EDGES;
}

static void report(const Panel *panel, const TimingMode *other, unsigned driven, Hints *hints) {
    StrapLevels levels = panel->selecting_straps;
    const unsigned moved = strap_levels_meet(other->when, &levels);
    Text straps = {0};
    Text flags = {0};
    for (size_t i = 0; i < panel->straps.count; i++) {
        if (!(moved >> i & 1))
            continue;
        const char *level = strap_level_name(levels.of[i]);
        text_printf(&straps, "%s%s %s", straps.length ? " and " : "", panel->straps.names[i], level);
        text_printf(&flags, " --strap %s=%s", panel->straps.names[i], level);
    }
    Text text = {.failed = straps.failed || flags.failed};
    text_printf(
        &text,
        "the source drives only %s, but the panel is in %s mode (%s). Drive %s too, or set %s for %s mode. To try it here:%s",
        driven == DRIVES_DE ? "DE" : "the syncs", panel->modes[panel->mode].name, panel->why_mode,
        driven == DRIVES_DE ? "the syncs" : "DE", text_string(&straps), other->name, text_string(&flags));
    text_free(&straps);
    text_free(&flags);
    hints_add(hints, "timing-mode", &text);
}

bool find_timing_mode(const Evidence *evidence, Hints *hints) {
    const Panel *panel = evidence->wiring->panel;
    const Mapping *mapping = panel_selected_mapping(panel);
    if (panel->mode_count == 1 || panel->link.control_pins != (DRIVES_SYNCS | DRIVES_DE))
        return false;
    const unsigned driven = (is_driven(evidence->sample, mapping, HSYNC) ? DRIVES_SYNCS : 0) |
                            (is_driven(evidence->sample, mapping, DE) ? DRIVES_DE : 0);
    if (!(placement_controls(&panel->placement) & ~driven))
        return false;
    for (const TimingMode *other = panel->modes; other < panel->modes + panel->mode_count; other++) {
        if (placement_controls(&other->placement) == driven &&
            other->clocks_per_pixel == panel->link.clocks_per_pixel &&
            !strap_levels_match(other->when, &panel->selecting_straps)) {
            report(panel, other, driven, hints);
            return true;
        }
    }
    return false;
}
