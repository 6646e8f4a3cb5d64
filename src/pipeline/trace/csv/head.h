/* What comes before a table's rows: any title or settings, the header, and perhaps a row of units. */
#pragma once

#include "pipeline/trace/csv/tokenizer.h"

#define CSV_COLUMN_LIMIT 4096
#define CSV_START_LINES 8192 /* Hold the head, and enough rows for the grid. */

typedef struct {
    CsvText fields[CSV_COLUMN_LIMIT + 2];
    size_t count; /* Without the empty ones at the end. The fields after them are empty too. */
    uint64_t line;
} CsvHeadRow;

/* It points into the stream's buffer. */
typedef struct {
    const char *file;
    CsvText start; /* As much of the file as was looked at. */
    CsvText above; /* All that is above the first row. */
    char delimiter;
    CsvHeadRow names;
    CsvHeadRow units;
    CsvHeadRow first_row;
} CsvHead;

/* `view` is a stream that is buffered to its end. `head` starts zeroed. */
bool csv_read_head(Stream view, CsvHead *head, Error *error);

/* The frequency after `key`, as in "; Samplerate: 24 MHz", or 0 if the key is not there. */
bool csv_head_rate(const CsvHead *head, const char *key, double *rate_hz, Error *error);
