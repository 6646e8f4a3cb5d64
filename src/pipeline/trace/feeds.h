/* A trace made of parts that are each in time order: the channels of an archive, or whole files. */
#pragma once

#include "pipeline/trace/trace.h"

#define FEED_LIMIT 256

typedef struct {
    void *state;
    /* As TraceFormat.read, with the channel numbers of the whole trace. */
    bool (*read)(void *state, TraceBatch *batch, Error *error);
    void (*close)(void *state);
    uint32_t first_channel;
    uint32_t channel_count;
} Feed;

typedef enum {
    FEEDS_OF_ONE_CAPTURE, /* The first to end ends the trace. One with no wanted channel is not read. */
    FEEDS_OF_FILES,       /* Each that ends before the last gives a CHANNEL_ENDED. */
} FeedsKind;

/* Sets `trace->state`, for a format whose `read` and `close` are feeds_read and feeds_close. */
bool feeds_begin(Trace *trace, FeedsKind kind, Error *error);

/* Takes over the feed's state, also when it fails. */
bool feeds_add(Trace *trace, Feed feed, Error *error);

bool feeds_read(Trace *trace, TraceBatch *batch, Error *error);
void feeds_close(void *state);
