/* The window's own copy of all that it draws, so that drawing never holds up the checks. */
#pragma once

#include "inspect/raster_map.h"
#include "view/state.h"

/* What a sweep's images were made from. */
typedef struct {
    uint64_t sweep;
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

    bool has_sweep;
    Sweep sweep;
    Lighting lighting;
    StrapLevels straps; /* With any trial. */
    Setting setting;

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
} Sight;

Sight *sight_create(const Panel *panel, Error *error);
void sight_free(Sight *sight);

/* Copies what the state asks for. Set the result first. */
void sight_take(Sight *sight, const ViewState *state, const Inspector *inspector);

/* Makes the images. */
bool sight_render(Sight *sight, Error *error);

static inline Verdict sight_verdict(const Sight *sight) {
    return sight->result.panel ? sight->result.verdict : VERDICT_INCOMPLETE;
}

static inline bool sight_shows_raster(const Sight *sight) {
    return sight->state.shows_raster && sight->has_sweep;
}

static inline const Image *sight_image(const Sight *sight) {
    return sight_shows_raster(sight) ? &sight->raster : sight->is_dimmed ? &sight->dimmed : &sight->picture;
}

/* NULL if there is none. */
const Waveform *sight_strip(const Sight *sight);

/* The cycle at a pixel of the image on show, or NO_CYCLE. */
int64_t sight_cycle_at(const Sight *sight, int x, int y);

/* Where a cycle of the sweep is in the picture. One that is not displayed has NO_INDEX as its x, and also as
 * its y if its line is not. */
void sight_pixel_of(const Sight *sight, int64_t cycle, int *x, int *y);

/* The cycle that the user has chosen, or that of the chosen violation; NO_CYCLE if it is not in the sweep. */
int64_t sight_chosen_cycle(const Sight *sight);

/* Where that cycle is in the image on show; false if not even its line is. `x` is as for sight_pixel_of. */
bool sight_chosen_place(const Sight *sight, int *x, int *y);
