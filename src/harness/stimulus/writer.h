/* Writes a generated trace to a file or a pipe, batch by batch. */
#pragma once

#include "base/file.h"
#include "harness/stimulus/plan.h"
#include "pipeline/trace/trace.h"

typedef struct {
    const Plan *plan;
    const SignalTable *table;
    double sample_rate_hz; /* For a format of samples. */
    OutputFile *output;
} WriterTarget;

/* One of these ends each format's source file. */
typedef struct {
    const char *name;
    const char *extensions; /* Each between spaces. */
    bool takes_words;       /* Otherwise it takes changes. */
    bool is_sampled;
    /* Writes any header and sets `*state`, which `close` gets even if this fails. */
    bool (*open)(const WriterTarget *target, void **state, Error *error);
    /* The last batch completes the file. */
    bool (*write)(const WriterTarget *target, void *state, const TraceBatch *batch, Error *error);
    void (*close)(void *state);
} WriterFormat;

extern const WriterFormat vcd_writer;
extern const WriterFormat raw_writer;
extern const WriterFormat readmemh_writer;
extern const WriterFormat sigrok_writer;

/* The format of this name or, for NULL, the one that the path's extension shows. Standard output is VCD. */
const WriterFormat *writer_choose(const char *name, const char *path, Error *error);

/* Plans a request for this format. `*sample_rate_hz` is the user's or 0, and gets the rate to write at. */
bool writer_plan(Plan *plan, const WriterFormat *format, const StimulusRequest *request,
                 double *sample_rate_hz, Error *error);

typedef struct {
    void *context;
    /* Returning false, with the error set, abandons the file. May be NULL. */
    bool (*after_batch)(void *context, const TraceBatch *batch, Error *error);
} WriterWatcher;

/* The file takes its name only once it is whole. */
bool writer_run(const WriterFormat *format, const Plan *plan, double sample_rate_hz, const char *path,
                WriterWatcher watcher, Error *error);
