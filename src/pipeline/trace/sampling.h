/* The time base of a capture whose samples are counted. */
#pragma once

#include "pipeline/trace/trace.h"

/* Turns sample numbers into times. */
typedef struct {
    double rate_hz; /* 0 if not known: a sample is then one unit of time. */
    int64_t origin_ps;
    int64_t whole_ps; /* The period, in two parts so that whole picoseconds stay exact. */
    double fraction_ps;
} SampleClock;

SampleClock sample_clock(double rate_hz);

static inline int64_t sample_time(const SampleClock *clock, uint64_t sample) {
    const int64_t count = (int64_t)sample;
    return clock->origin_ps + count * clock->whole_ps + (int64_t)((double)count * clock->fraction_ps + 0.5);
}

/* Fails if that many samples would reach past TIME_LIMIT_PS. `name` is the file's. */
bool sample_count_check(const SampleClock *clock, uint64_t count, const char *name, Error *error);

/* Each cycle of a trace with one row per cycle takes time to check, even if the file leaves its row out. This
 * fails if `count` cycles are out of all proportion to the bytes that have been read. */
bool row_count_check(const Trace *trace, uint64_t count, Error *error);

/* Fails unless a rate that a binary file states is one that sample_clock takes. */
bool sample_rate_check(double rate_hz, const char *name, Error *error);

/* The period, and the picosecond that rounding can add to an interval where that is not a whole number. */
double sample_resolution_ps(double rate_hz);

/* The rate that the file states or, if that is 0, the user's. It warns where the two differ. */
double sample_rate_choose(Trace *trace, const TraceOptions *options, double stated_hz);

/* Makes the table TIME_SAMPLED, with this resolution for each channel that has none yet. */
void sampling_declare(SignalTable *table, double resolution_ps, double rate_hz);

/* The same for a rate, or `otherwise` for a rate of 0. */
void sampling_declare_rate(SignalTable *table, double rate_hz, TimeBase otherwise);
