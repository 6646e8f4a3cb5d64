/* A trace's whole content as text, so that a test can state what it expects in one string. */
#pragma once

#include "trace/trace.h"

/* Reads to the end and closes the trace. The listing has "TIME NAME=VALUE" for each signal whose value
 * changes ("5000 tb.bus=01xz", "0 vdd=3.3"), "TIME gap" and "TIME end", joined by "; ", and then a line for
 * each warning. If `trace` is NULL or cannot be read, it is "error: MESSAGE". Free it with text_free. */
Text list_trace(Trace *trace, Error *error);

/* The same for a file with this content, named "test" and read `piece` bytes at a time. */
Text list_bytes(const void *bytes, size_t count, size_t piece, const TraceOptions *options);

/* Asserts that the listing of `content` has `expected` in it, and is the same however the input is cut. */
void assert_listing(const char *content, const char *expected);
