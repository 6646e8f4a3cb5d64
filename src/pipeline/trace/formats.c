#include "pipeline/trace/formats.h"

#include "pipeline/trace/input/archive.h"
#include "pipeline/trace/input/filters.h"

#include <string.h>

/* No trace that must be recognised is shorter than this, so a live pipe is not held up. */
#define SIGNATURE_SIZE 20

typedef enum { CONTENT_RAW, CONTENT_BINARY, CONTENT_ZIP, CONTENT_TEXT } Content;

typedef struct {
    const TraceFormat *format;
    Content content;
    const char *members[2]; /* Either marks a zip as this format. */
} Entry;

static const Entry entries[] = {
    {&vcd_format, CONTENT_TEXT, {0}},
    {&csv_format, CONTENT_TEXT, {0}},
    {&fst_format, CONTENT_BINARY, {0}},
    {&sigrok_format, CONTENT_ZIP, {"metadata", "version"}},
    {&dsview_format, CONTENT_ZIP, {"header", "session"}},
    {&saleae_session_format, CONTENT_ZIP, {"meta.json", "digital-0.bin"}},
    {&saleae_binary_format, CONTENT_BINARY, {0}},
    {&vivado_ila_format, CONTENT_ZIP, {"waveform.csv", "waveform.dmp"}},
    {&raw_rgb_format, CONTENT_RAW, {0}},
    {&raw_lvds_format, CONTENT_RAW, {0}},
};

/* Files that people will try, and what to do instead. */
static const struct {
    size_t offset;
    const char *signature;
    const char *advice;
} refusals[] = {
    {5, "Data save",
     "a Saleae Logic 1 session (.logicdata) is not read; in Logic, export the data as CSV or VCD"},
    {4, "1AY&SY", "bzip2 is not read; unpack it, or compress it with gzip, xz or zstd"},
    {0, "7z\xBC\xAF", "a 7-Zip archive is not read; unpack it"},
    {0, "Rar!\x1A", "a RAR archive is not read; unpack it"},
    {0, "GHDLwave", "GHDL's GHW format is not read; simulate with --fst or --vcd"},
    {0, "\xD0\xCF\x11\xE0", "a spreadsheet is not read; save it as CSV"},
};

static const Entry *entry_named(const char *name, Error *error) {
    for (size_t i = 0; i < COUNT_OF(entries); i++) {
        if (ascii_compare(entries[i].format->name, name) == 0)
            return &entries[i];
    }
    Text known = {0};
    for (size_t i = 0; i < COUNT_OF(entries); i++)
        text_add_item(&known, ", ", entries[i].format->name);
    error_set(error, "unknown format '%s'; the formats are %s", name, text_string(&known));
    text_free(&known);
    return NULL;
}

static bool prepare(Trace *trace, Content content, Error *error) {
    if (content == CONTENT_ZIP) {
        trace->archive = archive_open(trace->stream, error);
        trace->stream = NULL;
        return trace->archive != NULL;
    }
    if (content == CONTENT_TEXT)
        trace->stream = stream_as_text(trace->stream, error);
    return trace->stream != NULL;
}

static bool recognise(Trace *trace, Content content) {
    for (const Entry *entry = entries; !trace->format && entry < entries + COUNT_OF(entries); entry++) {
        if (entry->content == content && entry->format->recognise(trace->stream))
            trace->format = entry->format;
    }
    return trace->format != NULL;
}

static bool recognise_archive(Trace *trace, Error *error) {
    for (size_t member = 0; member < COUNT_OF(entries->members); member++) {
        for (const Entry *entry = entries; entry < entries + COUNT_OF(entries); entry++) {
            if (entry->content == CONTENT_ZIP && archive_has(trace->archive, entry->members[member])) {
                trace->format = entry->format;
                return true;
            }
        }
    }
    if (archive_has(trace->archive, "xl/workbook.xml") || archive_has(trace->archive, "content.xml"))
        return FAIL(error, "%s: a spreadsheet is not read; save it as CSV", trace->name);
    return FAIL(error,
                "%s: this zip is no .sr, .dsl, .sal or .ila file: it has no member 'metadata', 'header', "
                "'meta.json' or 'waveform.csv'; if a capture is inside, unpack it",
                trace->name);
}

static bool recognise_text(Trace *trace, Error *error) {
    size_t size;
    if (!stream_peek(trace->stream, SIGNATURE_SIZE, error))
        return false;
    if (!vcd_format.recognise(trace->stream) &&
        !stream_peek_lines(trace->stream, TITLE_LINE_LIMIT, &size, error))
        return false;
    return recognise(trace, CONTENT_TEXT) || FAIL(error, "%s:1: " UNKNOWN_FORMAT_ADVICE, trace->name);
}

static bool recognise_content(Trace *trace, Error *error) {
    const Stream *stream = trace->stream;
    if (stream_starts_with(stream, "PK\3\4", 4) || stream_starts_with(stream, "PK\5\6", 4))
        return prepare(trace, CONTENT_ZIP, error) && recognise_archive(trace, error);
    for (size_t i = 0; i < COUNT_OF(refusals); i++) {
        const char *signature = refusals[i].signature;
        if (memcmp(stream->next + refusals[i].offset, signature, strlen(signature)) == 0)
            return FAIL(error, "%s: %s", trace->name, refusals[i].advice);
    }
    return recognise(trace, CONTENT_BINARY) ||
           (prepare(trace, CONTENT_TEXT, error) && recognise_text(trace, error));
}

bool format_choose(Trace *trace, const char *name, Error *error) {
    const Entry *entry = name ? entry_named(name, error) : NULL;
    if (name && !entry)
        return false;
    trace->stream = stream_unpack(trace->stream, entry && entry->content == CONTENT_RAW, error);
    if (!trace->stream || !stream_peek(trace->stream, entry ? 1 : SIGNATURE_SIZE, error))
        return false;
    if (stream_buffered(trace->stream) == 0)
        return FAIL(error, "%s: the input is empty", trace->name);
    if (!entry)
        return recognise_content(trace, error);
    trace->format = entry->format;
    return prepare(trace, entry->content, error);
}
