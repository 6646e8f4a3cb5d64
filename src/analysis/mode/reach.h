/* Keeps advice within the clocks that a source can make. */
#pragma once

#include "analysis/mode/mode.h"
#include "pipeline/verdict/policy.h"

/* A copy of the panel whose legal modes have no faster clock than this, which may be infinite. Waived rules
 * are given up only if it would have none otherwise. It lives on the panel's strings; free it with free. */
Panel *panel_within_reach(const Panel *panel, const Policy *policy, double max_clock_hz, Error *error);
