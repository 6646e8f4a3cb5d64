/* Moves a trace into a checker. One thread reads and parses while the caller's checks. */
#pragma once

#include "check/checker.h"
#include "trace/trace.h"

typedef struct {
    void *context;
    /* Called after each batch, on the caller's thread. Returning false, with the error set, ends the run. May
     * be NULL. */
    bool (*after_batch)(void *context, const TraceBatch *batch, Error *error);
    /* The trace's own flag (TraceOptions.stop), or NULL. It is set to wake the reader if the run ends early.
     */
    atomic_bool *stop;
    bool one_thread;
} PumpOptions;

bool pump_trace(Trace *trace, Checker *checker, const PumpOptions *options, Error *error);
