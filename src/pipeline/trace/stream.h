/* Buffered bytes from a file, a pipe, memory or another stream. Readers parse the buffer in place. */
#pragma once

#include "base/error.h"

#include <stdatomic.h>

/* No token or line of a trace may be longer than this. */
#define STREAM_CAPACITY ((size_t)1 << 20)

/* This many zero bytes follow the buffered ones, so that a reader may load whole words past the end. */
#define STREAM_PADDING 64

typedef struct Stream Stream;

typedef struct {
    /* Reads up to `size` bytes, and waits only if there are none. A count of 0 is the end. */
    bool (*read)(Stream *stream, void *bytes, size_t size, size_t *count, Error *error);
    void (*close)(void *state);
} StreamBackend;

struct Stream {
    char *name;       /* For messages. */
    const char *next; /* The first unread byte: readers move it. */
    const char *end;
    bool ended; /* Nothing follows `end`. */

    int descriptor;       /* Of a regular file read as it is, for formats that seek with pread; else -1. */
    bool live;            /* A pipe or a terminal. */
    uint64_t total_bytes; /* 0 if not known. */
    uint64_t read_bytes;
    const atomic_bool *stop; /* May be NULL. */

    Stream *source; /* What a filter reads from. It is closed with the filter. */
    const StreamBackend *backend;
    void *state;
    char *buffer;
};

/* "-" is standard input. Once `*stop` is set the stream ends, even while it waits. `stop` may be NULL. */
Stream *stream_open(const char *path, const atomic_bool *stop, Error *error);

/* The bytes must outlive the stream. A read gives at most `piece` of them, as a pipe might. */
Stream *stream_from_memory(const char *name, const void *bytes, size_t count, size_t piece, Error *error);

/* Takes over `state` and `source` (which may be NULL), also when it fails. */
Stream *stream_create(const char *name, const StreamBackend *backend, void *state, Stream *source,
                      Error *error);

void stream_close(Stream *stream);

static inline size_t stream_buffered(const Stream *stream) {
    return (size_t)(stream->end - stream->next);
}

/* Keeps the unread bytes, which move, and adds more or sets `ended`. The buffer must not be full. */
bool stream_fill(Stream *stream, Error *error);

/* Fills until `count` bytes, at most STREAM_CAPACITY, are buffered or the stream has ended. */
bool stream_peek(Stream *stream, size_t count, Error *error);

/* Copies what is there, up to `size` bytes, past the buffer where it can. A count of 0 is the end. */
bool stream_read_some(Stream *stream, void *bytes, size_t size, size_t *count, Error *error);

/* Copies `size` bytes, or fewer if the stream ends first. */
bool stream_read(Stream *stream, void *bytes, size_t size, size_t *count, Error *error);

/* These two are for a stream with a descriptor. The offset is that of `next` in the file. */
bool stream_offset(const Stream *stream, uint64_t *offset, Error *error);

/* If it fails, the stream is where it was. */
bool stream_skip(Stream *stream, size_t count);

/* Whether the buffered bytes start with these. */
bool stream_starts_with(const Stream *stream, const char *bytes, size_t count);

static inline bool stream_was_stopped(const Stream *stream) {
    return stream->stop && atomic_load(stream->stop);
}

/* The innermost stream, whose byte counts measure progress through the file. */
const Stream *stream_origin(const Stream *stream);
