/* Which rules an input cannot show, and why. */
#pragma once

#include "pipeline/verdict/judge.h"
#include "pipeline/wiring/wiring.h"

typedef struct {
    bool has_seconds; /* The trace's times are known. */
    bool has_cycles;  /* By a clock, by rows, or recovered. */
} TraceClock;

/* Rules out what the wired signals and the kind of trace cannot show. */
bool rule_out_unwired(Judge *judge, const Wiring *wiring, TraceClock clock, Error *error);

/* Rules out all that needs the clock, because it may be an alias, was not recovered, or never ran. */
void rule_out_aliased(Judge *judge, const Wiring *wiring, double safe_rate_hz);
void rule_out_unlocked(Judge *judge, const Wiring *wiring, const char *reason);
void rule_out_clockless(Judge *judge, const Wiring *wiring);

/* From now on. */
void rule_out_video(Judge *judge, const Panel *panel, const char *reason);

/* A frame that is the standard for the others passes no rule by itself. */
void withhold_first_frame(Judge *judge, const Panel *panel);

/* Rules out the sequence rules that went by a `video` signal which was something else. */
void rule_out_false_flag(Judge *judge, const Panel *panel);
