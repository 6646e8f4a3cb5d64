/* The formats that can be read. */
#pragma once

#include "trace/trace.h"

extern const TraceFormat vcd_format;
extern const TraceFormat raw_rgb_format;
extern const TraceFormat raw_lvds_format;

/* The format with this name or, for NULL, the one that the stream's content shows. */
const TraceFormat *format_choose(Stream *stream, const char *name, Error *error);
