/* Decides whether a sampled clock is the real one or may be an alias of a faster one. */
#pragma once

#include "pipeline/link/clock.h"

/* The decision is made on this many pin states, from the clock's first edge on. */
#define ALIAS_WINDOW 4096

typedef struct {
    const Panel *panel;
    double resolution_ps;
    bool serial;
    bool gated; /* The clock is a faster one, with an enable. */
} Sampling;

/* The lowest sample rate that resolves every legal clock with no lost pulse. */
double alias_safe_rate_hz(const Sampling *sampling);

/* Whether no clock at all could be resolved at this rate. */
bool alias_is_certain(const Sampling *sampling);

/* Whether the clock in these states is resolved. If it is but a pulse could still be missed later,
 * narrows the periods that `clock` accepts. */
bool alias_resolve(const Sampling *sampling, const PinState *states, size_t count, Clock *clock);
