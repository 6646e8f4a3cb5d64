/* Oscilloscope CSV from Rigol, Siglent, Tektronix and Keysight: a row for each sample, in volts but for
 * the channels of a logic probe. */
#include "base/units.h"
#include "pipeline/trace/csv/cell.h"
#include "pipeline/trace/csv/layout.h"
#include "pipeline/trace/csv/unit.h"
#include "pipeline/trace/sampling.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Tektronix TDS gives each channel these columns: key, value, nothing, time, volts, nothing. */
#define TDS_COLUMNS 6
#define TDS_TIME 3
#define TDS_VOLTS 4

#define POD_WIDTH_LIMIT 16

static bool is_tds(const CsvHead *head) {
    return csv_is(head->first_row.fields[0], "Record Length");
}

/* Newer Rigols end the header with "t0 = -0.01s, tInc = 1e-09". */
static bool has_timing_headings(const CsvHead *head) {
    const size_t count = head->names.count;
    return count > 2 && csv_starts_with(head->names.fields[count - 2], "t0 =") &&
           csv_starts_with(head->names.fields[count - 1], "tInc =");
}

static bool recognise_scope(const CsvHead *head) {
    static const char *const units[] = {"Second", "Sequence", NULL};
    return is_tds(head) || has_timing_headings(head) || csv_is_any(head->units.fields[0], units) ||
           csv_after(head->above, "Sample Interval").text;
}

/* The field at `index` after `key` in a line of settings. */
static CsvText setting(const CsvHead *head, const char *key, size_t index) {
    CsvText fields[64] = {{0}};
    const CsvText rows = {head->start.text + head->above.length, head->start.length - head->above.length};
    const CsvText rest = csv_after(is_tds(head) ? rows : head->above, key);
    const size_t quote = csv_starts_with(rest, "\"");
    if (rest.text)
        csv_split((CsvText){rest.text + quote, rest.length - quote}, head->delimiter, fields,
                  COUNT_OF(fields));
    return index < COUNT_OF(fields) ? fields[index] : (CsvText){0};
}

static bool name_tds_columns(const CsvHead *head, CsvLayout *layout, Error *error) {
    layout->column_count = head->first_row.count;
    for (size_t i = 0; i < layout->column_count; i++) {
        CsvText name = {0};
        if (i % TDS_COLUMNS == TDS_VOLTS) {
            name = setting(head, "Source", i - TDS_VOLTS + 1);
            name = name.length > 0 ? name : csv_text("CH");
        }
        if (!csv_name_column(&layout->columns[i], name, error))
            return false;
    }
    csv_set_time_column(layout, TDS_TIME, CSV_TIME_STAMPS);
    layout->tick_ps = PS_PER_SECOND;
    return true;
}

static bool parse_seconds(CsvText field, double *seconds) {
    CsvText unit;
    const CsvText value = csv_after(field, "=");
    const bool valid =
        csv_parse_real(csv_split_quantity(value.text ? csv_trim(value) : field, &unit), seconds);
    return valid && (unit.length == 0 || csv_is(unit, "s"));
}

/* Rigol ends a row of the head with the start and the increment. A column that numbers the samples may not
 * start at 0, though the first row is at the start. */
static bool take_rigol_timing(const CsvHead *head, const CsvHeadRow *row, CsvLayout *layout, Error *error) {
    double start_s;
    double interval_s;
    const bool numbered = row == &head->units;
    if (row->count < 3u + numbered || row->count != layout->column_count ||
        !parse_seconds(row->fields[row->count - 2], &start_s) ||
        !parse_seconds(row->fields[row->count - 1], &interval_s) || interval_s <= 0 ||
        fabs(start_s) * PS_PER_SECOND > (double)TIME_LIMIT_PS)
        return FAIL(error, "%s:%" PRIu64 ": expected a start time and an increment at the end of the row",
                    head->file, row->line);
    layout->column_count -= 2;
    layout->stated_rate_hz = 1 / interval_s;
    if (numbered || layout->time_column >= layout->column_count) {
        csv_set_time_column(layout, numbered ? 0 : CSV_NO_COLUMN, CSV_TIME_SAMPLES);
        layout->origin_ps = llround(start_s * PS_PER_SECOND);
    }
    return true;
}

/* Reads "D7", and returns what follows it, or NULL. */
static const char *take_probe(const char *name, unsigned *number) {
    if (name[0] != 'D' || name[1] < '0' || name[1] > '9')
        return NULL;
    char *end;
    *number = (unsigned)MIN(strtoul(name + 1, &end, 10), UINT8_MAX);
    return end;
}

/* "D7-D0" is a byte of probes. */
static bool take_pod(CsvColumn *column, CsvText first_cell) {
    unsigned left;
    unsigned right;
    const char *rest = take_probe(column->name, &left);
    rest = rest && *rest == '-' ? take_probe(rest + 1, &right) : NULL;
    if (!rest || *rest || MAX(left, right) - MIN(left, right) >= POD_WIDTH_LIMIT)
        return false;
    column->kind = COLUMN_BITS;
    column->is_pod = true;
    column->first_probe = MIN(left, right);
    column->width = MAX(left, right) - column->first_probe + 1;
    column->radix = csv_starts_with(first_cell, "0x") ? 16 : 10;
    return true;
}

/* "D3" or "CH1_D3". A voltage may rest at 0 throughout, so the cells cannot tell. */
static bool is_logic_probe(const CsvHead *head, const CsvColumn *column) {
    const char *underscore = strrchr(column->name, '_');
    unsigned number;
    const char *rest = take_probe(underscore ? underscore + 1 : column->name, &number);
    const CsvText types = csv_after(head->above, "Waveform Type");
    return (rest && !*rest) || (csv_after(types, "DIGITAL").text && !csv_after(types, "ANALOG").text);
}

static void read_interval(const CsvHead *head, CsvLayout *layout) {
    const CsvText value = setting(head, "Sample Interval", 1);
    const CsvText after_channel = csv_after(value, ":"); /* Siglent: "CH1:0.000002". */
    double interval_s;
    if (csv_parse_real(after_channel.text ? after_channel : value, &interval_s) && interval_s > 0)
        layout->stated_rate_hz = 1 / interval_s;
}

static bool adjust_scope(const CsvHead *head, CsvLayout *layout, Error *error) {
    read_interval(head, layout);
    if (is_tds(head) && !name_tds_columns(head, layout, error))
        return false;
    if (csv_is(head->units.fields[0], "Sequence") && !take_rigol_timing(head, &head->units, layout, error))
        return false;
    if (has_timing_headings(head) && !take_rigol_timing(head, &head->names, layout, error))
        return false;
    for (size_t i = 0; i < layout->column_count; i++) {
        CsvColumn *column = &layout->columns[i];
        if (column->kind != COLUMN_SKIPPED && !take_pod(column, head->first_row.fields[i]) &&
            !is_logic_probe(head, column))
            column->kind = COLUMN_VOLTS;
    }
    layout->row_per_sample = true;
    layout->unit_is_stated = true;
    return layout->stated_rate_hz == 0 || sample_rate_check(layout->stated_rate_hz, head->file, error);
}

const CsvDialect scope_dialect = {recognise_scope, adjust_scope};
