/* Turns a trace's changes into pin states. All changes of one timestamp make one state. */
#pragma once

#include "pipeline/trace/batch.h"
#include "pipeline/wiring/pins.h"
#include "pipeline/wiring/wiring.h"

typedef struct Router Router;

Router *router_create(const Wiring *wiring, PinSink sink, Error *error);
void router_free(Router *router);

/* The state of the last timestamp is held back until a later one, or the finish. */
void router_feed(Router *router, const Change *changes, size_t count);
void router_finish(Router *router);

/* For a raw stream that does not have the pins in their own places. */
void router_feed_rows(Router *router, const uint32_t *words, size_t row_count, int64_t first_row);

/* Whether a raw stream's words can stand for the video words as they are. */
bool router_is_straight(const Router *router);

/* The pins as they are now. */
const PinState *router_state(const Router *router);

const AnalogInput *router_analog_inputs(const Router *router, size_t *count);
