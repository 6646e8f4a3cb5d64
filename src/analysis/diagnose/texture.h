/* How smooth a picture is. */
#pragma once

#include "analysis/diagnose/picture.h"

/* Of one colour, in levels of 255. */
typedef struct {
    double typical_step; /* The geometric mean, where neighbouring pixels differ. It shows steep ramps. */
    double rms_step;     /* It shows rare jumps. */
    double contrast;     /* The standard deviation. */
    unsigned level_count;
} Grain;

typedef struct {
    Grain of[COLOUR_COUNT];
} Texture;

Texture picture_texture(const Picture *picture, const Decoder *decoder);

/* The root mean square of the steps between neighbouring pixels, in levels of 255. */
double texture_step(const Texture *texture);

/* Whether every colour is smooth and has many levels, as in a photograph. */
bool texture_is_natural(const Texture *texture);

/* Whether some colour is smooth in `other` and far rougher in `present`, and none is rougher in `other`. */
bool texture_is_far_smoother(const Texture *other, const Texture *present);
