#include "output/view/captions.h"

#include "output/report/phrases.h"

static const char *activity(const ViewModel *model) {
    const ViewState *state = &model->state;
    if (state->awaited != ACTION_NONE)
        return "reading on";
    return state->paused ? "paused" : state->following && model->result.final ? "ended" : "playing";
}

void caption_position(Text *text, const ViewModel *model) {
    if (model->state.time_ps == NO_STOP) {
        text_add(text, model->result.final ? "ended" : "waiting for input");
        return;
    }
    if (model->has_record)
        text_printf(text, "%s ", record_label(&model->record).text);
    text_printf(text, "at %s, %s", label_time(model->state.time_ps).text, activity(model));
}

void caption_verdict(Text *text, const ViewModel *model) {
    text_add(text, verdict_label(view_model_verdict(model)));
    text_add(text, model->result.final ? "" : " so far");
}

void caption_trial(Text *text, const ViewModel *model) {
    if (!model->state.flipped)
        return;
    text_add(text, "TRIAL ");
    straps_describe(text, &model->panel->straps, &model->straps, model->state.flipped);
    text_printf(text, ": %s, %s scan%s", model->setting.mapping->name, scan_name(&model->setting),
                model->setting.undefined ? " (not defined by the datasheet)" : "");
}

static void add_lighting(Text *text, const ViewModel *model) {
    const Lighting *lighting = &model->lighting;
    if (!lighting->powered)
        text_add(text, "dark: no supply");
    else if (lighting->backlight == 0)
        text_add(text, "dark: the backlight is off");
    else if (lighting->backlight < 1)
        text_printf(text, "backlight at %.0f %%", 100 * lighting->backlight);
    if (lighting->powered && lighting->disp_low)
        text_add_item(text, "; ", "DISP is low");
    if (text->length > 0)
        text_add(text, model->state.ignores_lighting ? " (ignored)" : " (L ignores that)");
}

void caption_glass(Text *text, const ViewModel *model) {
    const Result *result = &model->result;
    if (!view_model_shows_raster(model))
        add_lighting(text, model);
    if (result->final && result->why_incomplete && result->whole_frames == 0)
        text_add_item(text, "; ", result->why_incomplete);
    else if (!model->has_record && model->has_violation && model->violation.place.frame != NO_INDEX &&
             model->has_video)
        text_add_item(text, "; ", "its frame is no longer in the history");
    else if (!model->has_record && result->panel && (result->final || model->state.time_ps != NO_STOP))
        text_add_item(text, "; ", model->has_video ? "no video here" : "the trace has no pixels");
}

void caption_choice(Text *text, const ViewModel *model) {
    const int64_t cycle = view_model_chosen_cycle(model);
    if (model->has_violation) {
        text_printf(text, "%s ", status_label(model->violation.status));
        phrase_rule(text, model->violation.rule);
        text_add(text, " ");
        phrase_occurrence(text, &model->violation);
    } else if (cycle != NO_CYCLE) {
        int x;
        int y;
        view_model_pixel_of(model, cycle, &x, &y);
        if (x != NO_INDEX)
            text_printf(text, "pixel %d, %d: ", x, y);
        text_printf(text, "cycle %s", label_count((uint64_t)cycle).text);
    }
}

static void add_flaws(Text *text, const ViewModel *model, int64_t cycle) {
    const FrameRecord *record = &model->record;
    const int64_t from_ps = record_time_of(record, MAX(cycle - 1, record->spans->first_cycle));
    const int64_t to_ps = record_has_cycle(record, cycle + 2) ? record_time_of(record, cycle + 2) : INT64_MAX;
    const Rule *named = NULL;
    for (const Flaw *flaw = record->flaws; flaw < record->flaws + record->flaw_count; flaw++) {
        if (flaw->rule != named && flaw->to_ps >= from_ps && flaw->from_ps <= to_ps &&
            flaw_cycle(record, flaw->rule, flaw->from_ps) <= cycle &&
            flaw_cycle(record, flaw->rule, flaw->to_ps) >= cycle) {
            text_printf(text, "   %s %s", status_label(flaw->status), flaw->rule->id);
            named = flaw->rule;
        }
    }
}

void caption_pixel(Text *text, const ViewModel *model, int x, int y, const PinState *pins) {
    const int64_t cycle = view_model_cycle_at(model, x, y);
    if (view_model_shows_raster(model)) {
        const Region region =
            map_region_of(&model->map, &model->record, record_span_of(&model->record, cycle));
        text_printf(text, "clock %d of line %d   %s   ", x, y, region_name(region));
        view_model_pixel_of(model, cycle, &x, &y);
    }
    if (x != NO_INDEX && y != NO_INDEX) {
        const uint8_t *rgb = model->picture.rgb + ((size_t)y * model->picture.width + (size_t)x) * 3;
        text_printf(text, "pixel %d, %d   #%02x%02x%02x (%u, %u, %u)   ", x, y, rgb[0], rgb[1], rgb[2],
                    rgb[0], rgb[1], rgb[2]);
    }
    text_printf(text, "%s   cycle %s", label_time(pins->time).text, label_count((uint64_t)cycle).text);
    add_flaws(text, model, cycle);
}

static void add_bits(Text *text, const PinState *pins, unsigned first_position, unsigned count) {
    for (unsigned position = first_position + count; position-- > first_position;) {
        const unsigned word = position_word(position);
        const uint32_t mask = position_mask(position);
        text_add(text, pins->unknown[word] & mask ? "x" : pins->level[word] & mask ? "1" : "0");
    }
}

void caption_pins(Text *text, const ViewModel *model, const PinState *pins) {
    const Panel *panel = model->panel;
    for (Role role = ROLE_CONTROL; role < ROLE_LANE_N; role++) {
        if (!wiring_has(model->result.wiring, role))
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
                            mapping_bit_name(model->setting.mapping,
                                             lane % panel->link.lanes_per_link * SYMBOL_BITS + bit)
                                .text,
                            bit == 0 ? ")" : "");
        }
    }
}

void caption_title(Text *text, const ViewModel *model, double zoom) {
    text_add(text, "vpanel: ");
    caption_verdict(text, model);
    text_add(text, " | ");
    caption_position(text, model);
    text_printf(text, " | %s %.0f %%", view_model_shows_raster(model) ? "raster" : "picture", 100 * zoom);
    if (model->state.flipped)
        text_add(text, " | ");
    caption_trial(text, model);
    if (model->has_violation || view_model_chosen_cycle(model) != NO_CYCLE)
        text_add(text, " | ");
    caption_choice(text, model);
    text_printf(text, " | %s", model->result.panel ? model->result.trace_name : model->panel->name);
}
