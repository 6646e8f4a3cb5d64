/* Whether a check has seen enough for a pass: it must cover what the user gave. */
#pragma once

#include "analysis/check/result.h"
#include "pipeline/link/receiver.h"
#include "pipeline/raster/raster.h"

/* What a pass would need, or NULL. `doubt` says why the video cannot be trusted as it was read, or is "". */
const char *why_insufficient(const Result *result, ClockState clock, const char *doubt, const Raster *raster);

/* For a result with no whole frame: writes what its pass stands for into the findings. */
void describe_cover(Result *result, ClockState clock);
