/* Test pictures. Every frame of a stimulus carries the same one. */
#pragma once

#include "base/image.h"

typedef enum {
    PATTERN_BARS,
    PATTERN_RAMPS,
    PATTERN_CHECKERBOARD,
    PATTERN_WALKING_BIT,
    PATTERN_ORIENTATION,
    PATTERN_NOISE,
} PatternKind;

/* Indexed by PatternKind, and ending with NULL. */
extern const char *const pattern_names[];

typedef struct {
    PatternKind kind;
    int seed;
    const Image *image; /* Takes the kind's place. May be NULL. */
} Pattern;

/* Rows with the same key have the same pixels. */
unsigned pattern_row_key(const Pattern *pattern, unsigned y, unsigned height);

/* Gives `width` pixels, as 0xRRGGBB. */
void pattern_row(const Pattern *pattern, unsigned y, unsigned width, unsigned height, uint32_t *pixels);
