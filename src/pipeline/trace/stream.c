#include "pipeline/trace/stream.h"

#include "base/text.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* Small enough that what was read is still in the cache when it is parsed. */
#define FILL_SIZE ((size_t)128 << 10)
#define STOP_POLL_MS 50

typedef struct {
    int descriptor;
    const atomic_bool *stop;
} FileState;

typedef struct {
    const char *bytes;
    size_t left;
    size_t piece;
} MemoryState;

static bool file_read_some(Stream *stream, void *bytes, size_t size, size_t *count, Error *error) {
    const FileState *file = stream->state;
    *count = 0;
    while (!file->stop || !atomic_load(file->stop)) {
        struct pollfd input = {.fd = file->descriptor, .events = POLLIN};
        if (stream->live && poll(&input, 1, STOP_POLL_MS) <= 0)
            continue;
        const ssize_t got = read(file->descriptor, bytes, size);
        if (got >= 0) {
            *count = (size_t)got;
            break;
        }
        if (errno != EINTR && errno != EAGAIN)
            return FAIL_ERRNO(error, stream->name, "read");
    }
    return true;
}

static void file_close(void *state) {
    close(((FileState *)state)->descriptor);
    free(state);
}

Stream *stream_open(const char *path, const atomic_bool *stop, Error *error) {
    static const StreamBackend backend = {file_read_some, file_close};
    const bool standard_input = strcmp(path, "-") == 0;
    const char *name = standard_input ? "standard input" : path;
    FileState *file = allocate(1, sizeof *file, error);
    if (!file)
        return NULL;
    const int descriptor = standard_input ? dup(STDIN_FILENO) : open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0) {
        error_from_errno(error, name, "open");
        free(file);
        return NULL;
    }
    *file = (FileState){descriptor, stop};
    Stream *stream = stream_create(name, &backend, file, NULL, error);
    if (!stream)
        return NULL;
    stream->stop = stop;
    struct stat status;
    stream->live = fstat(descriptor, &status) != 0 || !S_ISREG(status.st_mode);
    if (!stream->live) {
        stream->descriptor = descriptor;
        stream->total_bytes = (uint64_t)status.st_size;
    }
    return stream;
}

static bool memory_read_some(Stream *stream, void *bytes, size_t size, size_t *count, UNUSED Error *error) {
    MemoryState *memory = stream->state;
    *count = MIN(size, MIN(memory->left, memory->piece));
    memcpy(bytes, memory->bytes, *count);
    memory->bytes += *count;
    memory->left -= *count;
    return true;
}

Stream *stream_from_memory(const char *name, const void *bytes, size_t count, size_t piece, Error *error) {
    static const StreamBackend backend = {memory_read_some, free};
    MemoryState *memory = allocate(1, sizeof *memory, error);
    if (!memory)
        return NULL;
    *memory = (MemoryState){bytes, count, piece};
    Stream *stream = stream_create(name, &backend, memory, NULL, error);
    if (stream)
        stream->total_bytes = count;
    return stream;
}

Stream *stream_create(const char *name, const StreamBackend *backend, void *state, Stream *source,
                      Error *error) {
    Stream *stream = allocate(1, sizeof *stream, error);
    if (!stream) {
        backend->close(state);
        stream_close(source);
        return NULL;
    }
    *stream = (Stream){.descriptor = -1,
                       .live = source && source->live,
                       .stop = source ? source->stop : NULL,
                       .source = source,
                       .backend = backend,
                       .state = state};
    stream->name = string_copy(name, error);
    stream->buffer = allocate(STREAM_CAPACITY + STREAM_PADDING, 1, error);
    if (!stream->name || !stream->buffer) {
        stream_close(stream);
        return NULL;
    }
    stream->next = stream->end = stream->buffer;
    return stream;
}

void stream_close(Stream *stream) {
    if (!stream)
        return;
    stream->backend->close(stream->state);
    stream_close(stream->source);
    free(stream->buffer);
    free(stream->name);
    free(stream);
}

static bool read_backend(Stream *stream, void *bytes, size_t size, size_t *count, Error *error) {
    *count = 0;
    if (!stream->ended && !stream->backend->read(stream, bytes, size, count, error))
        return false;
    stream->ended = *count == 0;
    stream->read_bytes += *count;
    return true;
}

bool stream_fill(Stream *stream, Error *error) {
    const size_t kept = stream_buffered(stream);
    if (kept == STREAM_CAPACITY)
        return FAIL(error, "%s: a token or line is longer than the limit of 1 MiB", stream->name);
    if (stream->next != stream->buffer)
        memmove(stream->buffer, stream->next, kept);
    size_t count;
    const bool filled =
        read_backend(stream, stream->buffer + kept, MIN(STREAM_CAPACITY - kept, FILL_SIZE), &count, error);
    stream->next = stream->buffer;
    stream->end = stream->buffer + kept + (filled ? count : 0);
    memset(stream->buffer + stream_buffered(stream), 0, STREAM_PADDING);
    return filled;
}

bool stream_peek(Stream *stream, size_t count, Error *error) {
    while (stream_buffered(stream) < count && !stream->ended) {
        if (!stream_fill(stream, error))
            return false;
    }
    return true;
}

bool stream_read_some(Stream *stream, void *bytes, size_t size, size_t *count, Error *error) {
    if (stream_buffered(stream) == 0)
        return read_backend(stream, bytes, size, count, error);
    *count = MIN(size, stream_buffered(stream));
    memcpy(bytes, stream->next, *count);
    stream->next += *count;
    return true;
}

bool stream_read(Stream *stream, void *bytes, size_t size, size_t *count, Error *error) {
    size_t more = 1;
    for (*count = 0; *count < size && more > 0; *count += more) {
        if (!stream_read_some(stream, (char *)bytes + *count, size - *count, &more, error))
            return false;
    }
    return true;
}

bool stream_offset(const Stream *stream, uint64_t *offset, Error *error) {
    const off_t read_to = lseek(stream->descriptor, 0, SEEK_CUR);
    *offset = (uint64_t)read_to - stream_buffered(stream);
    return read_to >= 0 || FAIL_ERRNO(error, stream->name, "read");
}

bool stream_skip(Stream *stream, size_t count) {
    const size_t buffered = MIN(count, stream_buffered(stream));
    if (lseek(stream->descriptor, (off_t)(count - buffered), SEEK_CUR) < 0)
        return false;
    stream->next += buffered;
    stream->read_bytes += count - buffered;
    return true;
}

bool stream_starts_with(const Stream *stream, const char *bytes, size_t count) {
    return stream_buffered(stream) >= count && memcmp(stream->next, bytes, count) == 0;
}

const Stream *stream_origin(const Stream *stream) {
    return stream->source ? stream_origin(stream->source) : stream;
}
