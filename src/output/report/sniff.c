#include "output/report/sniff.h"

#include "pipeline/trace/formats.h"

#include <string.h>
#include <sys/stat.h>

/* Fewer lines that start with a number may be chance. */
#define TELLING_ROW_COUNT 2

/* Pictures, JSON and what else vpanel writes, some of which has lines that look like a table's. */
static bool is_output(const Stream *stream) {
    static const char *const starts[] = {
        "\x89PNG\r\n", "{\n", "{\"", "<?xml ", "<!DOCTYPE html>", "[*] ", "// One row of ",
    };
    for (size_t i = 0; i < COUNT_OF(starts); i++) {
        if (stream_starts_with(stream, starts[i], strlen(starts[i])))
            return true;
    }
    return false;
}

static bool is_binary(const Stream *stream) {
    for (const char *at = stream->next; at < stream->end; at++) {
        if ((unsigned char)*at < ' ' && (*at < '\t' || *at > '\r') && *at != '\x1B')
            return true;
    }
    return false;
}

/* A VCD's timestamp, or a table's first cell and the delimiter after it. */
static bool starts_like_row(const char *line) {
    if (*line == '#') {
        const size_t digits = strspn(line + 1, "0123456789");
        return digits > 0 && strchr(" \r\n", line[1 + digits]);
    }
    line += strspn(line, " \"+-");
    const size_t length = strspn(line, "0123456789.:eE+-\"");
    return *line >= '0' && *line <= '9' && strspn(line + length, ",;\t") > 0;
}

/* What is left of a trace whose header is lost, or would be refused. */
static bool has_rows(const Stream *stream) {
    size_t count = 0;
    for (const char *line = stream->next; *line && count < TELLING_ROW_COUNT; line += strspn(line, "\r\n")) {
        count += starts_like_row(line);
        line += strcspn(line, "\r\n");
    }
    return count == TELLING_ROW_COUNT;
}

/* The readers get only what is buffered, because some would go through the whole of a file. */
static bool try_readers(const Stream *stream, FileKind *kind, Error *error) {
    const size_t size = stream_buffered(stream);
    Error refusal;
    Stream *start = stream_from_memory(stream->name, stream->next, size, size, &refusal);
    Trace *trace = start ? trace_open_stream(start, &(TraceOptions){0}, &refusal) : NULL;
    *kind = trace ? FILE_TRACE : FILE_NO_TRACE;
    trace_close(trace);
    return *kind == FILE_TRACE || !error_is_about_memory(&refusal) || FAIL_MEMORY(error);
}

static bool sniff_stream(Stream *stream, FileKind *kind, Error *error) {
    if (!stream_peek(stream, STREAM_PADDING, error))
        return false;
    if (is_output(stream))
        return true;
    if (!stream_peek(stream, STREAM_CAPACITY, error))
        return false;
    if (is_binary(stream))
        *kind = FILE_BINARY;
    else if (vcd_format.recognise(stream) || has_rows(stream))
        *kind = FILE_TRACE;
    return *kind != FILE_NO_TRACE || try_readers(stream, kind, error);
}

bool sniff_file(const char *path, FileKind *kind, Error *error) {
    struct stat status;
    *kind = FILE_NO_TRACE;
    if (stat(path, &status) != 0 || !S_ISREG(status.st_mode) || status.st_size == 0)
        return true;
    Stream *stream = stream_open(path, NULL, error);
    const bool sniffed = stream && sniff_stream(stream, kind, error);
    stream_close(stream);
    return sniffed;
}
