/* Oscilloscope CSV from Rigol, Siglent, Tektronix and Keysight: a row for each sample, in volts. */
#include "base/units.h"
#include "trace/csv/cell.h"
#include "trace/csv/layout.h"
#include "trace/sampling.h"

#include <inttypes.h>
#include <math.h>

/* Tektronix TDS gives each channel these columns: key, value, nothing, time, volts, nothing. */
#define TDS_COLUMNS 6
#define TDS_TIME 3
#define TDS_VOLTS 4

static bool is_tds(const CsvHead *head) {
    return csv_is(head->first_row.fields[0], "Record Length");
}

static bool recognise_scope(const CsvHead *head) {
    static const char *const units[] = {"Second", "Sequence", NULL};
    return is_tds(head) || csv_is_any(head->units.fields[0], units) ||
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

/* Rigol puts the start and the increment under two more headings. Its first column may not start at 0, though
 * the first row is at the start. */
static bool count_rigol_rows(const CsvHead *head, CsvLayout *layout, Error *error) {
    const size_t count = head->units.count;
    double start_s;
    double interval_s;
    if (count < 4 || count != layout->column_count ||
        !csv_parse_real(head->units.fields[count - 2], &start_s) ||
        !csv_parse_real(head->units.fields[count - 1], &interval_s) || interval_s <= 0 ||
        fabs(start_s) * PS_PER_SECOND > (double)TIME_LIMIT_PS)
        return FAIL(error, "%s:%" PRIu64 ": expected a start time and an increment at the end of the row",
                    head->file, head->units.line);
    layout->column_count -= 2;
    csv_set_time_column(layout, 0, CSV_TIME_SAMPLES);
    layout->origin_ps = llround(start_s * PS_PER_SECOND);
    layout->stated_rate_hz = 1 / interval_s;
    return true;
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
    if (csv_is(head->units.fields[0], "Sequence") && !count_rigol_rows(head, layout, error))
        return false;
    for (size_t i = 0; i < layout->column_count; i++) {
        if (layout->columns[i].kind == COLUMN_UNDECIDED)
            layout->columns[i].kind = COLUMN_VOLTS;
    }
    layout->row_per_sample = true;
    layout->unit_is_stated = true;
    return layout->stated_rate_hz == 0 || sample_rate_check(layout->stated_rate_hz, head->file, error);
}

const CsvDialect scope_dialect = {recognise_scope, adjust_scope};
