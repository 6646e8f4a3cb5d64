#include "front/hdl/feed.h"

#include "front/api/handle.h"

#define PICOSECOND_EXPONENT (-12)

void feed_set_tick(Feed *feed, int exponent) {
    feed->ps_per_tick = feed->ticks_per_ps = 1;
    for (; exponent > PICOSECOND_EXPONENT; exponent--)
        feed->ps_per_tick *= 10;
    for (; exponent < PICOSECOND_EXPONENT; exponent++)
        feed->ticks_per_ps *= 10;
}

/* A time past the library's limit stays past it, and is refused there. */
static inline int64_t time_in_ps(const Feed *feed, uint64_t ticks) {
    int64_t time_ps;
    if (feed->ticks_per_ps > 1)
        return (int64_t)((ticks + feed->ticks_per_ps / 2) / feed->ticks_per_ps);
    return __builtin_mul_overflow(ticks, feed->ps_per_tick, &time_ps) ? INT64_MAX : time_ps;
}

/* False if the word is no news. */
static inline bool make_change(Feed *feed, uint64_t ticks, unsigned word, uint32_t level, uint32_t unknown,
                               Change *change) {
    const unsigned bit = 1u << word;
    if (!(feed->used_words & bit) ||
        (level == feed->level[word] && unknown == feed->unknown[word] && (feed->given_words & bit)))
        return false;
    /* A testbench that leaves the time at 0 gives the order by its calls. */
    feed->moment_count += ticks != feed->ticks || ticks == 0;
    feed->ticks = ticks;
    feed->level[word] = level;
    feed->unknown[word] = unknown;
    feed->given_words |= bit;
    /* Moments are two apart, to leave room for a clock's fall. */
    change->time = feed->keeps_only_order ? 2 * feed->moment_count : time_in_ps(feed, ticks);
    change->value = level;
    change->unknown = unknown;
    change->channel = word;
    return true;
}

bool feed_word(Feed *feed, uint64_t ticks, unsigned word, uint32_t level, uint32_t unknown) {
    Change change;
    return !make_change(feed, ticks, word, level, unknown, &change) ||
           vpanel_push_bits(feed->panel, change.time, word, level, unknown);
}

/* Where a block has been read to. */
typedef struct {
    const RelayEntry *entry;
    const RelayEntry *end;
    uint64_t base_ticks;
    Change *change;
} Cursor;

/* Of a word's changes at one time only the last counts, unless the time is still 0. */
static void take_any_entry(Feed *feed, Cursor *cursor) {
    const RelayEntry entry = *cursor->entry++;
    const uint64_t ticks = cursor->base_ticks + relay_ticks_since_base(entry);
    if (relay_word(entry) == RELAY_NEW_BASE)
        cursor->base_ticks = *cursor->entry++;
    else if (cursor->entry == cursor->end || relay_stamp(*cursor->entry) != relay_stamp(entry) || ticks == 0)
        cursor->change += make_change(feed, ticks, relay_word(entry), (uint32_t)entry, 0, cursor->change);
}

static bool has_plain_time(const Feed *feed, uint64_t base_ticks) {
    return !feed->keeps_only_order && feed->ticks_per_ps == 1 && base_ticks > 0 &&
           base_ticks < TIME_LIMIT_PS &&
           time_in_ps(feed, base_ticks + RELAY_LONGEST_REACH_TICKS) < TIME_LIMIT_PS;
}

/* Tuned kernel: what take_any_entry does, for up to `count` changes of word 0. One more must follow them. */
static void take_first_words(Feed *feed, Cursor *cursor, size_t count) {
    const RelayEntry *entry = cursor->entry;
    const uint64_t base_ticks = cursor->base_ticks;
    const uint64_t ps_per_tick = feed->ps_per_tick;
    Change *change = cursor->change;
    uint32_t level = feed->level[0];
    for (const RelayEntry *end = entry + count; entry < end && relay_word(*entry) == 0; entry++) {
        if (relay_stamp(entry[1]) == relay_stamp(*entry) || (uint32_t)*entry == level)
            continue;
        level = (uint32_t)*entry;
        *change++ =
            (Change){(int64_t)((base_ticks + relay_ticks_since_base(*entry)) * ps_per_tick), .value = level};
    }
    if (change > cursor->change)
        feed->ticks = (uint64_t)change[-1].time / ps_per_tick;
    feed->level[0] = level;
    cursor->entry = entry;
    cursor->change = change;
}

static bool push(Feed *feed, Change *changes, size_t count) {
    if (!feed->clock_toggles)
        return handle_push_changes(feed->panel, changes, count);
    Change with_falls[2 * WAITING_CHANGES];
    return handle_push_changes(feed->panel, with_falls,
                               toggle_clock_unfold(&feed->toggles, changes, count, with_falls));
}

bool feed_block(Feed *feed, const RelayEntry *entries, size_t count) {
    Change changes[WAITING_CHANGES];
    const Change *const full = changes + COUNT_OF(changes);
    for (Cursor cursor = {entries, entries + count, 0, changes}; cursor.entry < cursor.end;) {
        for (cursor.change = changes; cursor.entry < cursor.end && cursor.change < full;) {
            if ((feed->given_words & 1) && has_plain_time(feed, cursor.base_ticks))
                take_first_words(feed, &cursor,
                                 (size_t)MIN(cursor.end - cursor.entry, full - cursor.change) - 1);
            take_any_entry(feed, &cursor);
        }
        if (!push(feed, changes, (size_t)(cursor.change - changes)))
            return false;
    }
    return vpanel_flush(feed->panel);
}

bool feed_finish(Feed *feed, uint64_t end_ticks) {
    const int64_t end_ps = time_in_ps(feed, MAX(end_ticks, feed->ticks));
    return (feed->keeps_only_order || vpanel_advance(feed->panel, end_ps)) && vpanel_finish(feed->panel);
}
