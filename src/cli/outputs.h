/* The reports that the command line asks for. */
#pragma once

#include "check/result.h"
#include "cli/command.h"

extern const Option output_options[];

/* Finds, before a long run, the outputs that could not be written: to an input, or to a folder that is
 * missing. */
bool outputs_check(const Arguments *arguments, Error *error);

/* Writes the files and, unless one of them is standard output, prints the report after `frames_summary`. */
bool outputs_write(const Arguments *arguments, const Result *result, const char *frames_summary,
                   Error *error);
