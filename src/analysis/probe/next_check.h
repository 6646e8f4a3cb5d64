/* The `vpanel check` to run after a probe. */
#pragma once

#include "analysis/probe/probe.h"

/* `next` starts as {0}. The probe has its mode and its fits. */
bool next_check_choose(NextCheck *next, const Probe *probe, Error *error);
