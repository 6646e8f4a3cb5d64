#include "analysis/diagnose/texture.h"

#include <stdlib.h>

/* The wrong mapping moves low bits up by two places or more, so steps grow at least fourfold. */
#define FAR_SMOOTHER 2.5
#define SOMEWHAT_SMOOTHER 1.4
#define NO_ROUGHER 0.9

/* With fewer levels, as in text and test patterns, another reading may be smoother by chance. */
#define RICH_LEVELS 24

/* Steps as a share of the contrast: most photographs have under 0.25, and noise has 1.4. */
#define SMOOTH_LIMIT 0.5
#define NATURAL_LIMIT 0.25

/* How often each level, and each size of step, occurs in one colour. */
typedef struct {
    unsigned levels[LEVEL_LIMIT];
    unsigned steps[LEVEL_LIMIT];
} Counts;

static Grain grain_of(const Counts *counts, unsigned depth) {
    const double scale = 255.0 / low_bits(depth);
    double step_logs = 0;
    double step_squares = 0;
    double sum = 0;
    double squares = 0;
    unsigned level_count = counts->levels[0] > 0;
    for (unsigned value = 1; value <= low_bits(depth); value++) {
        step_logs += counts->steps[value] ? counts->steps[value] * log(value) : 0;
        step_squares += (double)counts->steps[value] * value * value;
        sum += (double)counts->levels[value] * value;
        squares += (double)counts->levels[value] * value * value;
        level_count += counts->levels[value] > 0;
    }
    return (Grain){scale * exp(step_logs / MAX(2 * PATCH_COUNT - counts->steps[0], 1)),
                   scale * sqrt(step_squares / (2 * PATCH_COUNT)),
                   scale * sqrt(fmax(squares - sum * sum / PATCH_COUNT, 0) / PATCH_COUNT), level_count};
}

Texture picture_texture(const Picture *picture, const Decoder *decoder) {
    Counts counts[COLOUR_COUNT] = {0};
    for (const Patch *patch = picture->patches; patch < picture->patches + PATCH_COUNT; patch++) {
        const uint32_t here = decoder_pixel(decoder, patch->row[0]);
        const uint32_t beside = decoder_pixel(decoder, patch->row[1]);
        const uint32_t below = decoder_pixel(decoder, patch->below);
        for (Colour colour = RED; colour < COLOUR_COUNT; colour++) {
            const int level = (int)pixel_level(here, colour);
            counts[colour].levels[level]++;
            counts[colour].steps[abs(level - (int)pixel_level(beside, colour))]++;
            counts[colour].steps[abs(level - (int)pixel_level(below, colour))]++;
        }
    }
    Texture texture;
    for (Colour colour = RED; colour < COLOUR_COUNT; colour++)
        texture.of[colour] = grain_of(&counts[colour], decoder->depth);
    return texture;
}

double texture_step(const Texture *texture) {
    return hypot(hypot(texture->of[RED].rms_step, texture->of[GREEN].rms_step), texture->of[BLUE].rms_step) /
           sqrt(COLOUR_COUNT);
}

static bool is_smooth_and_rich(const Grain *grain) {
    return grain->level_count >= RICH_LEVELS && grain->rms_step < SMOOTH_LIMIT * grain->contrast;
}

bool texture_is_natural(const Texture *texture) {
    for (const Grain *grain = texture->of; grain < texture->of + COLOUR_COUNT; grain++) {
        if (!is_smooth_and_rich(grain) || grain->rms_step > NATURAL_LIMIT * grain->contrast)
            return false;
    }
    return true;
}

/* Merely dimming a colour shrinks its steps, and merely adding contrast shrinks their share of it. So the
 * gain is the smaller of the two. */
bool texture_is_far_smoother(const Texture *other, const Texture *present) {
    bool far_smoother = false;
    for (Colour colour = RED; colour < COLOUR_COUNT; colour++) {
        const Grain *to = &other->of[colour];
        const Grain *from = &present->of[colour];
        if (to->rms_step == 0 || from->contrast == 0)
            continue;
        const double dimming = fmin(to->contrast / from->contrast, 1);
        const double typical_gain = dimming * from->typical_step / to->typical_step;
        const double rms_gain = dimming * from->rms_step / to->rms_step;
        if (rms_gain < NO_ROUGHER)
            return false;
        far_smoother |= is_smooth_and_rich(to) && to->contrast < 2 * from->contrast &&
                        ((typical_gain > FAR_SMOOTHER && rms_gain > SOMEWHAT_SMOOTHER) ||
                         (rms_gain > FAR_SMOOTHER && from->typical_step >= to->typical_step));
    }
    return far_smoother;
}
