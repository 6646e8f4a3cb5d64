/* Fills the picture's rows one after another, for as long as DE is active. */
#pragma once

#include "pipeline/raster/placement.h"

typedef struct {
    int64_t count;   /* Rows begun in this frame, surplus ones too. */
    unsigned column; /* The next one of the present row. */
    bool filling;
} Rows;

static inline int32_t row_number(int64_t row) {
    return (int32_t)MIN(row, INT32_MAX);
}

void rows_begin(Rows *rows, Glass *glass, const Mark *de_start);

/* Displays the cycles that fit in the present row. Surplus cycles and rows are dropped. */
Placed rows_place(Rows *rows, Glass *glass, const Run *run);

/* Whether the picture's last row has all its pixels. */
bool rows_are_full(const Rows *rows, const Panel *panel);
