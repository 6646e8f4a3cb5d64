#include "view/sight.h"

#include "inspect/timeline.h"
#include "view/trial.h"

#include <stdlib.h>
#include <string.h>

/* A backlight dims the light, which a screen's values stand for to this power. */
#define SCREEN_GAMMA 2.2

#define GREY_BARS 8
#define GREY_STEP 28

Sight *sight_create(const Panel *panel, Error *error) {
    Sight *sight = allocate(1, sizeof *sight, error);
    if (sight && sweep_init(&sight->sweep, panel, false, error) &&
        image_init(&sight->picture, panel->width, panel->height, error) &&
        image_init(&sight->dimmed, panel->width, panel->height, error)) {
        sight->panel = panel;
        sight->is_stale = true;
        return sight;
    }
    sight_free(sight);
    return NULL;
}

void sight_free(Sight *sight) {
    if (!sight)
        return;
    result_free(&sight->result);
    sweep_free(&sight->sweep);
    image_free(&sight->picture);
    image_free(&sight->dimmed);
    image_free(&sight->raster);
    free(sight);
}

static bool are_alike(const Recipe *first, const Recipe *second) {
    return first->sweep == second->sweep && first->end_cycle == second->end_cycle &&
           first->is_final == second->is_final && first->lighting.powered == second->lighting.powered &&
           first->lighting.disp_low == second->lighting.disp_low &&
           first->lighting.backlight == second->lighting.backlight && first->flipped == second->flipped &&
           first->shows_raster == second->shows_raster && first->ignores_lighting == second->ignores_lighting;
}

static void take_sweep(Sight *sight, const Inspector *inspector) {
    const ViewState *state = &sight->state;
    const Moment moment = inspector_moment(inspector, state->time_ps);
    const Sweep *sweep = moment.sweep;
    const Recipe recipe = {sweep ? sweep->serial : 0,
                           sweep ? sweep_end_cycle(sweep) : state->time_ps,
                           sweep && sweep->picture_is_final,
                           moment.lighting,
                           state->flipped,
                           state->shows_raster,
                           state->ignores_lighting};
    sight->is_stale |= !are_alike(&recipe, &sight->recipe);
    sight->recipe = recipe;
    sight->lighting = moment.lighting;
    sight->has_sweep = sweep != NULL;
    sight->has_video = inspector->history.count > 0;
    if (!sweep || !sight->is_stale)
        return;
    sweep_copy(&sight->sweep, sweep);
    const Sweep *earlier = history_find(&inspector->history, sweep->serial - 1);
    if (earlier && !sweep->picture_is_final && sweep == history_newest(&inspector->history))
        sweep_fill_picture(&sight->sweep, &earlier->frame);
}

static void take_strip(Sight *sight, const Inspector *inspector) {
    const ViewState *state = &sight->state;
    const Recording recording = inspector_recording(inspector);
    const Occurrence *chosen = inspector_find(inspector, state->occurrence);
    const Sweep *sweep = history_of_cycle(&inspector->history, state->cycle);
    Waveform *first = &sight->excerpt.views[0];
    sight->has_violation = chosen && chosen->excerpt;
    sight->violation_count = inspector->occurrence_count;
    sight->has_strip = true;
    if (sight->has_violation) {
        sight->violation = chosen->violation;
        sight->violation_number = (size_t)(chosen - inspector->occurrences) + 1;
        sight->excerpt = *chosen->excerpt;
    } else if (sweep && inspector->tap) {
        excerpt_of_cycle(&sight->excerpt, &recording, sweep, state->cycle);
    } else {
        sight->has_strip = sight->result.panel && timeline_waveform(first, inspector->tap, &sight->result);
        sight->excerpt.view_count = 1;
        first->has_cursor = state->time_ps != NO_STOP;
        first->cursor_ps = state->time_ps;
    }
}

void sight_take(Sight *sight, const ViewState *state, const Inspector *inspector) {
    const Straps *straps = &sight->panel->straps;
    sight->state = *state;
    if (!sight->result.panel) /* There is no wiring to draw by. */
        sight->state.time_ps = NO_STOP;
    take_sweep(sight, inspector);
    take_strip(sight, inspector);
    const StrapLevels *given = sight->has_sweep      ? &sight->sweep.frame.straps
                               : sight->result.panel ? &sight->result.straps
                                                     : &straps->defaults;
    sight->straps = trial_levels(straps, given, state->flipped);
    sight->setting = straps_resolve(straps, &sight->straps);
}

/* With no pixels in the trace, a grey scale stands in for them, so that the backlight can be seen. */
static void paint_without_video(Sight *sight, bool disp_low) {
    const Image *picture = &sight->picture;
    const bool stands_in = !sight->has_video && !disp_low && sight->state.time_ps != NO_STOP;
    const uint8_t base = sight->panel->normally_white && sight->state.time_ps != NO_STOP ? 0xFF : 0;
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

static bool render_raster(Sight *sight, Error *error) {
    RasterMap *map = &sight->map;
    map_lay_out(map, &sight->sweep, sight->result.wiring);
    image_free(&sight->raster);
    if (!image_init(&sight->raster, map->width, map->height, error))
        return false;
    map_paint(map, &sight->sweep, &sight->picture, &sight->setting, &sight->raster);
    return true;
}

bool sight_render(Sight *sight, Error *error) {
    if (!sight->is_stale)
        return true;
    sight->is_stale = false;
    const bool is_lit = sight->state.ignores_lighting || sight_shows_raster(sight);
    if (sight->has_sweep && is_lit)
        unblank(&sight->sweep.frame);
    if (sight->has_sweep)
        frame_render(&sight->sweep.frame, &sight->setting, sight->picture.rgb);
    else
        paint_without_video(sight, sight->lighting.disp_low && !is_lit);
    const double light = sight->lighting.powered ? sight->lighting.backlight : 0;
    sight->is_dimmed = light < 1 && !is_lit;
    if (sight->is_dimmed)
        dim(&sight->picture, light, &sight->dimmed);
    return !sight_shows_raster(sight) || render_raster(sight, error);
}

const Waveform *sight_strip(const Sight *sight) {
    return sight->has_strip
               ? &sight->excerpt.views[sight->state.other_waveform && sight->excerpt.view_count > 1]
               : NULL;
}

static int mirrored(int place, unsigned length, bool mirror) {
    return mirror ? (int)length - 1 - place : place;
}

int64_t sight_cycle_at(const Sight *sight, int x, int y) {
    const Panel *panel = sight->panel;
    if (sight_shows_raster(sight))
        return map_cycle_at(&sight->map, x, y);
    if (!sight->has_sweep || (unsigned)x >= panel->width || (unsigned)y >= panel->height)
        return NO_CYCLE;
    return sweep_cycle_of_pixel(&sight->sweep, (unsigned)mirrored(y, panel->height, sight->setting.mirror_y),
                                (unsigned)mirrored(x, panel->width, sight->setting.mirror_x) /
                                    panel->link.pixels_per_clock);
}

void sight_pixel_of(const Sight *sight, int64_t cycle, int *x, int *y) {
    const Panel *panel = sight->panel;
    const Span *span = sweep_span_of(&sight->sweep, cycle);
    const int column = (int)(span->column + cycle - span->first_cycle) * (int)panel->link.pixels_per_clock;
    *x = span->column == NO_INDEX ? NO_INDEX : mirrored(column, panel->width, sight->setting.mirror_x);
    *y = (unsigned)span->line < panel->height ? mirrored(span->line, panel->height, sight->setting.mirror_y)
                                              : NO_INDEX;
}

int64_t sight_chosen_cycle(const Sight *sight) {
    if (sight->has_sweep && sight->has_violation && quantity_is_video(sight->violation.rule->quantity))
        return flaw_cycle(&sight->sweep, sight->violation.rule, sight->violation.time_ps);
    return sight->has_sweep && sweep_has_cycle(&sight->sweep, sight->state.cycle) ? sight->state.cycle
                                                                                  : NO_CYCLE;
}

bool sight_chosen_place(const Sight *sight, int *x, int *y) {
    const int64_t cycle = sight_chosen_cycle(sight);
    if (cycle == NO_CYCLE)
        return false;
    if (!sight_shows_raster(sight)) {
        sight_pixel_of(sight, cycle, x, y);
        return *y != NO_INDEX;
    }
    unsigned clock;
    unsigned line;
    map_place_of(&sight->map, cycle, &clock, &line);
    *x = (int)clock;
    *y = (int)line;
    return true;
}
