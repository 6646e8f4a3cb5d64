/* The `nearest-mode` hint. */
#pragma once

#include "analysis/diagnose/hint.h"
#include "analysis/mode/mode.h"

/* For a mode that is given in full. Adds nothing if the panel has no legal mode. */
void hint_nearest_mode(const Panel *panel, const Mode *mode, Hints *hints);
