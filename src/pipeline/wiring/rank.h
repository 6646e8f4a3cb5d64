/* How well a signal's name and place suit a pin. */
#pragma once

#include "pipeline/wiring/candidates.h"

#define UNFIT (-1)

typedef struct {
    const Wiring *wiring;
    const Candidate *home;          /* One of the video pins: the others are expected beside it. */
    const Candidate *enabled_clock; /* The wired clock. ROLE_CE needs both it and `home`. */
} Surroundings;

/* UNFIT, or a number whose higher bits hold the weightier reasons. The highest rank wins. */
int64_t rank_candidate(const Surroundings *around, const Candidate *candidate, Role role);

/* Whether its name says that it is the panel's clock. A bare `clk` is as often the board's oscillator. */
bool clock_is_named_for_panel(const Surroundings *around, const Candidate *clock);
