/* A plan as a trace, which a checker or a file writer reads like any other. */
#pragma once

#include "harness/stimulus/plan.h"
#include "pipeline/trace/trace.h"
#include "pipeline/wiring/request.h"

/* The plan must outlive the trace. Close it with trace_close. */
Trace *generator_open(const Plan *plan, Error *error);

/* What a check must be told because the trace does not hold it: the straps, which this adds to `wiring`, and
 * the clock of words, which is otherwise 0. */
bool generator_check_options(const Plan *plan, WiringRequest *wiring, double *clock_hz, Error *error);
