/* A few signals over some time, thinned to what a drawing can show, with what was measured on them. */
#pragma once

#include "pipeline/verdict/findings.h"

#define STEP_LIMIT 256
#define TRACK_LIMIT 14
#define KNOT_LIMIT 26
#define MEASURE_LIMIT 24

typedef enum {
    STEP_LEVEL,
    STEP_UNKNOWN,
    STEP_BUSY,   /* It changes too often to draw. */
    STEP_ABSENT, /* It was not recorded, or has not been kept. */
} StepKind;

typedef struct {
    float at; /* From 0 at the left to 1 at the right. It holds until the next step. */
    StepKind kind;
    uint32_t value;
    float volts; /* The last of the samples that fell on this step, and their extremes. */
    float lowest;
    float highest;
} Step;

typedef enum { TRACK_BIT, TRACK_BUS, TRACK_VOLTS } TrackKind;

typedef struct {
    char name[16];
    TrackKind kind;
    bool is_judged; /* The waveform's limits in volts apply to it. */
    size_t step_count;
    Step steps[STEP_LIMIT];
} Track;

typedef struct {
    int64_t from_ps;
    int64_t to_ps;
    Status status;
    Label label;
} Measure;

typedef struct {
    /* Evenly spaced from left to right, and linear in between. Two of them make a plain time axis. */
    int64_t knots_ps[KNOT_LIMIT];
    size_t knot_count;
    Track tracks[TRACK_LIMIT];
    size_t track_count;
    const char *caption; /* What kind of view it is. */

    Measure measures[MEASURE_LIMIT];
    size_t measure_count;

    bool has_limit;     /* Where the first measure should have ended. */
    double limit_ps[2]; /* Earliest and latest, from its start; infinite where there is no limit. */
    double limit_volts[2];
    Label limit_label;

    bool has_cursor;
    int64_t cursor_ps;
    double grid_ps; /* Above 0 for lines this far apart, one of which is at the cursor. */
} Waveform;

void waveform_begin(Waveform *waveform, int64_t from_ps, int64_t to_ps, const char *caption);

static inline int64_t waveform_from_ps(const Waveform *waveform) {
    return waveform->knots_ps[0];
}

static inline int64_t waveform_to_ps(const Waveform *waveform) {
    return waveform->knots_ps[waveform->knot_count - 1];
}

/* Where a time lies: under 0 or over 1 if it is outside. */
double waveform_share(const Waveform *waveform, double time_ps);

/* NULL if there is no room for another. */
Track *waveform_add_track(Waveform *waveform, const char *name, TrackKind kind);

/* Both take changes in time order. One before the waveform's start sets the first value. */
void track_add(const Waveform *waveform, Track *track, int64_t time_ps, StepKind kind, uint32_t value);
void track_add_volts(const Waveform *waveform, Track *track, int64_t time_ps, float volts, float lowest,
                     float highest);
