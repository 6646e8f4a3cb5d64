/* The `nearest-mode` hint. */
#pragma once

#include "analysis/diagnose/hint.h"
#include "analysis/mode/mode.h"

/* For a mode that is given in full. */
void hint_nearest_mode(const Panel *panel, const Mode *mode, const Mode *nearest, Hints *hints);
