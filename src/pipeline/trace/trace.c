#include "pipeline/trace/trace.h"

#include "pipeline/trace/formats.h"
#include "pipeline/trace/input/archive.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

/* `stream` is NULL for a folder. */
static Trace *open_named(const char *name, Stream *stream, const TraceOptions *options, Error *error) {
    Trace *trace = allocate(1, sizeof *trace, error);
    if (!trace) {
        stream_close(stream);
        return NULL;
    }
    trace->stream = stream;
    trace->stop = options->stop;
    trace->format = stream ? NULL : &saleae_binary_format;
    trace->name = string_copy(name, error);
    const bool chosen = trace->name && (!stream || format_choose(trace, options->format, error));
    if (chosen && trace->format->open(trace, options, error))
        return trace;
    trace_close(trace);
    return NULL;
}

Trace *trace_open(const char *path, const TraceOptions *options, Error *error) {
    struct stat status;
    if (strcmp(path, "-") != 0 && stat(path, &status) == 0 && S_ISDIR(status.st_mode))
        return open_named(path, NULL, options, error);
    Stream *stream = stream_open(path, options->stop, error);
    return stream ? trace_open_stream(stream, options, error) : NULL;
}

Trace *trace_open_stream(Stream *stream, const TraceOptions *options, Error *error) {
    return open_named(stream->name, stream, options, error);
}

/* A stream ends by itself when it is told to stop, but the members of an archive do not. */
static void end_if_stopped(Trace *trace, TraceBatch *batch) {
    if (batch->change_count > 0)
        trace->latest_time = batch->changes[batch->change_count - 1].time;
    if (trace->archive && !batch->last && trace->stop && atomic_load(trace->stop)) {
        batch->last = true;
        batch->end_time = trace->latest_time;
    }
}

bool trace_read(Trace *trace, TraceBatch *batch, Error *error) {
    *batch = (TraceBatch){.changes = batch->changes};
    if (!trace->format->read(trace, batch, error))
        return false;
    end_if_stopped(trace, batch);
    if (trace->stream && batch->done_bytes == 0) {
        batch->done_bytes = stream_origin(trace->stream)->read_bytes;
        batch->total_bytes = stream_origin(trace->stream)->total_bytes;
    }
    return text_ok(&trace->warnings, error);
}

void trace_close(Trace *trace) {
    if (!trace)
        return;
    if (trace->format && trace->state)
        trace->format->close(trace->state);
    stream_close(trace->stream);
    archive_close(trace->archive);
    signals_free(&trace->table);
    text_free(&trace->warnings);
    free(trace->name);
    free(trace);
}
