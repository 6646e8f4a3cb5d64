/* The value that most of a stream has, in constant memory (the Boyer-Moore majority vote). */
#pragma once

#include "base/common.h"

/* Start with {0}. */
typedef struct {
    double value;
    uint64_t lead; /* At least this many more had it than did not. */
    uint64_t count;
} Vote;

static inline void vote_cast(Vote *vote, double value) {
    if (vote->lead == 0)
        vote->value = value;
    vote->lead = vote->value == value ? vote->lead + 1 : vote->lead - 1;
    vote->count++;
}
