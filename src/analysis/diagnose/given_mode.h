/* Hints for a mode that comes with no trace. */
#pragma once

#include "analysis/diagnose/hint.h"
#include "analysis/mode/given.h"

void diagnose_given_mode(const Panel *panel, const Mode *mode, const Polarities *polarities,
                         const Findings *findings, Hints *hints);
