/* A table's rows and their times, for the survey and for the reader. */
#pragma once

#include "pipeline/trace/csv/cell.h"
#include "pipeline/trace/csv/layout.h"
#include "pipeline/trace/csv/stamp.h"

typedef struct {
    const CsvLayout *layout;
    CsvLines lines;
    CsvText fields[CSV_COLUMN_LIMIT + 2];
    bool ended;
    bool cut; /* It ended at a last line that is incomplete. */

    uint64_t count; /* With the present one. */
    CsvStamp stamp;
    int64_t base;   /* Taken off every stamp: the first one, if that is a date or a sample number. */
    int64_t time;   /* Picoseconds for CSV_TIME_STAMPS; otherwise samples since the first row. */
    unsigned forms; /* A bit for each CsvStampForm that a stamp other than 0 has had. */

    bool starts_window; /* Nothing was recorded between the row before and this one. */
    double window_place;
} CsvRows;

/* `stream` is at the start of the file. */
void csv_rows_begin(CsvRows *rows, const CsvLayout *layout, Stream *stream);

/* Moves to the next row, with a field for each column, or sets `ended`. */
bool csv_next_row(CsvRows *rows, Error *error);

/* For a field that cannot be read: fails with the place and the cause, or, in a last line that may be
 * incomplete, ends the rows. */
bool csv_reject(CsvRows *rows, size_t column, const char *cause, Error *error);
