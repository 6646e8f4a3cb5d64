/* Whether a check has seen enough for a pass: it must cover what the user gave. */
#pragma once

#include "check/result.h"
#include "link/receiver.h"
#include "raster/raster.h"

/* What a pass would need, or NULL. `clock_fault` says why a recovered clock cannot be trusted, or is "". */
const char *why_insufficient(const Result *result, ClockState clock, const char *clock_fault,
                             const Raster *raster);

/* For a result with no whole frame: writes what its pass stands for into the findings. */
void describe_cover(Result *result, ClockState clock);
