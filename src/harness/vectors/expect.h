/* Holds a check's result against a case's "expect", but for its pictures. */
#pragma once

#include "analysis/check/result.h"
#include "harness/vectors/pictures.h"

/* Refuses unknown keys, and an expectation of nothing unless an update is to fill it in. */
bool expect_check_keys(JsonNode expect, bool updating);

/* Adds a mismatch to the outcome for each expectation that does not hold. It fails on a broken one. */
bool expect_compare(JsonNode expect, const Result *result, const Pictures *pictures, Outcome *outcome);
