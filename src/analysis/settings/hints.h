/* Hints for a mode that comes with no trace. Where there are settings, which may be NULL, they use their
 * names. */
#pragma once

#include "analysis/diagnose/hint.h"
#include "analysis/settings/dialect.h"

/* What the clock must be multiplied by if it seems to be in the wrong unit, and otherwise 1. */
double clock_unit_factor(const Mode *mode);

/* `clock-unit` and `stated-refresh`, which need no panel. */
void hint_clock(const Mode *mode, const Settings *settings, Hints *hints);

/* `clock-edge`, `sync-polarity`, `mapping` and `link-count`. */
void hint_signal(const Panel *panel, const GivenMode *given, const Settings *settings, Hints *hints);

/* The mapping that the source must send instead, or NULL. */
const Mapping *mapping_to_send(const Panel *panel, const StatedBus *bus);
