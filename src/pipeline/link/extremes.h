/* Tuned kernels: the smallest and the largest of a run of times. */
#pragma once

#include "pipeline/link/cycles.h"

typedef struct {
    int32_t lowest; /* Both are NO_TIME if the run has nothing to measure. */
    int32_t highest;
    bool any_in_doubt; /* Some are below NO_TIME. The other two then mean nothing. */
    int32_t next_key;  /* From extremes_where: the smallest key above the one asked for, or INT32_MAX. */
} Extremes;

Extremes extremes_of(const int32_t *times_ps, size_t count);

/* Of the times whose entry in `keys` is `key`. */
Extremes extremes_where(const int32_t *times_ps, const int32_t *keys, int32_t key, size_t count);
