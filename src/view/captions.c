#include "view/captions.h"

#include "report/phrases.h"

static const char *activity(const Sight *sight) {
    const ViewState *state = &sight->state;
    if (state->awaited != ACTION_NONE)
        return "reading on";
    return state->paused ? "paused" : state->following && sight->result.final ? "ended" : "playing";
}

void caption_position(Text *text, const Sight *sight) {
    if (sight->state.time_ps == NO_STOP) {
        text_add(text, sight->result.final ? "ended" : "waiting for input");
        return;
    }
    if (sight->has_sweep)
        text_printf(text, "%s ", sweep_label(&sight->sweep).text);
    text_printf(text, "at %s, %s", label_time(sight->state.time_ps).text, activity(sight));
}

void caption_verdict(Text *text, const Sight *sight) {
    text_add(text, verdict_label(sight_verdict(sight)));
    text_add(text, sight->result.final ? "" : " so far");
}

void caption_trial(Text *text, const Sight *sight) {
    if (!sight->state.flipped)
        return;
    text_add(text, "TRIAL ");
    straps_describe(text, &sight->panel->straps, &sight->straps, sight->state.flipped);
    text_printf(text, ": %s, %s scan%s", sight->setting.mapping->name, scan_name(&sight->setting),
                sight->setting.undefined ? " (not defined by the datasheet)" : "");
}

static void add_lighting(Text *text, const Sight *sight) {
    const Lighting *lighting = &sight->lighting;
    if (!lighting->powered)
        text_add(text, "dark: no supply");
    else if (lighting->backlight == 0)
        text_add(text, "dark: the backlight is off");
    else if (lighting->backlight < 1)
        text_printf(text, "backlight at %.0f %%", 100 * lighting->backlight);
    if (lighting->powered && lighting->disp_low)
        text_add_item(text, "; ", "DISP is low");
    if (text->length > 0)
        text_add(text, sight->state.ignores_lighting ? " (ignored)" : " (L ignores that)");
}

void caption_glass(Text *text, const Sight *sight) {
    const Result *result = &sight->result;
    if (!sight_shows_raster(sight))
        add_lighting(text, sight);
    if (result->final && result->why_incomplete && result->whole_frames == 0)
        text_add_item(text, "; ", result->why_incomplete);
    else if (!sight->has_sweep && sight->has_violation && sight->violation.place.frame != NO_INDEX &&
             sight->has_video)
        text_add_item(text, "; ", "its frame is no longer in the history");
    else if (!sight->has_sweep && result->panel && (result->final || sight->state.time_ps != NO_STOP))
        text_add_item(text, "; ", sight->has_video ? "no video here" : "the trace has no pixels");
}

void caption_choice(Text *text, const Sight *sight) {
    const int64_t cycle = sight_chosen_cycle(sight);
    if (sight->has_violation) {
        text_printf(text, "%s ", status_label(sight->violation.status));
        phrase_rule(text, sight->violation.rule);
        text_add(text, " ");
        phrase_occurrence(text, &sight->violation);
    } else if (cycle != NO_CYCLE) {
        int x;
        int y;
        sight_pixel_of(sight, cycle, &x, &y);
        if (x != NO_INDEX)
            text_printf(text, "pixel %d, %d: ", x, y);
        text_printf(text, "cycle %s", label_count((uint64_t)cycle).text);
    }
}

static void add_flaws(Text *text, const Sight *sight, int64_t cycle) {
    const Sweep *sweep = &sight->sweep;
    const int64_t from_ps = sweep_time_of(sweep, MAX(cycle - 1, sweep->spans->first_cycle));
    const int64_t to_ps = sweep_has_cycle(sweep, cycle + 2) ? sweep_time_of(sweep, cycle + 2) : INT64_MAX;
    const Rule *named = NULL;
    for (const Flaw *flaw = sweep->flaws; flaw < sweep->flaws + sweep->flaw_count; flaw++) {
        if (flaw->rule != named && flaw->to_ps >= from_ps && flaw->from_ps <= to_ps &&
            flaw_cycle(sweep, flaw->rule, flaw->from_ps) <= cycle &&
            flaw_cycle(sweep, flaw->rule, flaw->to_ps) >= cycle) {
            text_printf(text, "   %s %s", status_label(flaw->status), flaw->rule->id);
            named = flaw->rule;
        }
    }
}

void caption_pixel(Text *text, const Sight *sight, int x, int y, const PinState *pins) {
    const int64_t cycle = sight_cycle_at(sight, x, y);
    if (sight_shows_raster(sight)) {
        const Region region = map_region_of(&sight->map, &sight->sweep, sweep_span_of(&sight->sweep, cycle));
        text_printf(text, "clock %d of line %d   %s   ", x, y, region_name(region));
        sight_pixel_of(sight, cycle, &x, &y);
    }
    if (x != NO_INDEX && y != NO_INDEX) {
        const uint8_t *rgb = sight->picture.rgb + ((size_t)y * sight->picture.width + (size_t)x) * 3;
        text_printf(text, "pixel %d, %d   #%02x%02x%02x (%u, %u, %u)   ", x, y, rgb[0], rgb[1], rgb[2],
                    rgb[0], rgb[1], rgb[2]);
    }
    text_printf(text, "%s   cycle %s", label_time(pins->time).text, label_count((uint64_t)cycle).text);
    add_flaws(text, sight, cycle);
}

static void add_bits(Text *text, const PinState *pins, unsigned first_position, unsigned count) {
    for (unsigned position = first_position + count; position-- > first_position;) {
        const unsigned word = position_word(position);
        const uint32_t mask = position_mask(position);
        text_add(text, pins->unknown[word] & mask ? "x" : pins->level[word] & mask ? "1" : "0");
    }
}

void caption_pins(Text *text, const Sight *sight, const PinState *pins) {
    const Panel *panel = sight->panel;
    for (Role role = ROLE_CONTROL; role < ROLE_LANE_N; role++) {
        if (!wiring_has(sight->result.wiring, role))
            continue;
        text_printf(text, "%s%s=", text->length > 0 ? "  " : "", role_name(panel, role).text);
        const unsigned depth = panel->link.colour_bits;
        if (role < ROLE_COLOUR) {
            add_bits(text, pins, PARALLEL_CONTROL_SHIFT(role - ROLE_CONTROL), 1);
        } else if (role_is_colour(role)) {
            add_bits(text, pins, PARALLEL_COLOUR_SHIFT(role - ROLE_COLOUR) + PARALLEL_COLOUR_BITS - depth,
                     depth);
        } else {
            const unsigned lane = role - ROLE_LANE;
            add_bits(text, pins, lane * SYMBOL_BITS, SYMBOL_BITS);
            for (unsigned bit = SYMBOL_BITS; bit-- > 0;)
                text_printf(text, "%s%s%s", bit == SYMBOL_BITS - 1 ? " (" : " ",
                            mapping_bit_name(sight->setting.mapping,
                                             lane % panel->link.lanes_per_link * SYMBOL_BITS + bit)
                                .text,
                            bit == 0 ? ")" : "");
        }
    }
}

void caption_title(Text *text, const Sight *sight, double zoom) {
    text_add(text, "vpanel: ");
    caption_verdict(text, sight);
    text_add(text, " | ");
    caption_position(text, sight);
    text_printf(text, " | %s %.0f %%", sight_shows_raster(sight) ? "raster" : "picture", 100 * zoom);
    if (sight->state.flipped)
        text_add(text, " | ");
    caption_trial(text, sight);
    if (sight->has_violation || sight_chosen_cycle(sight) != NO_CYCLE)
        text_add(text, " | ");
    caption_choice(text, sight);
    text_printf(text, " | %s", sight->result.panel ? sight->result.trace_name : sight->panel->name);
}
