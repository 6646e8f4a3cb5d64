#include "harness/stimulus/pattern.h"

#define WHITE UINT32_C(0xFFFFFF)
#define PIXEL_BITS 24
#define CARD_CELLS 8

const char *const pattern_names[] = {"bars",  "ramps", "checkerboard", "walking-bit", "orientation",
                                     "noise", NULL};

static bool is_edge(unsigned position, unsigned size) {
    return position == 0 || position == size - 1;
}

unsigned pattern_row_key(const Pattern *pattern, unsigned y, unsigned height) {
    switch (pattern->image ? PATTERN_NOISE : pattern->kind) {
    case PATTERN_BARS:
        return 0;
    case PATTERN_RAMPS:
        return y * 4 / height;
    case PATTERN_ORIENTATION:
        return is_edge(y, height) ? CARD_CELLS : y * CARD_CELLS / height;
    default:
        return y;
    }
}

/* No mirror image or turn of it looks the same. */
static uint32_t card_cell(unsigned column, unsigned row) {
    static const char *const cells[CARD_CELLS] = {"R......G", "..FFFF..", "..F.....", "..FFF...",
                                                  "..F.....", "..F.....", "........", "B......."};
    const char cell = cells[row][column];
    return cell == 'R'   ? 0xFF0000
           : cell == 'G' ? 0x00FF00
           : cell == 'B' ? 0x0000FF
           : cell == 'F' ? 0xFFFF00
                         : 0;
}

/* The finaliser of SplitMix64, so that any pixel can be worked out alone. */
static uint32_t noise_at(int seed, uint64_t index) {
    uint64_t bits = (((uint64_t)seed << 32) + index + 1) * UINT64_C(0x9E3779B97F4A7C15);
    bits = (bits ^ bits >> 30) * UINT64_C(0xBF58476D1CE4E5B9);
    bits = (bits ^ bits >> 27) * UINT64_C(0x94D049BB133111EB);
    return (uint32_t)(bits >> 40);
}

static inline uint32_t pixel_at(PatternKind kind, int seed, unsigned x, unsigned y, unsigned width,
                                unsigned height) {
    static const uint32_t bars[] = {WHITE, 0xFFFF00, 0x00FFFF, 0x00FF00, 0xFF00FF, 0xFF0000, 0x0000FF, 0};
    static const uint32_t ramp_steps[] = {0x010000, 0x000100, 0x000001, 0x010101};
    switch (kind) {
    case PATTERN_BARS:
        return bars[x * 8 / width];
    case PATTERN_RAMPS:
        return x * 256 / width * ramp_steps[y * 4 / height];
    case PATTERN_CHECKERBOARD:
        return (x + y) % 2 ? 0 : WHITE;
    case PATTERN_WALKING_BIT:
        return UINT32_C(1) << (x + y) % PIXEL_BITS;
    case PATTERN_ORIENTATION:
        return is_edge(x, width) || is_edge(y, height)
                   ? WHITE
                   : card_cell(x * CARD_CELLS / width, y * CARD_CELLS / height);
    default:
        return noise_at(seed, (uint64_t)y * width + x);
    }
}

void pattern_row(const Pattern *pattern, unsigned y, unsigned width, unsigned height, uint32_t *pixels) {
    const Pattern own = *pattern;
    const uint8_t *rgb = own.image ? own.image->rgb + (size_t)y * width * 3 : NULL;
    for (unsigned x = 0; rgb && x < width; x++, rgb += 3)
        pixels[x] = (uint32_t)(rgb[0] << 16 | rgb[1] << 8 | rgb[2]);
    for (unsigned x = 0; !own.image && x < width; x++)
        pixels[x] = pixel_at(own.kind, own.seed, x, y, width, height);
}
