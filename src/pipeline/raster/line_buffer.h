/* A copy of up to one row of cycles, kept until it is known whether the panel displays them. */
#pragma once

#include "pipeline/link/timing.h"

typedef struct {
    uint32_t words[WORD_LIMIT][PANEL_SIDE_LIMIT];
    uint32_t unknown[WORD_LIMIT][PANEL_SIDE_LIMIT];
    int64_t time_ps[PANEL_SIDE_LIMIT];
    int32_t setup_ps[PANEL_SIDE_LIMIT];
    int32_t hold_ps[PANEL_SIDE_LIMIT];
    CycleBatch batch;
    Place place;
} LineBuffer;

/* Adds the run. Setting the batch's count to 0 empties the line buffer. */
void line_buffer_add(LineBuffer *line_buffer, const Run *run, unsigned word_count);
