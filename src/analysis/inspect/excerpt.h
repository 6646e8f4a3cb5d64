/* Waveforms that explain something: a violation or a cycle. */
#pragma once

#include "analysis/inspect/tracks.h"

typedef struct {
    const History *history;
    const PinRecorder *recorder;
} Recording;

/* The whole measured interval and, where that is too long to count its cycles, a close-up of its end. */
typedef struct {
    Waveform views[2];
    size_t view_count;
} Excerpt;

/* `violation` has the time, place and value of one occurrence, and `record` is where it was found, or NULL.
 * `usual` is as in Findings. */
void excerpt_of_violation(Excerpt *excerpt, const Recording *recording, const Violation *violation,
                          const FrameRecord *record, const double *usual);

/* The cycles around one, and its whole line. */
void excerpt_of_cycle(Excerpt *excerpt, const Recording *recording, const FrameRecord *record, int64_t cycle);
