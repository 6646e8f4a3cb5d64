/* Holds the mode that a probe found against a panel's rules. */
#pragma once

#include "analysis/probe/probe.h"

/* Gives the probe the built-in panels that could be compared with it, each in its best timing mode. */
bool fit_catalogue(Probe *probe, Error *error);
