/* Which bits are the clock, the syncs and DE: as given, as their names suggest, or as they behave. */
#pragma once

#include "analysis/probe/pulses.h"
#include "pipeline/wiring/request.h"
#include "pipeline/wiring/role.h"

/* Indexed by Control, and then the clock. */
#define FOUND_CLOCK CONTROL_COUNT
#define FOUND_COUNT (CONTROL_COUNT + 1)

typedef enum { FOUND_NOT, FOUND_GIVEN, FOUND_BY_NAME, FOUND_BY_BEHAVIOUR } FoundBy;

typedef struct {
    BitActivity *bit; /* NULL if it was not found. */
    FoundBy by;
    bool inverted;    /* By the user's expression. */
    bool active_high; /* Of a control: the level of its bit, whatever that expression. */
} FoundPin;

extern const char *const found_pin_names[];

/* Before the trace is read: takes the pins that the user gave. */
bool pins_take_given(FoundPin pins[FOUND_COUNT], Activity *activity, const WiringRequest *request,
                     Error *error);

/* Before the trace is read: takes the others from a wiring by name, and marks its colours. */
void pins_take_named(FoundPin pins[FOUND_COUNT], Activity *activity, const Bus *wires);

/* After it is read and its pulses are measured: drops the named pins that never move, finds the missing ones
 * by what they do, and tells their polarities. */
void pins_find_by_behaviour(FoundPin pins[FOUND_COUNT], const Activity *activity);

/* The clocks in a stretch of `timer`, or NaN if they are not steady. */
double pins_clocks_in(const FoundPin pins[FOUND_COUNT], const Activity *activity, const BitActivity *timer,
                      Stretch stretch);

/* What pulses once a line. Its bit may be NULL. */
static inline const FoundPin *line_marker(const FoundPin pins[FOUND_COUNT]) {
    return &pins[pins[HSYNC].bit ? HSYNC : DE];
}

/* A control's pulse, and its period from start to start. */
static inline Stretch pin_pulse(const FoundPin *pin) {
    return pin->active_high ? WHILE_HIGH : WHILE_LOW;
}

static inline Stretch pin_period(const FoundPin *pin) {
    return pin->active_high ? RISE_TO_RISE : FALL_TO_FALL;
}

static inline double pin_usual(const FoundPin *pin, Stretch stretch) {
    return pin->bit ? pin->bit->usual[stretch] : NAN;
}
