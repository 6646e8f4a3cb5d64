/* Wiring the pins that the user has named. */
#pragma once

#include "pipeline/wiring/wiring.h"

bool wire_given(Wiring *wiring, const Assignments *signals, Error *error);
