/* Names the likely causes of what a check found. docs/hints.md says when each hint is given. */
#pragma once

#include "analysis/diagnose/hint.h"
#include "analysis/diagnose/sample.h"
#include "base/image.h"
#include "pipeline/verdict/findings.h"
#include "pipeline/wiring/wiring.h"

typedef struct {
    const Wiring *wiring;
    const Sample *sample;
    const Findings *findings; /* Of the whole trace. */
    const Image *expected;    /* Or NULL. */
    unsigned tolerance;
} Evidence;

/* `items` has room for HINT_LIMIT. */
bool diagnose(const Evidence *evidence, Hint *items, size_t *count, Error *error);
