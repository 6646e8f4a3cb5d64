/* The time base of a capture that has timestamps: the grid of samples that they were rounded from. */
#pragma once

#include "pipeline/trace/trace.h"

#define GRID_TIMES 4096

/* A capture's first timestamps. The first and the last of them may be its ends, which need not be samples. */
typedef struct {
    int64_t times_ps[GRID_TIMES];
    size_t count;
    double rounding_ps; /* The step to which the writer rounded them. */
    bool repeats;       /* Rounding gave different samples the same time. */
} GridEvidence;

typedef struct {
    double resolution_ps;
    double rate_hz;   /* 0 if not known. */
    double period_ps; /* 0 leaves times as they are. */
    double tolerance_ps;
    int64_t origin_ps;
    int64_t latest_ps;
} Grid;

/* Keeps a time if there is room and it is later than the last one. */
void grid_note_time(GridEvidence *evidence, int64_t time_ps);

void grid_sort_times(int64_t *times_ps, size_t count);

/* Uses the rate that the file states, or else the user's, or else the coarsest grid that fits. Doubts go to
 * the trace's warnings. */
Grid grid_choose(Trace *trace, const TraceOptions *options, double stated_hz, const GridEvidence *evidence);

/* Undoes the rounding of a time. Give it times in order; the results are in order too. */
int64_t grid_snap(Grid *grid, int64_t time_ps);

/* The same for every change of a batch, and for the end if it is the last. */
void grid_snap_batch(Grid *grid, TraceBatch *batch);
