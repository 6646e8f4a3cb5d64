#include "trace/formats.h"

#include <strings.h>

#define RECOGNITION_BYTES 4096

static const TraceFormat *const formats[] = {&vcd_format, &raw_rgb_format, &raw_lvds_format};

static const TraceFormat *format_named(const char *name, Error *error) {
    for (size_t i = 0; i < COUNT_OF(formats); i++) {
        if (strcasecmp(formats[i]->name, name) == 0)
            return formats[i];
    }
    Text known = {0};
    for (size_t i = 0; i < COUNT_OF(formats); i++)
        text_add_item(&known, ", ", formats[i]->name);
    error_set(error, "unknown format '%s'; the formats are %s", name, text_string(&known));
    text_free(&known);
    return NULL;
}

const TraceFormat *format_choose(Stream *stream, const char *name, Error *error) {
    if (!stream_peek(stream, name ? 1 : RECOGNITION_BYTES, error))
        return NULL;
    if (stream_buffered(stream) == 0) {
        error_set(error, "%s: the input is empty", stream->name);
        return NULL;
    }
    if (name)
        return format_named(name, error);
    for (size_t i = 0; i < COUNT_OF(formats); i++) {
        if (formats[i]->recognise && formats[i]->recognise(stream))
            return formats[i];
    }
    error_set(error, "%s:1: not a trace in a known format; a raw stream needs --format raw-rgb or raw-lvds",
              stream->name);
    return NULL;
}
