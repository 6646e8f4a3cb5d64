/* For a panel with no datasheet: takes its size and the figures of its rules from the trace's first frame. */
#pragma once

#include "analysis/scout/survey.h"
#include "pipeline/wiring/wiring.h"

/* The panel is the wiring's, with its timing mode and its polarities selected. */
bool first_frame_learn(Panel *panel, const Wiring *wiring, const Survey *survey, Error *error);
