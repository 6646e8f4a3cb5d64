/* What each column of a table means. The header gives a first idea, the dialect corrects it, and a survey of
 * the rows settles the rest. */
#pragma once

#include "pipeline/trace/csv/head.h"

#define CSV_NO_COLUMN SIZE_MAX

typedef enum { COLUMN_SKIPPED, COLUMN_UNDECIDED, COLUMN_BITS, COLUMN_VOLTS } CsvColumnKind;

typedef struct {
    char *name;
    CsvColumnKind kind;
    uint32_t width; /* 0 until it is known. */
    unsigned radix;
    double volts_per_unit;
    bool may_be_supply; /* By its name, so that small whole numbers are volts. */
    bool is_other_time; /* Skipped, because another column is the time. */
    bool is_pod;        /* Its bits are also the signals D0, D1 and so on, from `first_probe`. */
    unsigned first_probe;
    uint32_t channel;
    uint32_t first_bit;
} CsvColumn;

typedef enum {
    CSV_TIME_NONE,    /* Rows are counted. */
    CSV_TIME_CYCLES,  /* The column numbers cycles. */
    CSV_TIME_SAMPLES, /* The column, or else the count of rows, numbers an instrument's samples. */
    CSV_TIME_STAMPS,
} CsvTimeKind;

typedef struct {
    CsvColumn *columns;
    size_t column_count;
    char delimiter;
    uint64_t first_line;

    CsvTimeKind time_kind;
    size_t time_column;
    double tick_ps; /* The unit of the stamps. */
    bool unit_is_stated;
    int64_t origin_ps; /* Added to every time. */
    double stated_rate_hz;
    double rounding_limit_ps; /* The writer rounds no more than this, even if zeros were dropped later. */

    size_t window_column;  /* Counts a window's rows, so that it jumps where a new window starts. */
    size_t trigger_column; /* The time since a window's trigger. */
    size_t lost_column;    /* Is 1 in a row that was not recorded. */

    bool row_per_sample;
    bool start_is_typical;    /* Columns that start as 0 and 1 stay so. */
    bool x_is_unrecorded;     /* Rather than a signal's value. */
    bool empty_is_unrecorded; /* Of a voltage, which otherwise keeps its value. */
    bool has_decoders;        /* A column with anything but numbers is a decoder's. */
    bool repeats_last_row;
    bool has_unquoted_comma; /* The time's decimal comma may look like a delimiter. */
} CsvLayout;

/* One of these ends each dialect's source file. */
typedef struct {
    bool (*recognise)(const CsvHead *head);
    bool (*adjust)(const CsvHead *head, CsvLayout *layout, Error *error);
} CsvDialect;

extern const CsvDialect sigrok_dialect;
extern const CsvDialect dsview_dialect;
extern const CsvDialect saleae_dialect;
extern const CsvDialect waveforms_dialect;
extern const CsvDialect vivado_dialect;
extern const CsvDialect signaltap_dialect;
extern const CsvDialect scope_dialect;

/* `layout` starts zeroed. Free it also when this fails. */
bool csv_layout_from_head(const CsvHead *head, CsvLayout *layout, Error *error);
void csv_layout_free(CsvLayout *layout);

/* Also takes the column's width from a range in the name, and its kind from a unit such as "(V)" or "_mv". */
bool csv_name_column(CsvColumn *column, CsvText name, Error *error);

/* Makes one column the time, or none for CSV_NO_COLUMN. */
void csv_set_time_column(CsvLayout *layout, size_t column, CsvTimeKind kind);
