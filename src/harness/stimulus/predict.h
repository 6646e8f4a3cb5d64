/* What a check will find in a stimulus, worked out from its plan and not from its signals. */
#pragma once

#include "harness/stimulus/plan.h"

#define PLAN_MEASUREMENT_LIMIT (2 * TIMING_MEASUREMENT_LIMIT)

/* The values that the usual and the odd timing give a quantity of the video. Returns how many there are. */
size_t predict_video(const Plan *plan, Quantity quantity, Measurement *measurements);

/* Whether the rule will fail or warn. */
bool predict_broken(const Plan *plan, const Rule *rule);

/* Adds a line on the fault, if there is one, and a line on the other rules that break, if any do. */
void predict_describe(Text *text, const Plan *plan);
