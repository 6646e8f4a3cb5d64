/* Measuring from one mark to another. */
#pragma once

#include "raster/glass.h"

/* Whether both are true edges, with nothing unknown or unrecorded between them. */
static inline bool interval_is_whole(const Glass *glass, const Mark *from, const Mark *to) {
    return from->epoch == to->epoch && from->epoch == glass->epoch;
}

Reading interval_clocks(const Glass *glass, const Mark *from, const Mark *to);

/* Measures the clocks between two marks, if both are good, at the place of the first. */
void measure_clocks(const Glass *glass, Quantity quantity, const Mark *from, const Mark *to);

/* Measures the mean clock frequency between two marks. */
void measure_frequency(const Glass *glass, const Mark *from, const Mark *to);

/* Measures all that the time from one line start to the next shows. */
void measure_line(Glass *glass, const Mark *from, const Mark *to);

/* Measures the refresh rate, and `lines` as the frame's period. */
void measure_frame(const Glass *glass, const Mark *from, const Mark *to, Reading lines);
