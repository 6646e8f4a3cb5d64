/* Moves a trace into a checker. One thread reads and parses while another checks. */
#pragma once

#include "analysis/check/checker.h"
#include "pipeline/trace/trace.h"

typedef struct {
    void *context;
    /* Called after each batch, on the thread that checked it. Returning false, with the error set, ends the
     * run. May be NULL. */
    bool (*after_batch)(void *context, const TraceBatch *batch, Error *error);
    /* The trace's own flag (TraceOptions.stop), or NULL. It is set to wake the reader at an early end. */
    atomic_bool *stop;
    bool one_thread;
} PumpOptions;

bool pump_trace(Trace *trace, Checker *checker, const PumpOptions *options, Error *error);

/* What each way of pumping does with a batch. */
bool pump_batch(Checker *checker, const TraceBatch *batch, const PumpOptions *options, Error *error);
