#include "analysis/probe/pulses.h"

#include <stdlib.h>

/* Lengths are alike within this share, which is well under one clock of a line, and so many samples. */
#define ALIKE_SHARE 1e-4
#define ALIKE_SAMPLES 2.5

typedef struct {
    int64_t ticks;
    size_t number;
} Length;

typedef struct {
    Length items[COMPARED_EDGE_LIMIT];
    size_t count;
} Lengths;

static void add_length(Lengths *lengths, int64_t ticks) {
    lengths->items[lengths->count] = (Length){ticks, lengths->count};
    lengths->count++;
}

static int compare_lengths(const void *first, const void *second) {
    const Length *one = first;
    const Length *other = second;
    return one->ticks != other->ticks ? (one->ticks > other->ticks ? 1 : -1)
                                      : (one->number > other->number) - (one->number < other->number);
}

/* The mean of the largest group that is alike. Of two as large the later wins, as start-up is often odd. */
static double commonest(Lengths *lengths, double resolution) {
    const Length *items = lengths->items;
    qsort(lengths->items, lengths->count, sizeof *items, compare_lengths);
    size_t best = 0;
    size_t best_count = 0;
    for (size_t first = 0, end = 0; first < lengths->count; first++) {
        const double reach = ALIKE_SHARE * (double)items[first].ticks + ALIKE_SAMPLES * resolution;
        while (end < lengths->count && (double)(items[end].ticks - items[first].ticks) <= reach)
            end++;
        if (end - first > best_count ||
            (end - first == best_count && items[first].number > items[best].number)) {
            best = first;
            best_count = end - first;
        }
    }
    double total = 0;
    for (size_t i = best; i < best + best_count; i++)
        total += (double)items[i].ticks;
    return best_count > 0 ? total / (double)best_count : NAN;
}

static double usual_length(const Activity *activity, const BitActivity *bit, Stretch stretch) {
    const size_t back = stretch >= FALL_TO_FALL ? 2 : 1;
    const bool ends_high = stretch == WHILE_LOW || stretch == RISE_TO_RISE;
    size_t count;
    const LoggedEdge *edges = activity_edges(activity, bit, &count);
    Lengths lengths;
    lengths.count = 0;
    for (size_t i = back; i < count; i++) {
        if (edges[i].high == ends_high && edges[i].edges_before >= back)
            add_length(&lengths, edges[i].time - edges[i - back].time);
    }
    return commonest(&lengths, activity_resolution(activity, bit));
}

void pulses_measure(Activity *activity) {
    for (size_t i = 0; i < activity->compared_count; i++) {
        double *usual = activity->compared[i]->usual;
        for (Stretch stretch = 0; stretch < STRETCH_COUNT; stretch++)
            usual[stretch] = usual_length(activity, activity->compared[i], stretch);
        if (isnan(usual[FALL_TO_FALL]) || isnan(usual[RISE_TO_RISE]))
            usual[FALL_TO_FALL] = usual[RISE_TO_RISE] = fmax(usual[FALL_TO_FALL], usual[RISE_TO_RISE]);
    }
}

double pulses_delay(const Activity *activity, const BitActivity *from, bool from_rise, const BitActivity *to,
                    bool to_rise) {
    size_t from_count;
    size_t to_count;
    const LoggedEdge *froms = activity_edges(activity, from, &from_count);
    const LoggedEdge *tos = activity_edges(activity, to, &to_count);
    const LoggedEdge *latest = NULL;
    Lengths lengths;
    lengths.count = 0;
    for (size_t i = 0, next = 0; i < to_count; i++) {
        for (; next < from_count && froms[next].time <= tos[i].time; next++)
            latest = froms[next].high == from_rise ? &froms[next] : latest;
        if (next == COMPARED_EDGE_LIMIT) /* Later edges of `from` were not kept. */
            break;
        if (latest && tos[i].high == to_rise)
            add_length(&lengths, tos[i].time - latest->time);
    }
    return commonest(&lengths, fmax(activity_resolution(activity, from), activity_resolution(activity, to)));
}
