/* Measuring from one mark to another. */
#pragma once

#include "pipeline/raster/glass.h"

/* Whether both are true edges, with nothing unknown or unrecorded between them. */
static inline bool interval_is_whole(const Glass *glass, const Mark *from, const Mark *to) {
    return from->epoch == to->epoch && from->epoch == glass->epoch;
}

/* Where the measurements of an interval go. One across a clock stop counts only if that was a stall. */
static inline const MeasurementSink *sink_from(const Glass *glass, const Mark *from) {
    return from->cycle <= glass->stop_cycle ? glass->across_stop : glass->sink;
}

/* `reading` as it stands, or as a lower bound if `to` is no edge but a cut. */
static inline Reading reading_to(const Mark *to, Reading reading) {
    return to->is_cut ? reading_at_least(reading) : reading;
}

Reading interval_clocks(const Glass *glass, const Mark *from, const Mark *to);

/* Each measures an interval at the place of its first mark, if both are good and the value is not NaN. */
void measure_between(const Glass *glass, Quantity quantity, Reading reading, const Mark *from,
                     const Mark *to);
void measure_clocks(const Glass *glass, Quantity quantity, const Mark *from, const Mark *to);

/* Measures the mean clock frequency between two marks. */
void measure_frequency(const Glass *glass, const Mark *from, const Mark *to);

/* Measures all that the time from one line start to the next shows. */
void measure_line(Glass *glass, const Mark *from, const Mark *to);

/* Measures the refresh rate, and `lines` as the frame's period. */
void measure_frame(const Glass *glass, const Mark *from, const Mark *to, Reading lines);

/* Tells the verdict that all of the last line has been measured. */
void note_line_start(const Glass *glass, const Mark *last, const Mark *start);
