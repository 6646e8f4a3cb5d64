/* The built-in panels that take a mode. */
#pragma once

#include "analysis/mode/given.h"

/* Adds a line with the name of each panel of the mode's size on which no rule fails with the default straps.
 * It is doubtful if one warns, the clock's edge is wrong, or there is no clock. The mode counts pixels. */
bool find_takers(const GivenMode *given, Text *sure, Text *doubtful, Error *error);
