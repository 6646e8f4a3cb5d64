/* The formats that can be read. */
#pragma once

#include "pipeline/trace/trace.h"

extern const TraceFormat vcd_format;
extern const TraceFormat fst_format;
extern const TraceFormat csv_format;
extern const TraceFormat sigrok_format;
extern const TraceFormat dsview_format;
extern const TraceFormat saleae_session_format;
extern const TraceFormat saleae_binary_format;
extern const TraceFormat vivado_ila_format;
extern const TraceFormat raw_rgb_format;
extern const TraceFormat raw_lvds_format;

#define TITLE_LINE_LIMIT 16 /* How far down a VCD may start. */

#define UNKNOWN_FORMAT_ADVICE "not a trace in a known format; a raw stream needs --format raw-rgb or raw-lvds"

/* Sets `trace->format` to the one with this name or, for NULL, the one that the content shows. It leaves
 * `trace->stream` unpacked and decoded as that format needs it, or turns it into `trace->archive`. */
bool format_choose(Trace *trace, const char *name, Error *error);
