/* Finds, before the work starts, the output files that must not or cannot be written. */
#pragma once

#include "engine/arguments.h"

/* Refuses an output that is also an input or another output, that holds a trace, or that cannot be opened. */
bool guard_outputs(const Arguments *arguments, Error *error);

/* The same, but the output of this option, if not NULL, is a trace and so may replace one. */
bool guard_outputs_with_trace(const Arguments *arguments, const char *trace_option, Error *error);

bool guard_takes_standard_output(const Arguments *arguments);

/* Sets the error for an output that is an input, and returns false. */
bool guard_refuse_input(const char *path, Error *error);
