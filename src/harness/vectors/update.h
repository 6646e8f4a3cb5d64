/* Rewrites expectations to what is seen. */
#pragma once

#include "harness/vectors/runner.h"

/* Runs the suite, and only then changes files, each in one step. Adds each change to `changes`, in lines,
 * also those made before a failure. The suite is out of date afterwards. `progress` gets every outcome. */
bool update_suite(const Suite *suite, const RunOptions *options, OutcomeListener progress, Text *changes,
                  Error *error);
