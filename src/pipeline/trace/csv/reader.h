/* The column reader that every dialect shares: rows become changes. */
#pragma once

#include "pipeline/trace/csv/survey.h"

#define CSV_CHANNEL_LIMIT (BATCH_CHANGES / 2)

typedef struct {
    CsvLayout layout;
    CsvRows rows;
    CsvTiming timing;

    Change values[CSV_CHANNEL_LIMIT]; /* For each channel, as the present row has it. */
    Change sent[CSV_CHANNEL_LIMIT];
    bool started;   /* A row has been recorded. */
    bool recording; /* The row before was. */
    bool repeated;  /* The last row changed nothing. */
    int64_t first_row;
    uint64_t lost_rows; /* Since the last that was recorded. */
    bool told_of_loss;
    int64_t end_time;
} CsvReader;

bool csv_read(Trace *trace, TraceBatch *batch, Error *error);
