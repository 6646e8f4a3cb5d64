/* Columns of text for a terminal. */
#pragma once

#include "base/text.h"

#define TABLE_COLUMN_LIMIT 8

/* Start with the column count, and the rest zero. */
typedef struct {
    size_t column_count;
    size_t widest_aligned; /* A wider cell does not widen its column. 0 for no such limit. */
    Text *cells;
    size_t cell_count;
    size_t capacity;
    Text overflow; /* Takes a cell that there is no memory for. */
} Table;

/* The next cell, from left to right, to add printable text to. Valid until the next call. */
Text *table_cell(Table *table);

/* Adds the rows to `text`, and frees the table. */
void table_finish(Table *table, Text *text);
