/* A first pass over the rows, for what the header does not say. */
#pragma once

#include "pipeline/trace/csv/rows.h"
#include "pipeline/trace/grid.h"
#include "pipeline/trace/sampling.h"

#define CSV_PLACES 48 /* Powers of ten that a time's first digit is counted in, half of them below 1. */

typedef struct {
    unsigned excluded_forms;
    uint64_t values;
    uint64_t unknowns;
    uint64_t empty_cells;
    uint64_t words;  /* Cells that are no value at all. */
    size_t shortest; /* In digits. */
    size_t longest;
    bool leading_zero;
    bool prefixed;
    bool negative;
    bool points[2];      /* A decimal point, a decimal comma. */
    uint64_t largest[2]; /* Read as decimal and as hexadecimal. */
    bool may_be_grouped; /* Each cell with a mark is like 1,250, which may be over a thousand. */
    bool has_decimals;   /* A cell has a mark that cannot be one of thousands. */
} CsvColumnSurvey;

typedef struct {
    uint64_t rows;
    uint64_t idle_rows;     /* In which no level or bus changes. */
    uint64_t repeated_rows; /* In which no voltage does either. */
    int64_t first_time;
    int64_t last_time;
    uint64_t steps; /* From a row to the next of its window. */
    uint64_t leaps; /* Steps that are over twice the one before. */
    int64_t last_step;
    int64_t span; /* Their sum. */
    int64_t shortest_step;
    int64_t longest_step;
    bool has_fractions;
    struct {
        uint64_t count;
        int last_place; /* The finest. */
    } places[CSV_PLACES];
    GridEvidence evidence;
    CsvColumnSurvey columns[CSV_COLUMN_LIMIT];
} CsvSurvey;

/* What a spreadsheet that saves with this delimiter puts between thousands. */
static inline char csv_thousands_mark(const CsvLayout *layout) {
    return layout->delimiter == ';' ? '.' : ',';
}

/* Goes through all the rows that are left. */
bool csv_survey(CsvRows *rows, CsvSurvey *survey, Error *error);

void csv_survey_cell(CsvColumnSurvey *seen, CsvText cell);

/* Whether the undecided columns look like an analyser's: only 0 and 1. */
bool csv_only_levels(const CsvLayout *layout, const CsvSurvey *survey);

/* Leaves no column undecided, and warns of what it had to assume or leave out. */
bool csv_decide_columns(Trace *trace, CsvLayout *layout, const CsvSurvey *survey, Error *error);

/* How CsvRows.time becomes Change.time. */
typedef struct {
    bool counted; /* By `clock`; otherwise by `grid`. */
    SampleClock clock;
    Grid grid;
} CsvTiming;

/* Sets the time base of the trace's table, whose channels are all there. */
CsvTiming csv_choose_timing(Trace *trace, const TraceOptions *options, CsvLayout *layout, CsvSurvey *survey);
