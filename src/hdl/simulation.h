/* All the panels of a simulator's process, and its exit code. Unlike the library, this is global, prints and
 * exits: no simulator has a portable way to end with a chosen code, and GHDL has no hook at the end. */
#pragma once

#include "hdl/session.h"

/* If the panel cannot be opened, the process exits. */
Session *simulation_open(const SessionParameters *parameters);

/* Prints the session's news. Returns true, once, when the simulation should finish. */
bool simulation_poll(Session *session);

/* Frees the session. One that is still open when the process exits is finished then, at its last change. */
void simulation_finish(Session *session, uint64_t end_ticks);

/* For a simulator that cannot hold a pointer. */
int simulation_number(const Session *session);
Session *simulation_session(int number);
