/* Where the pins are in the words that carry one cycle. They are the words of the raw streams. */
#pragma once

#include "base/common.h"

typedef enum { RED, GREEN, BLUE, COLOUR_COUNT } Colour;
typedef enum { HSYNC, VSYNC, DE, CONTROL_COUNT } Control;

static inline const char *control_title(Control control) {
    return control == HSYNC ? "HSYNC" : control == VSYNC ? "VSYNC" : "DE";
}

/* Parallel RGB: one word. A colour of under eight bits sits at the top of its byte. */
#define PARALLEL_COLOUR_BITS 8
#define PARALLEL_COLOUR_MASK UINT32_C(0xFFFFFF)
#define PARALLEL_COLOUR_SHIFT(colour) (16 - 8 * (unsigned)(colour))
#define PARALLEL_CONTROL_SHIFT(control) (24 + (unsigned)(control))

/* LVDS: four seven-bit symbols a word. The second link's lanes are numbered on from the first's. */
#define SYMBOL_BITS 7
#define WORD_LANES 4
#define LINK_LANE_LIMIT 5
#define LANE_LIMIT 10
#define WORD_LIMIT 3

/* A position counts through the words, leaving out the top four bits of each: lane * 7 + bit. */
#define WORD_BITS 28
#define WORD_MASK UINT32_C(0x0FFFFFFF)

static inline unsigned position_word(unsigned position) {
    return position / WORD_BITS;
}

static inline uint32_t position_mask(unsigned position) {
    return UINT32_C(1) << position % WORD_BITS;
}
