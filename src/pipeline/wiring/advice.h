/* Telling the user what to add when the wiring is missing or ambiguous. */
#pragma once

#include "pipeline/wiring/wiring.h"

/* Adds "--signal ROLE=EXPR" as the next words of a command, with "none" for no width and NAME for NULL. */
void advise_flag(Text *text, const Wiring *wiring, Role role, const Bus *bus);

/* Sets the error, and returns false. */
bool advise_ambiguous(const Wiring *wiring, Role role, const Bus *rivals, size_t count, Error *error);

/* A simulation that lacks a video pin, and has signals that could be it, is an error. A capture often has
 * only some of the pins, so there it becomes one of the wiring's notes. A trace with no pin at all is an
 * error. */
bool advise_missing(Wiring *wiring, Error *error);
