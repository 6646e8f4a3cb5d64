/* A trace's whole content as text, so that a test can state what it expects in one string. */
#pragma once

#include "pipeline/trace/trace.h"

/* Reads to the end and closes the trace. Unless time is exact, the listing starts with "rows: ", "unscaled: "
 * or "within RESOLUTION...: ". It has "TIME NAME=VALUE" for each signal whose value changes ("5000
 * tb.bus=01xz", "0 vdd=3.3"), "TIME gap", "TIME file N ends" and "TIME end", joined by "; ", and then a line
 * for each warning. If `trace` is NULL or cannot be read, it is "error: MESSAGE". Free it with text_free. */
Text list_trace(Trace *trace, Error *error);

/* The same for a file with this content, named "test" and read `piece` bytes at a time. */
Text list_bytes(const void *bytes, size_t count, size_t piece, const TraceOptions *options);

/* Asserts that the listing of `content` has `expected` in it, and is the same however the input is cut. */
void assert_listing(const char *content, const char *expected);
void assert_sampled_listing(const char *content, double sample_rate_hz, const char *expected);
void assert_bytes_listing(const void *bytes, size_t count, double sample_rate_hz, const char *expected);

/* Reads the file cut short, and with one byte changed, at many places. Each read must end, or fail with a
 * message that names the file. With `notices_any_cut`, a cut must give an error or a warning. */
void assert_survives_damage(const void *bytes, size_t count, bool notices_any_cut);
