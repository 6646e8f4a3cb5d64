/* The reports that the command line asks for. */
#pragma once

#include "analysis/inspect/inspector.h"
#include "front/cli/command.h"
#include "pipeline/trace/trace.h"

extern const Option output_options[];

/* Creates the folder for --frames, and finds before a long run the outputs that could not be written. */
bool outputs_check(const Arguments *arguments, Error *error);

/* The same for what depends on the kind of trace. */
bool outputs_check_trace(const Arguments *arguments, const Trace *trace, Error *error);

/* Writes the files and, unless one of them is standard output, prints the report after `frames_summary`. Only
 * --html needs an inspector. */
bool outputs_write(const Arguments *arguments, const Result *result, const Inspector *inspector,
                   const char *frames_summary, Error *error);
