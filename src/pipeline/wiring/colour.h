/* Fitting the trace's colour signals to the panel's inputs. */
#pragma once

#include "panel/word.h"
#include "pipeline/wiring/bus.h"

#define NUMBERED_BIT_LIMIT 16

/* Single bits such as R0 to R5. */
typedef struct {
    uint32_t present; /* A bit for each number. */
    Bit bits[NUMBERED_BIT_LIMIT];
} NumberedBits;

/* Of a bus that is wider than the panel's input, the top bits count. */
Bus colour_from_bus(const Bus *bus, unsigned depth);

/* Bits numbered from 0 without a gap are a bus of that width. Any others are some of the panel's own pins. */
Bus colour_from_bits(const NumberedBits *numbered, unsigned depth);

bool colour_packing_is_known(unsigned width);

/* One colour of a bus that holds all three, with red at the top. */
Bus colour_from_packed(const Bus *packed, Colour colour, unsigned depth);
