/* The video of a plan, line by line, as the words that carry each cycle. A line starts where its panel starts
 * one. Blank lines come before the first frame, and one line of a further frame ends the last. */
#pragma once

#include "harness/stimulus/plan.h"

typedef struct {
    const uint32_t *words; /* Link.word_count for each cycle. They last until the next line is asked for. */
    int count;
    const Timing *timing;
    int marked_clock;             /* Carries a pixel, and is the odd cycle or the x if the timing has one. */
    uint32_t unknown[WORD_LIMIT]; /* At that clock. */
} Line;

typedef struct Lines Lines;

/* The plan must outlive it. With the power sequence the frames never end. */
Lines *lines_create(const Plan *plan, Error *error);
void lines_free(Lines *lines);

/* False after the last. */
bool lines_next(Lines *lines, Line *line);

/* The picture that the glass shows of a frame with no fault, with the straps' scan direction. */
bool lines_picture(const Plan *plan, Image *image, Error *error);
