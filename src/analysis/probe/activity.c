#include "analysis/probe/activity.h"

#include <math.h>
#include <stdlib.h>

#define WATCHED_BUS_LIMIT 4096
#define STEADY_SHARE 0.02

/* One bit's falls and rises, counted between the edges of another. */
typedef struct {
    uint64_t at_edge[2];
    Vote in[STRETCH_COUNT];
} Tally;

struct Comparisons {
    LoggedEdge edges[COMPARED_LIMIT][COMPARED_EDGE_LIMIT];
    Tally tallies[COMPARED_LIMIT][COMPARED_LIMIT][2]; /* By the timer, the counted bit, and its edge. */
};

BitActivity *activity_of(const Activity *activity, const Bit *bit) {
    if (!bit->signal || bit_is_voltage(bit))
        return NULL;
    const ChannelActivity *channel = &activity->channels[bit_channel(bit)];
    if (!(channel->watched >> bit_shift(bit) & 1))
        return NULL;
    return &activity->bits[channel->first +
                           (uint32_t)__builtin_popcount(channel->watched & low_bits(bit_shift(bit)))];
}

/* Runs twice: first to mark the bits, and then, with `bits` allocated, to give each its outermost name. */
static void visit_watched_bits(Activity *activity) {
    const SignalTable *table = activity->table;
    size_t bus_count = 0;
    for (const Signal *signal = table->signals; signal < table->signals + table->signal_count; signal++) {
        if (signal->width > CHANNEL_BITS || (signal->width > 1 && bus_count++ >= WATCHED_BUS_LIMIT))
            continue;
        for (Bit bit = {signal, 0, false}; bit.offset < signal->width; bit.offset++) {
            activity->channels[bit_channel(&bit)].watched |= UINT32_C(1) << bit_shift(&bit);
            BitActivity *watched = activity->bits ? activity_of(activity, &bit) : NULL;
            if (watched && (!watched->bit.signal || signal->leaf < watched->bit.signal->leaf))
                *watched = (BitActivity){.bit = bit, .compared = -1};
        }
    }
}

bool activity_init(Activity *activity, SignalTable *table, Error *error) {
    *activity = (Activity){.table = table,
                           .channels = allocate(table->channel_count, sizeof(ChannelActivity), error),
                           .comparisons = allocate(1, sizeof(Comparisons), error)};
    if (!activity->channels || !activity->comparisons)
        return false;
    visit_watched_bits(activity);
    for (size_t i = 0; i < table->channel_count; i++) {
        ChannelActivity *channel = &activity->channels[i];
        table->channels[i].wanted |= channel->watched != 0 || table->channels[i].analog;
        channel->lowest_volts = channel->highest_volts = NAN;
        channel->first = (uint32_t)activity->bit_count;
        activity->bit_count += (size_t)__builtin_popcount(channel->watched);
    }
    activity->bits = allocate(activity->bit_count, sizeof *activity->bits, error);
    if (activity->bits)
        visit_watched_bits(activity);
    return activity->bits != NULL;
}

void activity_free(Activity *activity) {
    free(activity->channels);
    free(activity->bits);
    free(activity->comparisons);
    *activity = (Activity){0};
}

void activity_compare(Activity *activity, BitActivity *bit) {
    if (bit->compared >= 0 || activity->compared_count == COMPARED_LIMIT)
        return;
    bit->compared = (int)activity->compared_count;
    activity->compared[activity->compared_count++] = bit;
}

static void tally_at_edge(Tally *tally, const BitActivity *timer, bool high, uint64_t count) {
    if (timer->edges_since_gap >= 1)
        vote_cast(&tally->in[high ? WHILE_LOW : WHILE_HIGH], (double)(count - tally->at_edge[!high]));
    if (timer->edges_since_gap >= 2)
        vote_cast(&tally->in[high ? RISE_TO_RISE : FALL_TO_FALL], (double)(count - tally->at_edge[high]));
    tally->at_edge[high] = count;
}

static void compare_at_edge(Activity *activity, const BitActivity *bit, bool high) {
    for (size_t other = 0; other < activity->compared_count; other++) {
        const BitActivity *counted = activity->compared[other];
        Tally *tallies = activity->comparisons->tallies[bit->compared][other];
        tally_at_edge(&tallies[false], bit, high, counted->transitions - counted->rises);
        tally_at_edge(&tallies[true], bit, high, counted->rises);
    }
}

static void take_period(const Activity *activity, BitActivity *bit, int64_t time) {
    const int64_t period = time - bit->last_edge[true];
    const double slack = STEADY_SHARE * (double)period + activity_resolution(activity, bit);
    if (bit->period_count > 0 && (double)llabs(period - bit->last_period) <= slack) {
        bit->steady_count++;
        bit->steady_total += period;
        bit->steady_high_total += bit->last_edge[false] - bit->last_edge[true];
    }
    bit->last_period = period;
    bit->period_total += period;
    bit->period_count++;
}

static void take_edge(Activity *activity, BitActivity *bit, bool high, int64_t time) {
    bit->rises += high;
    if (++bit->transitions <= COMPARED_EDGE_LIMIT) {
        activity_compare(activity, bit);
        if (bit->compared >= 0) {
            activity->comparisons->edges[bit->compared][bit->transitions - 1] =
                (LoggedEdge){time, high, (uint8_t)bit->edges_since_gap};
            compare_at_edge(activity, bit, high);
        }
    }
    if (bit->edges_since_gap >= 2 && high)
        take_period(activity, bit, time);
    bit->last_edge[high] = time;
    bit->edges_since_gap += bit->edges_since_gap < 2;
}

static void take_bits(Activity *activity, ChannelActivity *channel, const Change *change) {
    const uint32_t known = ~change->unknown;
    const uint32_t differing = (change->value ^ channel->value) & known & channel->known;

    for (uint32_t left = (differing | (channel->known & ~known)) & channel->watched; left; left &= left - 1) {
        const uint32_t mask = left & -left;
        BitActivity *bit =
            &activity->bits[channel->first + (uint32_t)__builtin_popcount(channel->watched & (mask - 1))];
        if (known & mask)
            take_edge(activity, bit, change->value & mask, change->time);
        else
            bit->edges_since_gap = 0;
    }
    channel->value = change->value;
    channel->known = known;
}

static void take_change(Activity *activity, const Change *change) {
    activity->gap_count += change->channel == CHANNEL_GAP;
    if (change->channel == CHANNEL_GAP || change->channel == CHANNEL_ENDED)
        return;
    ChannelActivity *channel = &activity->channels[change->channel];
    if (!activity->table->channels[change->channel].analog) {
        if (channel->gap_count != activity->gap_count) /* Not at the gap, which would visit every channel. */
            take_bits(activity, channel, &(Change){.unknown = UINT32_MAX});
        channel->gap_count = activity->gap_count;
        take_bits(activity, channel, change);
        return;
    }
    channel->lowest_volts = fmin(channel->lowest_volts, change->volts);
    channel->highest_volts = fmax(channel->highest_volts, change->volts);
}

void activity_take(Activity *activity, const TraceBatch *batch) {
    const size_t row_words = activity->table->channel_count;
    if (!activity->started && batch->change_count > 0)
        activity->start_time = activity->end_time = batch->changes[0].time;
    activity->started |= batch->change_count > 0;
    for (size_t i = 0; i < batch->change_count; i++) {
        take_change(activity, &batch->changes[i]);
        activity->end_time = batch->changes[i].time;
    }
    for (size_t row = 0; row < batch->row_count; row++, activity->end_time++) {
        for (uint32_t word = 0; word < row_words; word++)
            take_change(activity, &(Change){.time = activity->end_time,
                                            .value = batch->words[row * row_words + word],
                                            .channel = word});
    }
    if (batch->last)
        activity->end_time = MAX(activity->end_time, batch->end_time);
}

const LoggedEdge *activity_edges(const Activity *activity, const BitActivity *bit, size_t *count) {
    *count = bit->compared < 0 ? 0 : (size_t)MIN(bit->transitions, COMPARED_EDGE_LIMIT);
    return activity->comparisons->edges[MAX(bit->compared, 0)];
}

double activity_steady_count(const Activity *activity, const BitActivity *timer, Stretch stretch,
                             const BitActivity *counted) {
    if (!timer || !counted || timer->compared < 0 || counted->compared < 0)
        return NAN;
    const Tally *tallies = activity->comparisons->tallies[timer->compared][counted->compared];
    if (tallies[true].in[stretch].count == 0 && stretch >= FALL_TO_FALL)
        stretch = stretch == FALL_TO_FALL ? RISE_TO_RISE : FALL_TO_FALL;
    /* In a capture, the edge that drives the timer comes now before it and now after. The other is clear. */
    const Vote *vote =
        &tallies[tallies[true].in[stretch].lead >= tallies[false].in[stretch].lead].in[stretch];
    const bool steady = vote->count < 8 ? vote->lead > 0 : 2 * vote->lead >= vote->count;
    return steady ? vote->value : NAN;
}
