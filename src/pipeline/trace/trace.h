/* The first stage: a file in any format becomes a table of signals and batches of their changes. */
#pragma once

#include "base/text.h"
#include "pipeline/trace/batch.h"
#include "pipeline/trace/signals.h"
#include "pipeline/trace/stream.h"

typedef struct Trace Trace;
typedef struct Archive Archive;

typedef struct {
    const char *format;      /* NULL tells it by content. */
    double sample_rate_hz;   /* 0 if the user gave none. */
    unsigned lane_count;     /* Of raw-lvds: a row has one word for each four lanes. 0 means 4. */
    const atomic_bool *stop; /* Setting it ends the trace early. May be NULL. */
} TraceOptions;

/* One of these ends each format's source file. */
typedef struct {
    const char *name;
    /* Judges by the stream's buffered first bytes. NULL for a format that must be asked for. */
    bool (*recognise)(const Stream *stream);
    /* Fills the signal table and sets `trace->state`, which `close` gets even if this fails. */
    bool (*open)(Trace *trace, const TraceOptions *options, Error *error);
    /* Adds to an empty batch. It returns what it has rather than wait for a live stream. */
    bool (*read)(Trace *trace, TraceBatch *batch, Error *error);
    void (*close)(void *state);
} TraceFormat;

struct Trace {
    char *name;
    SignalTable table;
    Text warnings; /* One a line. Complete after the last batch. */
    const TraceFormat *format;
    Stream *stream;   /* NULL where the trace is not one file. */
    Archive *archive; /* Of a format that is a zip. */
    void *state;
    const atomic_bool *stop;
    int64_t latest_time;
};

/* "-" is standard input. A folder is read as a Saleae binary export. */
Trace *trace_open(const char *path, const TraceOptions *options, Error *error);

#define TRACE_INPUT_LIMIT 64

typedef struct {
    const char *path;
    int64_t offset_ps; /* Added to every time of this file. */
} TraceInput;

/* Opens several files as one capture, in which Channel.source is the index of the input. See CHANNEL_ENDED.
 * One input with no offset is the same as trace_open. */
Trace *trace_open_all(const TraceInput *inputs, size_t count, const TraceOptions *options, Error *error);

/* Takes over the stream, also when it fails. */
Trace *trace_open_stream(Stream *stream, const TraceOptions *options, Error *error);

/* Refills the batch. Call it until the batch is the last; a batch before that may be empty. */
bool trace_read(Trace *trace, TraceBatch *batch, Error *error);

void trace_close(Trace *trace);
