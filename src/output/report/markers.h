/* A GTKWave save file: the wired signals, a marker at each first violation, and the view on the first. */
#pragma once

#include "analysis/check/result.h"

/* Whether GTKWave can open the trace, and shows it with the times that the check has. */
bool markers_fit(const SignalTable *table);

/* `dump_path` is the trace's absolute path, or NULL if it has none. */
void report_markers(Text *text, const Result *result, const char *dump_path);
