/* Finds the signal that the hint `clock-enable` asks for. */
#pragma once

#include "analysis/check/result.h"
#include "pipeline/trace/trace.h"

/* Whether the result has that hint, and the trace might hold such a signal. */
bool enable_is_sought(Result *result);

/* Reads the start of the checked trace, which was opened afresh, and rewrites the hint with what is there. */
bool enable_find(Result *result, Trace *trace, Error *error);
