/* Turns a rule that is to be broken into a value just past its limit. */
#pragma once

#include "harness/stimulus/request.h"
#include "harness/stimulus/timing.h"

/* Adds the request's fault as its last goal, and changes the straps or a pin's voltage if the fault needs
 * that. It fails, with the reason, for a limit that no signal can pass. */
bool fault_add_goal(StimulusRequest *request, const Timing *usual, Error *error);
