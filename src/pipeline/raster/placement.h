/* The ways in which a panel finds its picture in the cycles. */
#pragma once

#include "pipeline/raster/interval.h"

/* What the controls did at one cycle. */
typedef struct {
    bool starts[CONTROL_COUNT]; /* Its pulse, whatever its polarity. */
    bool ends[CONTROL_COUNT];
    Mark marks[CONTROL_COUNT];
} Edges;

/* How a run's first cycles were placed. */
typedef struct {
    size_t end;
    int32_t column; /* Of the first, or NO_INDEX if they are not displayed. */
} Placed;

typedef struct {
    size_t state_size;
    /* Starts afresh, at the start of the trace and after a break. The state is zeroed before. */
    void (*start)(void *state, Glass *glass);
    void (*edges)(void *state, const Edges *edges);
    /* Takes some cycles, in which no control changes, from the start of the run. They have the glass's place
     * when it returns. `de` is DE's last known level, and `de_known` whether it is known now. */
    Placed (*place)(void *state, const Run *run, bool de, bool de_known);
    /* Completes what those cycles finished, once they have been measured. */
    void (*after)(void *state);
    /* Measures the open intervals up to a cut. They stay open, since the video may go on. */
    void (*cut)(void *state, const Mark *cut);
    /* The cycles end, for good or for a break. May be NULL. */
    void (*end)(void *state);
} Placer;

extern const Placer de_only_placer;
extern const Placer sync_and_de_placer;
extern const Placer fixed_placer;
