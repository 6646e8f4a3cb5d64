#include "pipeline/trace/csv/head.h"

#include "base/units.h"
#include "pipeline/trace/csv/cell.h"
#include "pipeline/trace/csv/stamp.h"
#include "pipeline/trace/csv/time_heading.h"
#include "pipeline/trace/csv/unit.h"
#include "pipeline/trace/formats.h"

#include <inttypes.h>
#include <string.h>

static void split(const CsvLines *line, char delimiter, CsvHeadRow *row) {
    memset(row->fields, 0, row->count * sizeof *row->fields);
    row->line = line->number;
    row->count = line->text.length ? csv_split(line->text, delimiter, row->fields, COUNT_OF(row->fields)) : 0;
    while (row->count > 0 && row->fields[row->count - 1].length == 0)
        row->count--;
}

static bool is_number(CsvText field) {
    CsvStamp stamp;
    return csv_parse_stamp(field, PS_PER_SECOND, &stamp);
}

static bool is_time_of_day(CsvText field) {
    CsvStamp stamp;
    return csv_parse_stamp(field, PS_PER_SECOND, &stamp) && stamp.form == STAMP_CLOCK;
}

static bool is_value(CsvText field) {
    CsvBits bits;
    uint32_t level;
    double volts;
    return is_number(field) || csv_parse_volts(field, 1, &volts) || csv_parse_level(field, &level) ||
           csv_parse_bits(field, 16, CSV_WIDTH_LIMIT, &bits);
}

/* A row starts with a number, or with a date and a time of day. It may also be all hexadecimal or x, but then
 * so may a header: "a,b,de". */
static bool is_row(const CsvHeadRow *row, size_t fields_above) {
    if (csv_is(row->fields[0], "Record Length") && row->count >= 5)
        return is_number(row->fields[3]); /* Tektronix TDS has its settings beside the rows. */
    size_t values = 0;
    for (size_t i = 0; i < row->count; i++)
        values += row->fields[i].length == 0 || is_value(row->fields[i]);
    if (fields_above == row->count && row->count > 0)
        return is_number(row->fields[0]) || (values == row->count && row->count > 1) ||
               (row->count > 2 && values + 1 == row->count && is_time_of_day(row->fields[1]));
    return is_number(row->fields[0]) && row->count > 1 && 2 * values > row->count;
}

/* A line that names a time, and so may be the header. */
typedef struct {
    size_t count; /* Of its fields; 0 if there is no such line. */
    size_t time_column;
} TimedHeader;

static TimedHeader as_timed_header(const CsvHeadRow *row) {
    for (size_t i = 0; i < row->count; i++) {
        if (csv_time_heading(row->fields[i], (CsvText){0}, i == 0).naming >= NAMES_TIME)
            return (TimedHeader){row->count, i};
    }
    return (TimedHeader){0};
}

/* Below such a header a row may start with a date or a label, and its time may have to be refused. */
static bool is_row_below(const CsvHeadRow *row, TimedHeader header) {
    const CsvText time = row->fields[header.time_column];
    if (row->count > header.count ||
        !(is_number(time) || (time.length > 0 && *time.text >= '0' && *time.text <= '9')))
        return false;
    for (size_t i = 0; i < row->count; i++) {
        if (i != header.time_column && is_value(row->fields[i]))
            return true;
    }
    return false;
}

static bool is_row_of_units(const CsvHeadRow *row, const CsvHeadRow *above) {
    static const char *const others[] = {"", "-", "Value", "Ampere", "A", "mA", "Watt", NULL};
    const CsvText first = csv_bare_unit(row->fields[0]);
    if (above->count == 0 || csv_starts_with(first, "Radix") || csv_is(first, "Sequence"))
        return above->count > 0;
    bool known = true;
    for (size_t i = 0; i < row->count; i++) {
        const CsvText unit = csv_bare_unit(row->fields[i]);
        known &= csv_is_any(unit, others) || csv_unit_volts(unit) > 0 || csv_unit_ps(unit) > 0;
    }
    if (csv_unit_ps(first) > 0)
        return known || above->count == row->count;
    return known && (above->count == row->count || as_timed_header(above).count > row->count);
}

/* A row whose first field is spoilt must be reported, not taken for the header. */
static bool is_spoilt_row(const CsvHeadRow *row, const CsvHeadRow *above, size_t column_count) {
    static const char *const firsts[] = {"", "X", "t", "x-axis", "cycle", "index", "sample", NULL};
    const bool names_time = csv_starts_with(row->fields[0], "time") || csv_is_any(row->fields[0], firsts) ||
                            as_timed_header(row).count > 0;
    if (above->count != column_count || column_count < 2 || names_time)
        return false;
    size_t numbers = 0;
    for (size_t i = 1; i < row->count; i++)
        numbers += is_number(row->fields[i]);
    return 2 * numbers >= column_count || csv_starts_with(above->fields[0], "time") ||
           csv_starts_with(above->fields[0], "Sample in");
}

static bool is_decoder_table(const CsvHeadRow *row) {
    static const char *const seconds[] = {"Analyzer Name", "Packet ID", NULL};
    static const char *const thirds[] = {"start_time", "Parity Error", NULL};
    return csv_is_any(row->fields[1], seconds) || csv_is_any(row->fields[2], thirds) ||
           (csv_is(row->fields[0], "Id") && csv_is(row->fields[1], "Time[ns]"));
}

/* NumPy and gnuplot put the header in a comment. A lone # heads the rows' numbers. */
static CsvText without_comment_mark(CsvText line) {
    if (line.length < 2 || *line.text != '#' || strchr(",;\t", line.text[1]))
        return line;
    return csv_trim((CsvText){line.text + 1, line.length - 1});
}

/* `above` has the two lines before the first row, the nearer one first. */
static bool take_header(CsvHead *head, CsvLines *above, Error *error) {
    split(&above[0], head->delimiter, &head->units);
    split(&above[1], head->delimiter, &head->names);
    const bool has_units = is_row_of_units(&head->units, &head->names);
    const bool is_spoilt = !has_units && is_spoilt_row(&head->units, &head->names, head->first_row.count);
    if (is_spoilt)
        split(&above[0], head->delimiter, &head->first_row);
    if (!has_units)
        split(&(CsvLines){0}, head->delimiter, &head->units);
    CsvLines *names = &above[has_units || is_spoilt];
    names->text = without_comment_mark(names->text);
    split(names, head->delimiter, &head->names);
    if (is_number(head->names.fields[0]))
        return FAIL(error, "%s:%" PRIu64 ": expected the header, or a row with a value for each column",
                    head->file, head->names.line);
    if (MAX(head->names.count, head->first_row.count) > CSV_COLUMN_LIMIT)
        return FAIL(error, "%s:%" PRIu64 ": more columns than the limit of %d", head->file,
                    head->first_row.line, CSV_COLUMN_LIMIT);
    return true;
}

bool csv_read_head(Stream view, CsvHead *head, Error *error) {
    head->file = view.name;
    head->start = (CsvText){view.next, stream_buffered(&view)};
    CsvLines line = {.stream = &view};
    CsvLines above[2] = {{0}};
    TimedHeader headers[2] = {{0}}; /* The same two lines: a row of units may lie between. */
    for (;; above[1] = above[0], above[0] = line) {
        if (!csv_next_line(&line, error))
            return false;
        if (line.text.length == 0)
            return FAIL(
                error,
                "%s:1: " UNKNOWN_FORMAT_ADVICE
                ", and a table needs a header and rows of numbers within its first %s lines and 1 MiB",
                head->file, label_count(CSV_START_LINES).text);
        const char delimiter = csv_find_delimiter(line.text);
        const bool like_header = delimiter == head->delimiter && head->first_row.fields[0].length > 0;
        const size_t fields_above = like_header ? head->first_row.count : 0;
        head->delimiter = delimiter;
        split(&line, head->delimiter, &head->first_row);
        if (is_decoder_table(&head->first_row))
            return FAIL(error,
                        "%s:%" PRIu64 ": this is a protocol decoder's table, not a waveform; export the raw "
                        "data of the channels instead",
                        head->file, line.number);
        if (is_row(&head->first_row, fields_above) || is_row_below(&head->first_row, headers[0]) ||
            is_row_below(&head->first_row, headers[1]))
            break;
        headers[1] = headers[0];
        headers[0] = as_timed_header(&head->first_row);
    }
    head->above = (CsvText){head->start.text, (size_t)(line.text.text - head->start.text)};
    return take_header(head, above, error);
}

bool csv_head_rate(const CsvHead *head, const char *key, double *rate_hz, Error *error) {
    const CsvText value = csv_after(head->above, key);
    *rate_hz = 0;
    if (!value.text)
        return true;
    const CsvText after_unit = csv_after(value, "Hz");
    char text[48];
    format_into(text, sizeof text, "%.*s",
                (int)(after_unit.text ? (size_t)(after_unit.text - value.text) : value.length), value.text);
    char *comma = strchr(text, ',');
    if (comma)
        *comma = '.';
    if (strcmp(text, " 0 Hz") == 0 || parse_frequency(text, rate_hz))
        return true;
    return FAIL(error, "%s: '%s%s' is not a sample rate", head->file, key, text);
}
