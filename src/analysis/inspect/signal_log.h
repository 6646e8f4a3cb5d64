/* One slow signal or voltage over the whole trace: its latest changes exactly, and all of them coarsely. */
#pragma once

#include "analysis/inspect/waveform.h"
#include "pipeline/wiring/role.h"

/* More than one batch of a trace can bring. */
#define RECENT_LIMIT 16384
#define SUMMARY_LIMIT 2048

/* A logic level is 0 or 1. NaN is unknown. */
typedef struct {
    int64_t time_ps;
    float value;
} Sample;

/* Samples that follow each other closely. */
typedef struct {
    int64_t first_ps;
    int64_t last_ps;
    float last;
    float lowest;
    float highest;
} Cluster;

typedef struct {
    Role role;
    char name[16];
    bool is_voltage;
    Sample recent[RECENT_LIMIT]; /* A ring. */
    uint64_t count;
    Cluster summary[SUMMARY_LIMIT];
    size_t cluster_count;
    int64_t cluster_ps; /* The longest that a cluster may be. */
} SignalLog;

/* A value that is the same as the last is left out. */
void log_add(SignalLog *log, int64_t time_ps, float value);

/* How long the `count` changes up to this time took; 0 if there are none. */
int64_t log_time_of_changes(const SignalLog *log, int64_t time_ps, uint64_t count);

/* Adds the signal as a track, which it returns. NULL if the waveform is full. */
Track *log_add_track(const SignalLog *log, Waveform *waveform);
