#include "analysis/settings/hints.h"

#include "analysis/diagnose/advice.h"
#include "analysis/mode/bounds.h"

/* No panel is outside the first range, and nearly all are inside the second. */
#define POSSIBLE_REFRESH_HZ ((Range){5, 1000})
#define USUAL_REFRESH_HZ ((Range){15, 250})

/* A stated refresh is often rounded, or a name for the mode. */
#define REFRESH_SLACK 0.03

static bool is_within(Range range, double value) {
    return value >= range.low && value <= range.high;
}

double clock_unit_factor(const Mode *mode) {
    static const double factors[] = {1e3, 1e6, 1e-3, 1e-6};
    const double refresh_hz = mode_refresh_hz(mode);
    for (size_t i = 0; i < COUNT_OF(factors) && !is_within(POSSIBLE_REFRESH_HZ, refresh_hz); i++) {
        if (is_within(USUAL_REFRESH_HZ, refresh_hz * factors[i]))
            return factors[i];
    }
    return 1;
}

static bool is_in_settings(const Settings *settings, Field field) {
    return settings && settings->of[field].key.name && isnan(settings->overrides[field]);
}

/* Adds the setting as it would be written with this value. */
static void add_setting(Text *text, const Settings *settings, Field field, double value) {
    double values[FIELD_COUNT];
    memcpy(values, settings->values, sizeof values);
    values[field] = value;
    settings_add_phrase(text, settings, values, field);
}

static void advise_clock(Text *text, const Mode *mode, const Settings *settings, double factor) {
    text_printf(text, " %s would give %.2f", label_value(mode->clock_hz * factor, UNIT_HERTZ).text,
                mode_refresh_hz(mode) * factor);
    if (is_in_settings(settings, FIELD_CLOCK)) {
        text_add(text, ": ");
        add_setting(text, settings, FIELD_CLOCK, settings->values[FIELD_CLOCK] * factor);
    }
    text_add(text, ".");
}

void hint_clock(const Mode *mode, const Settings *settings, Hints *hints) {
    const double factor = clock_unit_factor(mode);
    const double refresh_hz = mode_refresh_hz(mode);
    const double stated_hz =
        settings && isnan(settings->overrides[FIELD_CLOCK]) ? settings->values[FIELD_REFRESH] : NAN;
    Text text = {0};
    if (factor != 1) {
        text_printf(&text, "a clock of %s gives %g frames a second, so it seems to be in the wrong unit.",
                    label_value(mode->clock_hz, UNIT_HERTZ).text, round(refresh_hz * 1e6) / 1e6);
        advise_clock(&text, mode, settings, factor);
        hints_add(hints, "clock-unit", &text);
    } else if (settings && fabs(refresh_hz - stated_hz) > fmax(1, stated_hz * REFRESH_SLACK)) {
        text_printf(&text, "%s says %g frames a second, but the clock and the totals give %.2f.",
                    settings->of[FIELD_REFRESH].key.name, stated_hz, refresh_hz);
        advise_clock(&text, mode, settings, stated_hz / refresh_hz);
        hints_add(hints, "stated-refresh", &text);
    }
}

/* Adds " Or strap HDPOL=low.", if straps can turn over all of these senses. */
static void advise_straps(Text *text, const Panel *panel, unsigned senses) {
    const Straps *straps = &panel->straps;
    const unsigned present = straps_resolve(straps, &panel->selecting_straps).low_senses;
    StrapLevels levels = panel->selecting_straps;
    unsigned moved = 0;
    for (const StrapRow *row = straps->rows; row < straps->rows + straps->row_count; row++) {
        if (row->setting.senses & senses & (row->setting.low_senses ^ present))
            moved |= strap_levels_meet(row->levels, &levels);
    }
    if (!moved || straps_resolve(straps, &levels).low_senses != (present ^ senses))
        return;
    text_add(text, " If the board straps ");
    straps_describe(text, straps, &levels, moved);
    text_add(text, ", it is right as it is: say so with --strap.");
}

static void advise_level(Text *text, const Settings *settings, Field field, bool wanted) {
    if (is_in_settings(settings, field))
        add_setting(text, settings, field, wanted);
    else if (settings && isnan(settings->overrides[field]))
        text_printf(text, "%s has no setting for that", settings->dialect->title);
    else
        text_printf(text, "--%s %d", field_names[field], wanted);
}

static void hint_edge(const Panel *panel, const Polarities *polarities, const Settings *settings,
                      Hints *hints) {
    const bool on_fall = panel->link.samples_on_fall;
    const bool data_is_wrong = edge_is_wrong(panel, polarities->after_driving_edge);
    const bool syncs_are_wrong = sync_edge_is_wrong(panel, polarities);
    if (!data_is_wrong && !syncs_are_wrong)
        return;
    Text text = {0};
    text_printf(&text,
                "the %s change on the %s clock edge, where this panel samples. Drive them on the %s edge (",
                data_is_wrong ? "pins" : "syncs", sense_name(SENSE_CLOCK, on_fall),
                sense_name(SENSE_CLOCK, !on_fall));
    if (data_is_wrong)
        advise_level(&text, settings, FIELD_DATA_EDGE, on_fall);
    text_add(&text, data_is_wrong && syncs_are_wrong ? " and " : "");
    if (syncs_are_wrong)
        advise_level(&text, settings, FIELD_SYNC_EDGE, on_fall);
    text_add(&text, ").");
    if (data_is_wrong)
        advise_straps(&text, panel, 1u << SENSE_CLOCK);
    hints_add(hints, "clock-edge", &text);
}

static void advise_de_mode(Text *text, const Panel *panel) {
    for (const TimingMode *mode = panel->modes; mode < panel->modes + panel->mode_count; mode++) {
        if (mode->placement.type == PLACED_BY_DE_ONLY &&
            mode->clocks_per_pixel == panel->link.clocks_per_pixel) {
            text_printf(text, " If the panel goes by DE alone, the syncs do not count: --timing-mode %s.",
                        mode->name);
            return;
        }
    }
}

static void hint_polarities(const Panel *panel, const Polarities *polarities, const Settings *settings,
                            Hints *hints) {
    const Link *link = &panel->link;
    uint64_t positions = 0;
    unsigned wrong = 0;
    for (Control control = HSYNC; control < CONTROL_COUNT; control++) {
        wrong |= (unsigned)polarity_is_wrong(panel, polarities, control) << control;
        positions |= wrong >> control & 1 ? link->control_mask[control] : 0;
    }
    if (!wrong)
        return;
    Text text = {0};
    describe_polarities(&text, link, positions);
    for (Control control = HSYNC; control < CONTROL_COUNT; control++) {
        if (!(wrong >> control & 1))
            continue;
        text_printf(&text, "%s %s active %s (", wrong & low_bits(control) ? " and" : ". Make",
                    control_title(control), link->active_low[control] ? "low" : "high");
        advise_level(&text, settings, FIELD_HSYNC_LEVEL + control, !link->active_low[control]);
        text_add(&text, ")");
    }
    text_add(&text, ".");
    advise_straps(&text, panel, wrong);
    if (!(wrong & DRIVES_DE))
        advise_de_mode(&text, panel);
    hints_add(hints, "sync-polarity", &text);
}

const Mapping *mapping_to_send(const Panel *panel, const StatedBus *bus) {
    const Mapping *taken = panel_selected_mapping(panel);
    Mapping sent;
    return panel->link.type == LINK_LVDS && !panel->link.mapping_is_unstated &&
                   bus_mapping(bus, panel, &sent) && !mapping_suits(taken, &sent)
               ? taken
               : NULL;
}

static void hint_bus(const Panel *panel, const StatedBus *bus, Hints *hints) {
    const Mapping *taken = mapping_to_send(panel, bus);
    Text text = {0};
    if (taken) {
        text_printf(&text, "the source sends %s%s.", bus->mapping,
                    bus->is_mirrored ? ", mirrored by data-mirror" : "");
        advise_mapping(&text, panel, &panel->selecting_straps, taken,
                       bus->is_mirrored ? NULL : mappings_find(&panel->mappings, bus->mapping));
        hints_add(hints, "mapping", &text);
    }
    if (link_count_is_wrong(panel, bus)) {
        text_printf(
            &text,
            "the panel takes %s. %s dual-lvds-odd-pixels and dual-lvds-even-pixels, or the bridge's own, such as fsl,dual-channel.",
            bus->links == 1 ? "odd and even pixels on two links" : "all pixels on one link",
            bus->links == 1 ? "Add" : "Remove");
        hints_add(hints, "link-count", &text);
    }
}

void hint_signal(const Panel *panel, const GivenMode *given, const Settings *settings, Hints *hints) {
    hint_edge(panel, &given->polarities, settings, hints);
    hint_polarities(panel, &given->polarities, settings, hints);
    hint_bus(panel, &given->bus, hints);
}
