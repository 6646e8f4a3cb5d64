/* Building the wiring request that a user would type. */
#pragma once

#include "pipeline/wiring/bus.h"
#include "pipeline/wiring/request.h"

/* A bus of no width is "none". */
bool request_add_bus(WiringRequest *request, const char *role, const Bus *bus, const SignalTable *table,
                     Error *error);

bool request_copy_signals(WiringRequest *request, const WiringRequest *from, Error *error);
