#include "trace/trace.h"

#include "trace/formats.h"

#include <stdlib.h>

Trace *trace_open(const char *path, const TraceOptions *options, Error *error) {
    Stream *stream = stream_open(path, options->stop, error);
    return stream ? trace_open_stream(stream, options, error) : NULL;
}

Trace *trace_open_stream(Stream *stream, const TraceOptions *options, Error *error) {
    Trace *trace = allocate(1, sizeof *trace, error);
    if (!trace) {
        stream_close(stream);
        return NULL;
    }
    trace->stream = stream;
    trace->name = string_copy(stream->name, error);
    trace->format = trace->name ? format_choose(stream, options->format, error) : NULL;
    if (trace->format && trace->format->open(trace, options, error))
        return trace;
    trace_close(trace);
    return NULL;
}

bool trace_read(Trace *trace, TraceBatch *batch, Error *error) {
    *batch = (TraceBatch){.changes = batch->changes};
    if (!trace->format->read(trace, batch, error))
        return false;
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
    signals_free(&trace->table);
    text_free(&trace->warnings);
    free(trace->name);
    free(trace);
}
