/* Notices SIGTERM and SIGHUP in a simulator that takes them as a call to finish, and then exits with 0. */
#pragma once

#include <stdbool.h>

/* Puts a handler in front of the simulator's own. A signal that kills, or is ignored, is left as it is. */
void cancel_catch_signals(void);

bool cancel_has_come(void);
