/* What each bit of a trace does over its whole length, gathered in one pass and in bounded memory. */
#pragma once

#include "base/vote.h"
#include "pipeline/trace/batch.h"
#include "pipeline/wiring/bus.h"

/* So many bits are also counted against each other, over so many of their first edges. */
#define COMPARED_LIMIT 128
#define COMPARED_EDGE_LIMIT 4000

typedef enum { WHILE_LOW, WHILE_HIGH, FALL_TO_FALL, RISE_TO_RISE, STRETCH_COUNT } Stretch;

/* Times are in the trace's own unit. */
typedef struct {
    int64_t time;
    bool high;
    uint8_t edges_before; /* Since the last gap, up to 2. */
} LoggedEdge;

typedef struct {
    Bit bit;
    uint64_t transitions;
    uint64_t rises;
    int compared;   /* Its number among the compared bits, or -1. */
    bool is_colour; /* By its name, or as given. */

    unsigned edges_since_gap;
    int64_t last_edge[2]; /* To low, and to high. */
    int64_t last_period;
    int64_t period_total;
    uint64_t period_count;

    /* Of the periods that were as long as the one before. */
    uint64_t steady_count;
    int64_t steady_total;
    int64_t steady_high_total;

    double usual[STRETCH_COUNT]; /* The commonest lengths, or NaN: see pulses_measure. */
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

/* The first edges of a compared bit. */
const LoggedEdge *activity_edges(const Activity *activity, const BitActivity *bit, size_t *count);

/* How often `counted` pulses in a stretch of `timer`, if that is nearly always the same; else NaN. A period
 * that was never seen from the one edge is taken from the other. */
double activity_steady_count(const Activity *activity, const BitActivity *timer, Stretch stretch,
                             const BitActivity *counted);

static inline double activity_resolution(const Activity *activity, const BitActivity *bit) {
    return activity->table->channels[bit_channel(&bit->bit)].resolution_ps;
}

/* Whether nearly every period is as long as the one before. */
static inline bool activity_is_steady(const BitActivity *bit) {
    return bit->period_count >= 3 && (double)bit->steady_count >= 0.9 * (double)(bit->period_count - 1);
}

/* The mean of those periods, and the share of them in which the bit is high. */
static inline double activity_steady_period(const BitActivity *bit) {
    return (double)bit->steady_total / (double)MAX(bit->steady_count, 1);
}

static inline double activity_steady_duty(const BitActivity *bit) {
    return (double)bit->steady_high_total / (double)MAX(bit->steady_total, 1);
}
