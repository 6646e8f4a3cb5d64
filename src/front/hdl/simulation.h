/* All the panels of a simulator's process, and its exit code. Unlike the library, this is global, prints and
 * exits: no simulator has a portable way to end with a chosen code, and GHDL has no hook at the end. */
#pragma once

#include "front/hdl/session.h"

/* If the panel cannot be opened, the process exits. */
Session *simulation_open(const SessionParameters *parameters);

/* Prints the session's news. Returns true, once, when the simulation should finish. */
bool simulation_poll(Session *session);

/* Whether the simulation goes on, though it was told to finish as this session wished. */
bool simulation_is_overrun(const Session *session);

/* Takes the place of polling then: it reports at once. Returns true when it is time to finish by force. */
bool simulation_overrun(Session *session, uint64_t ticks);

/* Reports, and frees the session. One that is still open when the process exits is finished then. */
void simulation_finish(Session *session, uint64_t end_ticks);

/* For a simulator that cannot hold a pointer. */
int simulation_number(const Session *session);
Session *simulation_session(int number);
