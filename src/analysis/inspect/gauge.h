/* A rule's measured range against its limits, as a bar, for any painter. */
#pragma once

#include "analysis/inspect/painter.h"

/* Whether a rule has a measured range and a limit to hold it against. */
bool gauge_exists(const RuleFinding *finding);

/* The legal range is shaded, with the measured range on top. */
void sketch_gauge(const Painter *painter, const RuleFinding *finding, Box box);
