/* The headings that people and instruments put over a column of times. */
#pragma once

#include "pipeline/trace/csv/tokenizer.h"

typedef enum {
    NAMES_NO_TIME,
    NAMES_TIME_UNIT, /* A unit under a name that is not known, as in "Zeitpunkt (ms)". */
    NAMES_TIME,
    NAMES_TIME_AND_UNIT,
} CsvTimeNaming;

typedef struct {
    CsvTimeNaming naming; /* Of several columns, the highest is the time. */
    double tick_ps;       /* 0 if no unit is stated. */
    bool has_other_unit;  /* As in "Time (min)". */
    bool names_interval;  /* As "duration" does. */
} CsvTimeHeading;

/* `unit_below` is the column's cell in a row of units, or empty. A short name such as "t" or "ms" counts only
 * in the first column. */
CsvTimeHeading csv_time_heading(CsvText name, CsvText unit_below, bool is_first);
