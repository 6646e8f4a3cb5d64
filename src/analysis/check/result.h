/* All that a report says about one check. */
#pragma once

#include "analysis/diagnose/hint.h"
#include "pipeline/power/power.h"
#include "pipeline/verdict/findings.h"
#include "pipeline/wiring/wiring.h"

/* It points into its checker and its panel, which must outlive it. Free it with result_free. */
typedef struct {
    const Panel *panel;
    const Wiring *wiring;
    const char *trace_name;
    bool final; /* The whole trace has been read. */

    Verdict verdict;
    const char *why_incomplete; /* What a pass would need, if the input lacks it; else NULL. */
    Findings findings;
    Hint hints[HINT_LIMIT];
    size_t hint_count;

    int64_t whole_frames;
    int64_t cycles;
    int64_t start_ps;
    int64_t end_ps;
    double resolution_ps; /* The coarsest of the wired signals; 0 is exact. */
    StrapLevels straps;   /* At the last frame start, and what they select. */
    StrapSetting setting;
    Timeline timeline;
    Text warnings; /* About the input, one a line. */
} Result;

void result_free(Result *result);
