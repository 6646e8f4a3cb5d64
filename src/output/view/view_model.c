#include "output/view/view_model.h"

#include "analysis/inspect/timeline.h"
#include "output/view/trial.h"

#include <stdlib.h>
#include <string.h>

/* A backlight dims the light, which a screen's values stand for to this power. */
#define SCREEN_GAMMA 2.2

#define GREY_BARS 8
#define GREY_STEP 28

ViewModel *view_model_create(const Panel *panel, Error *error) {
    ViewModel *model = allocate(1, sizeof *model, error);
    if (model && record_init(&model->record, panel, false, error) &&
        image_init(&model->picture, panel->width, panel->height, error) &&
        image_init(&model->dimmed, panel->width, panel->height, error)) {
        model->panel = panel;
        model->is_stale = true;
        return model;
    }
    view_model_free(model);
    return NULL;
}

void view_model_free(ViewModel *model) {
    if (!model)
        return;
    result_free(&model->result);
    record_free(&model->record);
    image_free(&model->picture);
    image_free(&model->dimmed);
    image_free(&model->raster);
    free(model);
}

static bool are_alike(const Recipe *first, const Recipe *second) {
    return first->record == second->record && first->end_cycle == second->end_cycle &&
           first->is_final == second->is_final && first->lighting.powered == second->lighting.powered &&
           first->lighting.disp_low == second->lighting.disp_low &&
           first->lighting.backlight == second->lighting.backlight && first->flipped == second->flipped &&
           first->shows_raster == second->shows_raster && first->ignores_lighting == second->ignores_lighting;
}

static void take_record(ViewModel *model, const Inspector *inspector) {
    const ViewState *state = &model->state;
    const Moment moment = inspector_moment(inspector, state->time_ps);
    const FrameRecord *record = moment.record;
    const Recipe recipe = {record ? record->serial : 0,
                           record ? record_end_cycle(record) : state->time_ps,
                           record && record->picture_is_final,
                           moment.lighting,
                           state->flipped,
                           state->shows_raster,
                           state->ignores_lighting};
    model->is_stale |= !are_alike(&recipe, &model->recipe);
    model->recipe = recipe;
    model->lighting = moment.lighting;
    model->has_record = record != NULL;
    model->has_video = inspector->history.count > 0;
    if (!record || !model->is_stale)
        return;
    record_copy(&model->record, record);
    const FrameRecord *earlier = history_find(&inspector->history, record->serial - 1);
    if (earlier && !record->picture_is_final && record == history_newest(&inspector->history))
        record_fill_picture(&model->record, &earlier->frame);
}

static void take_strip(ViewModel *model, const Inspector *inspector) {
    const ViewState *state = &model->state;
    const Recording recording = inspector_recording(inspector);
    const Occurrence *chosen = inspector_find(inspector, state->occurrence);
    const FrameRecord *record = history_of_cycle(&inspector->history, state->cycle);
    Waveform *first = &model->excerpt.views[0];
    model->has_violation = chosen && chosen->excerpt;
    model->violation_count = inspector->occurrence_count;
    model->has_strip = true;
    if (model->has_violation) {
        model->violation = chosen->violation;
        model->violation_number = (size_t)(chosen - inspector->occurrences) + 1;
        model->excerpt = *chosen->excerpt;
    } else if (record && inspector->recorder) {
        excerpt_of_cycle(&model->excerpt, &recording, record, state->cycle);
    } else {
        model->has_strip =
            model->result.panel && timeline_waveform(first, inspector->recorder, &model->result);
        model->excerpt.view_count = 1;
        first->has_cursor = state->time_ps != NO_STOP;
        first->cursor_ps = state->time_ps;
    }
}

void view_model_take(ViewModel *model, const ViewState *state, const Inspector *inspector) {
    const Straps *straps = &model->panel->straps;
    model->state = *state;
    if (!model->result.panel) /* There is no wiring to draw by. */
        model->state.time_ps = NO_STOP;
    take_record(model, inspector);
    take_strip(model, inspector);
    const StrapLevels *given = model->has_record     ? &model->record.frame.straps
                               : model->result.panel ? &model->result.straps
                                                     : &straps->defaults;
    model->straps = trial_levels(straps, given, state->flipped);
    model->setting = straps_resolve(straps, &model->straps);
}

/* With no pixels in the trace, a grey scale stands in for them, so that the backlight can be seen. */
static void paint_without_video(ViewModel *model, bool disp_low) {
    const Image *picture = &model->picture;
    const bool stands_in = !model->has_video && !disp_low && model->state.time_ps != NO_STOP;
    const uint8_t base = model->panel->normally_white && model->state.time_ps != NO_STOP ? 0xFF : 0;
    for (size_t at = 0; at < image_byte_count(picture); at++)
        picture->rgb[at] =
            (uint8_t)(stands_in ? 255 - at / 3 % picture->width * GREY_BARS / picture->width * GREY_STEP
                                : base);
}

static void dim(const Image *picture, double light, const Image *result) {
    uint8_t dimmed[256];
    for (size_t value = 0; value < COUNT_OF(dimmed); value++)
        dimmed[value] = (uint8_t)lround((double)value * pow(light, 1 / SCREEN_GAMMA));
    for (size_t at = 0; at < image_byte_count(picture); at++)
        result->rgb[at] = dimmed[picture->rgb[at]];
}

static void unblank(const Frame *frame) {
    for (size_t at = 0; at < (size_t)panel_line_clocks(frame->panel) * frame->panel->height; at++)
        frame->words[0][at] &= ~PIXEL_BLANKED;
}

static bool render_raster(ViewModel *model, Error *error) {
    RasterMap *map = &model->map;
    map_lay_out(map, &model->record, model->result.wiring);
    image_free(&model->raster);
    if (!image_init(&model->raster, map->width, map->height, error))
        return false;
    map_paint(map, &model->record, &model->picture, &model->setting, &model->raster);
    return true;
}

bool view_model_render(ViewModel *model, Error *error) {
    if (!model->is_stale)
        return true;
    model->is_stale = false;
    const bool is_lit = model->state.ignores_lighting || view_model_shows_raster(model);
    if (model->has_record && is_lit)
        unblank(&model->record.frame);
    if (model->has_record)
        frame_render(&model->record.frame, &model->setting, model->picture.rgb);
    else
        paint_without_video(model, model->lighting.disp_low && !is_lit);
    const double light = model->lighting.powered ? model->lighting.backlight : 0;
    model->is_dimmed = light < 1 && !is_lit;
    if (model->is_dimmed)
        dim(&model->picture, light, &model->dimmed);
    return !view_model_shows_raster(model) || render_raster(model, error);
}

const Waveform *view_model_strip(const ViewModel *model) {
    return model->has_strip
               ? &model->excerpt.views[model->state.other_waveform && model->excerpt.view_count > 1]
               : NULL;
}

static int mirrored(int place, unsigned length, bool mirror) {
    return mirror ? (int)length - 1 - place : place;
}

int64_t view_model_cycle_at(const ViewModel *model, int x, int y) {
    const Panel *panel = model->panel;
    if (view_model_shows_raster(model))
        return map_cycle_at(&model->map, x, y);
    if (!model->has_record || (unsigned)x >= panel->width || (unsigned)y >= panel->height)
        return NO_CYCLE;
    return record_cycle_of_pixel(
        &model->record, (unsigned)mirrored(y, panel->height, model->setting.mirror_y),
        panel_clock_of_pixel(panel, (unsigned)mirrored(x, panel->width, model->setting.mirror_x)));
}

void view_model_pixel_of(const ViewModel *model, int64_t cycle, int *x, int *y) {
    const Panel *panel = model->panel;
    const Span *span = record_span_of(&model->record, cycle);
    const int column = (int)panel_pixel_of_clock(panel, (unsigned)(span->column + cycle - span->first_cycle));
    *x = span->column == NO_INDEX ? NO_INDEX : mirrored(column, panel->width, model->setting.mirror_x);
    *y = (unsigned)span->line < panel->height ? mirrored(span->line, panel->height, model->setting.mirror_y)
                                              : NO_INDEX;
}

int64_t view_model_chosen_cycle(const ViewModel *model) {
    if (model->has_record && model->has_violation && quantity_is_video(model->violation.rule->quantity))
        return flaw_cycle(&model->record, model->violation.rule, model->violation.time_ps);
    return model->has_record && record_has_cycle(&model->record, model->state.cycle) ? model->state.cycle
                                                                                     : NO_CYCLE;
}

bool view_model_chosen_place(const ViewModel *model, int *x, int *y) {
    const int64_t cycle = view_model_chosen_cycle(model);
    if (cycle == NO_CYCLE)
        return false;
    if (!view_model_shows_raster(model)) {
        view_model_pixel_of(model, cycle, x, y);
        return *y != NO_INDEX;
    }
    unsigned clock;
    unsigned line;
    map_place_of(&model->map, cycle, &clock, &line);
    *x = (int)clock;
    *y = (int)line;
    return true;
}
