/* Wiring by name the pins that the user has not named. */
#pragma once

#include "pipeline/wiring/wiring.h"

/* Fails where two signals are equally good for a pin. */
bool wire_by_name(Wiring *wiring, Error *error);
