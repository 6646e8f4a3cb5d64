/* The times that a field can hold. */
#pragma once

#include "pipeline/trace/csv/tokenizer.h"

typedef enum {
    STAMP_INTEGER, /* It has no point and no exponent. */
    STAMP_DECIMAL,
    STAMP_WITH_UNIT, /* "4 ms" */
    STAMP_CLOCK,     /* "12:00:00.004", in seconds. */
    STAMP_DATE,      /* ISO 8601, in seconds. */
} CsvStampForm;

/* A time in its column's unit, in two parts so that a date keeps its nanoseconds. */
typedef struct {
    int64_t whole;
    double fraction;
    int first_place; /* The powers of ten of its first and last digits. */
    int last_place;
    CsvStampForm form;
} CsvStamp;

#define SECONDS_PER_DAY 86400

/* False if the field is no time. One with a unit of its own is converted to ticks of `tick_ps`. */
bool csv_parse_stamp(CsvText field, double tick_ps, CsvStamp *stamp);
