/* Ways to see a stream's bytes more than once. */
#include "pipeline/trace/input/filters.h"

#include "base/text.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <unistd.h>

#define SPOOL_LIMIT_GIB 16

typedef struct {
    int descriptor;
    bool owned;
    uint64_t offset;
} Cursor;

static bool read_at_cursor(Stream *stream, void *bytes, size_t size, size_t *count, Error *error) {
    Cursor *cursor = stream->state;
    const ssize_t got =
        stream_was_stopped(stream) ? 0 : pread(cursor->descriptor, bytes, size, (off_t)cursor->offset);
    if (got < 0)
        return FAIL_ERRNO(error, stream->name, "read");
    *count = (size_t)got;
    cursor->offset += *count;
    return true;
}

static void close_cursor(void *state) {
    const Cursor *cursor = state;
    if (cursor->owned)
        close(cursor->descriptor);
    free(state);
}

static Stream *open_cursor(const Stream *like, Cursor start, Error *error) {
    static const StreamBackend backend = {read_at_cursor, close_cursor};
    Cursor *cursor = allocate(1, sizeof *cursor, error);
    if (!cursor) {
        if (start.owned)
            close(start.descriptor);
        return NULL;
    }
    *cursor = start;
    Stream *stream = stream_create(like->name, &backend, cursor, NULL, error);
    if (stream)
        stream->stop = like->stop;
    return stream;
}

Stream *stream_from_offset(const Stream *file, uint64_t offset, Error *error) {
    return open_cursor(file, (Cursor){file->descriptor, false, offset}, error);
}

static Stream *create_temporary(const Stream *like, Error *error) {
    const char *folder = getenv("TMPDIR");
    folder = folder && *folder ? folder : "/tmp";
    char path[PATH_MAX];
    format_into(path, sizeof path, "%s/vpanel-XXXXXX", folder);
    const int descriptor = mkstemp(path);
    if (descriptor < 0) {
        error_from_errno(error, folder, "create a temporary file (set TMPDIR)");
        error_prefix(error, "%s: ", like->name);
        return NULL;
    }
    unlink(path);
    (void)fcntl(descriptor, F_SETFD, FD_CLOEXEC);
    Stream *stream = open_cursor(like, (Cursor){descriptor, true, 0}, error);
    if (stream)
        stream->descriptor = descriptor;
    return stream;
}

static bool copy_content(Stream *from, Stream *to, Error *error) {
    while (stream_peek(from, 1, error)) {
        if (stream_buffered(from) == 0)
            return true;
        if (to->total_bytes + stream_buffered(from) > (uint64_t)SPOOL_LIMIT_GIB << 30)
            return FAIL(error, "%s: a temporary copy would pass the limit of %d GiB; give it as a plain file",
                        from->name, SPOOL_LIMIT_GIB);
        const ssize_t written = write(to->descriptor, from->next, stream_buffered(from));
        if (written < 0 && errno != EINTR)
            return FAIL_ERRNO(error, from->name, "write a temporary copy (set TMPDIR)");
        from->next += MAX(written, 0);
        to->total_bytes += (uint64_t)MAX(written, 0);
    }
    return false;
}

Stream *stream_make_seekable(Stream *stream, Error *error) {
    if (!stream || stream->descriptor >= 0)
        return stream;
    Stream *copy = create_temporary(stream, error);
    if (copy && !copy_content(stream, copy, error)) {
        stream_close(copy);
        copy = NULL;
    }
    stream_close(stream);
    return copy;
}

bool stream_peek_lines(Stream *stream, size_t line_count, size_t *size, Error *error) {
    *size = 0;
    char previous = '\0';
    for (size_t at = 0, lines = 0; lines < line_count && at < STREAM_CAPACITY; at++) {
        if (at == stream_buffered(stream) && !stream_peek(stream, at + 1, error))
            return false;
        if (at == stream_buffered(stream)) {
            *size = at;
            break;
        }
        const char character = stream->next[at];
        if (character == '\n' || character == '\r') {
            *size = at + 1;
            lines += character == '\r' || previous != '\r';
        }
        previous = character;
    }
    return true;
}
