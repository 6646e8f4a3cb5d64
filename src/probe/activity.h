/* What each bit of a trace does over its whole length, gathered in one pass and in bounded memory. */
#pragma once

#include "base/vote.h"
#include "trace/batch.h"
#include "wiring/bus.h"

/* So many bits are also counted against each other, over so many of their first edges. */
#define COMPARED_LIMIT 128
#define COMPARED_EDGE_LIMIT 4000

typedef enum { WHILE_LOW, WHILE_HIGH, PER_PERIOD, STRETCH_COUNT } Stretch;

typedef struct {
    Bit bit;
    uint64_t transitions;
    uint64_t rises;
    int compared; /* Its number among the compared bits, or -1. */

    /* Times are in the trace's own unit. */
    unsigned edges_since_gap;
    int64_t last_edge[2];  /* To low, and to high. */
    int64_t last_phase[2]; /* How long it was last low, and high. */
    int64_t last_period;
    int64_t period_total;
    uint64_t period_count;
    uint64_t steady_count; /* Periods that were as long as the one before. */
} BitActivity;

typedef struct {
    uint64_t gap_count;  /* How many of the trace's gaps it has been through. */
    double lowest_volts; /* NaN until there is a value. */
    double highest_volts;
    uint32_t value;
    uint32_t known;
    uint32_t watched; /* The bits that have a BitActivity, in order from `first`. */
    uint32_t first;
} ChannelActivity;

typedef struct Comparisons Comparisons;

typedef struct {
    const SignalTable *table;
    ChannelActivity *channels;
    BitActivity *bits;
    size_t bit_count;
    BitActivity *compared[COMPARED_LIMIT];
    size_t compared_count;
    Comparisons *comparisons;
    uint64_t gap_count;
    bool started;
    int64_t start_time;
    int64_t end_time;
} Activity;

/* Watches every one-bit signal, and the bits of the first few thousand buses. Wants those and the voltages.
 * Free it with activity_free, also when this fails. */
bool activity_init(Activity *activity, SignalTable *table, Error *error);
void activity_free(Activity *activity);

/* NULL if the bit is not watched. */
BitActivity *activity_of(const Activity *activity, const Bit *bit);

/* Makes sure of a place among the compared bits, which otherwise go to the first that move. */
void activity_compare(Activity *activity, BitActivity *bit);

void activity_take(Activity *activity, const TraceBatch *batch);

/* How often `counted` rises in a stretch of `timer`, if that is nearly always the same; else NaN. */
double activity_steady_count(const Activity *activity, const BitActivity *timer, Stretch stretch,
                             const BitActivity *counted);

/* The mean period or, if start-up or pauses bend the mean, the last one. NaN if it has none. */
double activity_period(const BitActivity *bit);
