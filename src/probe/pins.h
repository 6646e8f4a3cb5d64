/* Which bits are the clock, the syncs and DE: as given, as their names suggest, or as they behave. */
#pragma once

#include "probe/activity.h"
#include "wiring/request.h"
#include "wiring/role.h"

/* Indexed by Control, and then the clock. */
#define FOUND_CLOCK CONTROL_COUNT
#define FOUND_COUNT (CONTROL_COUNT + 1)

typedef enum { FOUND_NOT, FOUND_GIVEN, FOUND_BY_NAME, FOUND_BY_BEHAVIOUR } FoundBy;

typedef struct {
    BitActivity *bit; /* NULL if it was not found. */
    FoundBy by;
    bool inverted; /* By the user's expression. */
} FoundPin;

extern const char *const found_pin_names[];

/* Before the trace is read: takes the pins that the user gave. */
bool pins_take_given(FoundPin pins[FOUND_COUNT], Activity *activity, const WiringRequest *request,
                     Error *error);

/* Before the trace is read: takes the others from a wiring by name. */
void pins_take_named(FoundPin pins[FOUND_COUNT], Activity *activity, const Bus *wires);

/* After it is read: drops the named pins that never move, and finds the missing ones by what they do. */
void pins_find_by_behaviour(FoundPin pins[FOUND_COUNT], const Activity *activity);

/* The clocks in a stretch of `timer`, or NaN if they are not steady. */
double pins_clocks_in(const FoundPin pins[FOUND_COUNT], const Activity *activity, const BitActivity *timer,
                      Stretch stretch);

/* Whether the bit's short phase, which for a sync is its pulse, is the low one. */
static inline bool pulse_is_low(const BitActivity *bit) {
    return bit->last_phase[0] < bit->last_phase[1];
}
