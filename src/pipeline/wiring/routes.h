/* The wiring, compiled into moves of whole groups of bits from a channel to a pin word. */
#pragma once

#include "pipeline/wiring/comparator.h"
#include "pipeline/wiring/wiring.h"

#define ROUTE_LIMIT (PIN_WORDS * 32)

typedef struct {
    uint32_t channel;
    uint32_t mask; /* In the pin word. */
    uint32_t invert;
    uint32_t channel_mask; /* Of it and the rest of its channel together. */
    uint8_t rotation;      /* To the left. */
    uint8_t word;
    bool last;            /* Of its channel. */
    bool only_first_word; /* It and the rest of its channel move logic bits into word 0. */
    bool analog;          /* Then `rotation` is the number of the analog input. */
} Route;

typedef struct {
    Route items[ROUTE_LIMIT]; /* Those of one channel are neighbours. */
    size_t count;
    PinState initial; /* Constants have their level; what the trace drives is x. */
} Routes;

/* Also adds the analog inputs to `comparators`. */
void routes_compile(Routes *routes, Comparators *comparators, const Wiring *wiring);
