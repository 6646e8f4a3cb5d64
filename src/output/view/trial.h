/* A trial decodes the same words with other straps. `flipped` has a bit for each strap at its other level. */
#pragma once

#include "panel/straps.h"

/* The given levels with those straps flipped. An open one takes the level that changes something. */
StrapLevels trial_levels(const Straps *straps, const StrapLevels *given, unsigned flipped);

/* The next trial that is defined, and changes the mapping but not the scan; the same one if there is none. */
unsigned trial_next_mapping(const Straps *straps, const StrapLevels *given, unsigned flipped);
