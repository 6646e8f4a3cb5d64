/* All the panels of a simulator's process, and its exit code. Unlike the library, this is global, prints and
 * exits: no simulator has a portable way to end with a chosen code, and GHDL has no hook at the end at all.
 */
#pragma once

#include "hdl/session.h"

/* Returns the panel's number. If it cannot be opened, the process exits. */
int simulation_open(const SessionParameters *parameters);

/* Returns true, once, when the simulation should finish. */
bool simulation_change(int number, int64_t time_ps, const Pins *pins);

/* A panel that is not finished when the process exits is finished then, at the time of its last change. */
void simulation_finish(int number, int64_t end_ps);

/* NULL once it is finished. */
Session *simulation_session(int number);
