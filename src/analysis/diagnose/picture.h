/* Statistics of the picture that a trial found, under any mapping and rewiring. */
#pragma once

#include "analysis/diagnose/trial.h"

#define LEVEL_LIMIT (1u << COLOUR_DEPTH_LIMIT)
#define PATCH_COUNT 4096

/* Positions of a link that were ever 1, and ever 0. */
typedef struct {
    uint64_t ones;
    uint64_t zeros;
} Activity;

static inline uint64_t activity_changing(Activity activity) {
    return activity.ones & activity.zeros;
}

/* In the rows, and between neighbouring rows. `margin` cycles are left out at each end of either. */
Activity activity_in_rows(const Trial *trial, unsigned link, size_t margin);
Activity activity_between_rows(const Trial *trial, unsigned link, size_t margin);

/* Turns a link's bits into a pixel, with COLOUR_DEPTH_LIMIT bits for each colour. */
typedef struct {
    uint32_t of[LINK_LANE_LIMIT][1 << SYMBOL_BITS];
    unsigned depth;
    uint64_t positions; /* Those of the stream that it reads. */
} Decoder;

void decoder_init(Decoder *decoder, const Mapping *mapping, const Rewiring *rewiring);

static inline uint32_t decoder_pixel(const Decoder *decoder, uint64_t bits) {
    uint32_t pixel = 0;
    for (unsigned lane = 0; lane < LINK_LANE_LIMIT; lane++)
        pixel |= decoder->of[lane][bits >> lane * SYMBOL_BITS & low_bits(SYMBOL_BITS)];
    return pixel;
}

static inline unsigned pixel_level(uint32_t pixel, Colour colour) {
    return pixel >> COLOUR_DEPTH_LIMIT * colour & (LEVEL_LIMIT - 1);
}

/* The link bits of pixel `x` of a row. */
uint64_t span_pixel_bits(const Sample *sample, const Span *span, size_t x);

/* Four pixels side by side, from an even column, and the one below the first. */
typedef struct {
    uint64_t row[4];
    uint64_t below;
} Patch;

/* Patches scattered over the picture. */
typedef struct {
    Patch patches[PATCH_COUNT];
    Activity activity; /* Of all the rows, on every link. */
} Picture;

/* The trial must have lines. Free the result; NULL if memory ran out. */
Picture *picture_create(const Trial *trial);

/* Marks the levels that the colour takes, and counts them. */
unsigned picture_levels(const Picture *picture, const Decoder *decoder, Colour colour,
                        bool seen[LEVEL_LIMIT]);
