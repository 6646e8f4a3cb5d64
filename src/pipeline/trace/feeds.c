#include "pipeline/trace/feeds.h"

#include <stdlib.h>

typedef struct {
    Feed feed;
    TraceBatch batch;
    size_t taken;
} Input;

typedef struct {
    FeedsKind kind;
    Input inputs[FEED_LIMIT];
    size_t input_count;
    Input *active[FEED_LIMIT];
    int64_t next_times[FEED_LIMIT]; /* Of each active input's next change, or of its end. */
    size_t active_count;
    bool started;

    /* A gap takes every channel's value away, so the other feeds' values are stated again after it. */
    Change *held; /* For each channel; its `channel` is CHANNEL_GAP while it has no value. */
    size_t restated;
    int64_t gap_time;
} Feeds;

bool feeds_begin(Trace *trace, FeedsKind kind, Error *error) {
    Feeds *feeds = trace->state = allocate(1, sizeof *feeds, error);
    if (feeds)
        feeds->kind = kind;
    return feeds != NULL;
}

bool feeds_add(Trace *trace, Feed feed, Error *error) {
    Feeds *feeds = trace->state;
    if (feeds->input_count == FEED_LIMIT) {
        feed.close(feed.state);
        return FAIL(error, "%s: more channels than the limit of %d", trace->name, FEED_LIMIT);
    }
    feeds->inputs[feeds->input_count++].feed = feed;
    return true;
}

static bool is_wanted(const Feed *feed, const SignalTable *table) {
    for (uint32_t i = 0; i < feed->channel_count; i++) {
        if (table->channels[feed->first_channel + i].wanted)
            return true;
    }
    return false;
}

static void forget_values(Feeds *feeds, const Feed *feed) {
    for (uint32_t i = 0; i < feed->channel_count; i++)
        feeds->held[feed->first_channel + i].channel = CHANNEL_GAP;
}

static bool start(Feeds *feeds, const SignalTable *table, Error *error) {
    feeds->started = true;
    for (size_t i = 0; i < feeds->input_count; i++) {
        if (feeds->kind == FEEDS_OF_FILES || is_wanted(&feeds->inputs[i].feed, table))
            feeds->active[feeds->active_count++] = &feeds->inputs[i];
    }
    if (feeds->active_count == 0) /* Something must say when the trace ends. */
        feeds->active[feeds->active_count++] = &feeds->inputs[0];
    if (feeds->active_count == 1)
        return true;
    feeds->held = allocate(table->channel_count, sizeof *feeds->held, error);
    if (!feeds->held)
        return false;
    feeds->restated = table->channel_count;
    for (size_t i = 0; i < feeds->input_count; i++)
        forget_values(feeds, &feeds->inputs[i].feed);
    for (size_t i = 0; i < feeds->active_count; i++) {
        if (!batch_init(&feeds->active[i]->batch, error))
            return false;
    }
    return true;
}

static bool needs_refill(const Input *input) {
    return input->taken == input->batch.change_count && !input->batch.last;
}

static int64_t next_time(const Input *input) {
    return input->taken < input->batch.change_count ? input->batch.changes[input->taken].time
                                                    : input->batch.end_time;
}

/* `*ready` is false if a feed gave an empty batch, so that what comes next is not known yet. */
static bool refill(Feeds *feeds, TraceBatch *batch, bool *ready, Error *error) {
    *ready = true;
    for (size_t i = 0; i < feeds->active_count; i++) {
        Input *input = feeds->active[i];
        if (needs_refill(input)) {
            input->batch = (TraceBatch){.changes = input->batch.changes};
            input->taken = 0;
            if (!input->feed.read(input->feed.state, &input->batch, error))
                return false;
        }
        *ready &= !needs_refill(input);
        feeds->next_times[i] = next_time(input);
    }
    for (size_t i = 0; i < feeds->input_count; i++) {
        batch->done_bytes += feeds->inputs[i].batch.done_bytes;
        batch->total_bytes += feeds->inputs[i].batch.total_bytes;
    }
    return true;
}

/* At one time, changes come before ends. */
static size_t find_earliest(const Feeds *feeds) {
    size_t earliest = 0;
    for (size_t i = 1; i < feeds->active_count; i++) {
        if (feeds->next_times[i] > feeds->next_times[earliest])
            continue;
        const Input *best = feeds->active[earliest];
        if (feeds->next_times[i] < feeds->next_times[earliest] || best->taken == best->batch.change_count)
            earliest = i;
    }
    return earliest;
}

static void end_input(Feeds *feeds, size_t position, TraceBatch *batch) {
    const Input *input = feeds->active[position];
    batch->end_time = input->batch.end_time;
    batch->last = feeds->kind == FEEDS_OF_ONE_CAPTURE || feeds->active_count == 1;
    if (batch->last)
        return;
    batch_add(batch, input->batch.end_time, CHANNEL_ENDED, (uint32_t)(input - feeds->inputs), 0);
    forget_values(feeds, &input->feed);
    feeds->active_count--;
    feeds->active[position] = feeds->active[feeds->active_count];
    feeds->next_times[position] = feeds->next_times[feeds->active_count];
}

static void take_change(Feeds *feeds, Input *input, TraceBatch *batch) {
    const Change change = input->batch.changes[input->taken++];
    batch->changes[batch->change_count++] = change;
    if (change.channel != CHANNEL_GAP) {
        feeds->held[change.channel] = change;
        return;
    }
    forget_values(feeds, &input->feed);
    feeds->restated = 0;
    feeds->gap_time = change.time;
}

static void merge(Feeds *feeds, size_t channel_count, TraceBatch *batch) {
    while (batch_room(batch) > 0 && !batch->last) {
        if (feeds->restated < channel_count) {
            Change change = feeds->held[feeds->restated++];
            change.time = feeds->gap_time;
            if (change.channel != CHANNEL_GAP)
                batch->changes[batch->change_count++] = change;
            continue;
        }
        const size_t position = find_earliest(feeds);
        Input *input = feeds->active[position];
        if (input->taken == input->batch.change_count) {
            end_input(feeds, position, batch);
            continue;
        }
        take_change(feeds, input, batch);
        if (needs_refill(input))
            return;
        feeds->next_times[position] = next_time(input);
    }
}

bool feeds_read(Trace *trace, TraceBatch *batch, Error *error) {
    Feeds *feeds = trace->state;
    if (!feeds->started && !start(feeds, &trace->table, error))
        return false;
    if (!feeds->held)
        return feeds->active[0]->feed.read(feeds->active[0]->feed.state, batch, error);
    bool ready;
    if (!refill(feeds, batch, &ready, error))
        return false;
    if (ready)
        merge(feeds, trace->table.channel_count, batch);
    return true;
}

void feeds_close(void *state) {
    Feeds *feeds = state;
    for (size_t i = 0; i < feeds->input_count; i++) {
        feeds->inputs[i].feed.close(feeds->inputs[i].feed.state);
        batch_free(&feeds->inputs[i].batch);
    }
    free(feeds->held);
    free(feeds);
}
