/* The options that say what to read and how it is wired, for every command that takes a trace. */
#pragma once

#include "front/cli/command.h"
#include "pipeline/trace/trace.h"
#include "pipeline/wiring/request.h"

extern const Option input_options[];

/* Opens the operands as one trace. `lane_count` is the panel's, or 0. */
Trace *input_open(const Arguments *arguments, unsigned lane_count, const atomic_bool *stop, Error *error);

/* Reads --wiring, and then --signal and --strap over it. Free the request, also when this fails. */
bool input_read_wiring(const Arguments *arguments, WiringRequest *request, Error *error);
