/* The window's own copy of all that it draws, so that drawing never holds up the checks. */
#pragma once

#include "analysis/inspect/raster_map.h"
#include "output/view/state.h"

/* What a record's images were made from. */
typedef struct {
    uint64_t record;
    int64_t end_cycle;
    bool is_final;
    Lighting lighting;
    unsigned flipped;
    bool shows_raster;
    bool ignores_lighting;
} Recipe;

typedef struct {
    const Panel *panel;
    ViewState state;
    Result result; /* Its panel is NULL before the first batch. */
    double progress;
    bool has_video; /* Anywhere in the history. */

    bool has_record;
    FrameRecord record;
    Lighting lighting;
    StrapLevels straps; /* With any trial. */
    StrapSetting setting;

    bool has_violation;
    Violation violation;
    size_t violation_number; /* From 1, among those that are kept. */
    size_t violation_count;
    bool has_strip;
    Excerpt excerpt;

    bool is_stale; /* The images are not those of the recipe. */
    Recipe recipe;
    Image picture; /* As decoded. */
    bool is_dimmed;
    Image dimmed;
    Image raster;
    RasterMap map;
} ViewModel;

ViewModel *view_model_create(const Panel *panel, Error *error);
void view_model_free(ViewModel *model);

/* Copies what the state asks for. Set the result first. */
void view_model_take(ViewModel *model, const ViewState *state, const Inspector *inspector);

/* Makes the images. */
bool view_model_render(ViewModel *model, Error *error);

static inline Verdict view_model_verdict(const ViewModel *model) {
    return model->result.panel ? model->result.verdict : VERDICT_INCOMPLETE;
}

static inline bool view_model_shows_raster(const ViewModel *model) {
    return model->state.shows_raster && model->has_record;
}

static inline const Image *view_model_image(const ViewModel *model) {
    return view_model_shows_raster(model) ? &model->raster
           : model->is_dimmed             ? &model->dimmed
                                          : &model->picture;
}

/* NULL if there is none. */
const Waveform *view_model_strip(const ViewModel *model);

/* The cycle at a pixel of the image on show, or NO_CYCLE. */
int64_t view_model_cycle_at(const ViewModel *model, int x, int y);

/* Where a cycle of the record is in the picture. One that is not displayed has NO_INDEX as its x, and also as
 * its y if its line is not. */
void view_model_pixel_of(const ViewModel *model, int64_t cycle, int *x, int *y);

/* The cycle that the user chose, or that of the chosen violation; NO_CYCLE if it is not in the record. */
int64_t view_model_chosen_cycle(const ViewModel *model);

/* Where that cycle is in the image; false if not even its line is. `x` is as for view_model_pixel_of. */
bool view_model_chosen_place(const ViewModel *model, int *x, int *y);
