/* UTF-16 and UTF-32, as Windows programs and PowerShell's redirection write them, as a filter. */
#include "pipeline/trace/input/filters.h"

#include "base/encoding.h"

#include <errno.h>
#include <iconv.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#define DETECTION_SIZE 8

typedef struct {
    iconv_t converter;
    const char *name;
    size_t start; /* What is converted but not yet handed on, so that a read of any size works. */
    size_t end;
    char converted[16384];
} WideText;

static bool convert_more(WideText *wide, Stream *source, Error *error) {
    wide->start = wide->end = 0;
    for (;;) {
        char *input = (char *)(uintptr_t)source->next; /* iconv does not write to its input. */
        char *output = wide->converted;
        size_t left = stream_buffered(source);
        size_t room = sizeof wide->converted;
        const bool invalid =
            iconv(wide->converter, &input, &left, &output, &room) == (size_t)-1 && errno == EILSEQ;
        source->next = input;
        wide->end = sizeof wide->converted - room;
        if (invalid)
            return FAIL(error, "%s: byte %" PRIu64 ": not valid %s", source->name, source->read_bytes - left,
                        wide->name);
        if (wide->end > 0 || source->ended) /* Half a character at the end is a cut, which readers notice. */
            return true;
        if (!stream_fill(source, error))
            return false;
    }
}

static bool read_narrow(Stream *stream, void *bytes, size_t size, size_t *count, Error *error) {
    WideText *wide = stream->state;
    if (wide->start == wide->end && !convert_more(wide, stream->source, error))
        return false;
    *count = MIN(size, wide->end - wide->start);
    memcpy(bytes, wide->converted + wide->start, *count);
    wide->start += *count;
    return true;
}

static void close_wide(void *state) {
    iconv_close(((WideText *)state)->converter);
    free(state);
}

static WideText *create_wide(const char *file, const char *encoding, Error *error) {
    WideText *wide = allocate(1, sizeof *wide, error);
    if (!wide)
        return NULL;
    wide->name = encoding;
    wide->converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)wide->converter != -1)
        return wide;
    error_from_errno(error, file, "convert it to UTF-8");
    free(wide);
    return NULL;
}

Stream *stream_as_text(Stream *stream, Error *error) {
    static const StreamBackend backend = {read_narrow, close_wide};
    if (stream && stream_peek(stream, DETECTION_SIZE, error)) {
        const Encoding encoding = encoding_detect(stream->next, stream_buffered(stream));
        stream->next += encoding.mark_length;
        if (!encoding.wide_name)
            return stream;
        WideText *wide = create_wide(stream->name, encoding.wide_name, error);
        if (wide)
            return stream_create(stream->name, &backend, wide, stream, error);
    }
    stream_close(stream);
    return NULL;
}
