/* The stages joined up: batches of a trace go in, and a result comes out. Feeding it allocates nothing. */
#pragma once

#include "analysis/check/expectation.h"
#include "analysis/check/result.h"
#include "pipeline/raster/raster.h"
#include "pipeline/trace/batch.h"
#include "pipeline/verdict/judge.h"

typedef struct {
    const Panel *panel;
    const WiringRequest *wiring;
    Policy policy;
    double clock_hz;       /* For input with no time base; 0 if the user gave none. */
    const Image *expected; /* Of the panel's size, or NULL. The panel needs the rule PICTURE_EXPECTED. */
    unsigned tolerance;
    bool mode_is_given; /* The pins then have no say in the timing mode. */
    RasterListener raster_listener;
    JudgeListener judge_listener;
} CheckOptions;

typedef struct Checker Checker;

/* The panel, the picture, the table and the name must outlive the checker. Marks the table's channels that it
 * wants. */
Checker *checker_create(const CheckOptions *options, SignalTable *table, const char *trace_name,
                        Error *error);
void checker_free(Checker *checker);

/* The last batch finishes the check. The listeners are called from here. */
void checker_feed(Checker *checker, const TraceBatch *batch);

/* The result so far, or the final one, with its hints, after the last batch. `warnings` are the trace's, or
 * NULL. */
bool checker_result(Checker *checker, const Text *warnings, Result *result, Error *error);

const Wiring *checker_wiring(const Checker *checker);

/* The frame that is arriving, or the last that did: see raster_frame. */
const Frame *checker_frame(const Checker *checker);
