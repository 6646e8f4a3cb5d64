/* Saying what the wiring assumed, and what it left out that the user may have meant to be judged. */
#pragma once

#include "pipeline/wiring/wiring.h"

/* Adds to the wiring's notes. */
bool note_choices(Wiring *wiring, Error *error);
