/* Where the HDL modules put the pins. Each word is a port of the library.
 *
 *   word 0      bit 31 is the clock. Below it: a raw-rgb word, or the first 28 bits of the lanes
 *   words 1, 2  28 more bits of the lanes each
 *   word 3      the extra pins */
#pragma once

#include "base/error.h"

#include <vpanel/vpanel.h>

#define PINOUT_WORDS 4
#define PINOUT_CLOCK_BIT 31
#define PINOUT_EXTRA_WORD 3

/* A module's parameters. */
typedef struct {
    int lanes; /* 0 for parallel RGB. */
    int lane_bits;
    const char *extra; /* Roles, from the most significant bit down. */
    int extra_bits;
} Pinout;

/* Sets a bit in `used_words` for each word that has a pin. */
bool pinout_connect(const Pinout *pinout, vpanel *panel, unsigned *used_words, Error *error);
