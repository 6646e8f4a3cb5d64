#include "pipeline/trace/csv/rows.h"

#include "base/units.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

/* A first stamp beyond this is taken to count from an epoch. */
#define EPOCH_THRESHOLD_PS 1e18

void csv_rows_begin(CsvRows *rows, const CsvLayout *layout, Stream *stream) {
    rows->layout = layout;
    rows->lines = (CsvLines){.stream = stream};
    rows->ended = rows->cut = false;
    rows->count = rows->forms = 0;
}

static bool end_if_cut(CsvRows *rows) {
    rows->ended = rows->cut = !rows->lines.terminated;
    return rows->cut;
}

bool csv_reject(CsvRows *rows, size_t column, const char *cause, Error *error) {
    const CsvText field = rows->fields[column];
    if (field.length == 0)
        cause = "is an empty cell; repeat the value in each row for as long as it holds";
    if (field.length == 0 && column == rows->layout->time_column)
        cause = "is an empty cell; each row needs its time";
    return end_if_cut(rows) ||
           FAIL(error, "%s:%" PRIu64 ": column %zu (%.80s): '%.*s' %s", rows->lines.stream->name,
                rows->lines.number, column + 1, rows->layout->columns[column].name,
                (int)MIN(field.length, 40), field.text, cause);
}

static void join_first_fields(CsvText *fields, size_t count) {
    fields[0].length = (size_t)(fields[1].text - fields[0].text) + fields[1].length;
    for (size_t i = 1; i + 1 < count; i++)
        fields[i] = fields[i + 1];
}

static bool split_row(CsvRows *rows, Error *error) {
    const CsvLayout *layout = rows->layout;
    size_t count = csv_split(rows->lines.text, layout->delimiter, rows->fields, COUNT_OF(rows->fields));
    while (count > layout->column_count && rows->fields[count - 1].length == 0)
        count--;
    if (layout->has_unquoted_comma && count == layout->column_count + 1)
        join_first_fields(rows->fields, count--);

    if (count == layout->column_count || (count < layout->column_count && end_if_cut(rows)))
        return true;
    return FAIL(error, "%s:%" PRIu64 ": the row has %zu fields, but the header has %zu%s",
                rows->lines.stream->name, rows->lines.number, count, layout->column_count,
                count > layout->column_count && layout->delimiter == ',' ? "; a decimal comma needs quotes"
                                                                         : "");
}

/* A bare number has no sure unit beside a time of day, or beside "4 ms" if the heading states none. */
static bool mixes_forms(CsvRows *rows) {
    const unsigned numbers = 1u << STAMP_INTEGER | 1u << STAMP_DECIMAL |
                             (rows->layout->unit_is_stated ? 1u << STAMP_WITH_UNIT : 0);
    if (rows->stamp.whole != 0 || rows->stamp.fraction != 0)
        rows->forms |= 1u << rows->stamp.form;
    return (rows->forms & ~numbers) != 0 && (rows->forms & (rows->forms - 1)) != 0;
}

static bool read_stamp(CsvRows *rows, double tick, Error *error) {
    const size_t column = rows->layout->time_column;
    const int64_t previous = rows->stamp.whole;
    CsvStamp *stamp = &rows->stamp;
    const bool valid = csv_parse_stamp(rows->fields[column], tick, stamp);
    if (rows->layout->time_kind != CSV_TIME_STAMPS)
        return (valid && stamp->fraction == 0 && stamp->form <= STAMP_DECIMAL) ||
               csv_reject(rows, column, "is not a whole number", error);
    if (!valid)
        return csv_reject(rows, column,
                          "is not a time such as 4.5, 4.5 ms, 12:00:04.5 or 2024-03-01T12:00:04.5", error);
    if (mixes_forms(rows))
        return csv_reject(rows, column, "is not written like the times before it; give all a unit, or none",
                          error);
    if (stamp->form == STAMP_CLOCK && rows->count > 0 && previous - stamp->whole > SECONDS_PER_DAY - 3600)
        rows->base -= SECONDS_PER_DAY; /* Midnight has passed. */
    return true;
}

static bool read_time(CsvRows *rows, Error *error) {
    const CsvLayout *layout = rows->layout;
    const size_t column = layout->time_column;
    const bool stamped = layout->time_kind == CSV_TIME_STAMPS;
    const double tick = stamped ? layout->tick_ps : 1;
    if (!read_stamp(rows, tick, error) || rows->ended)
        return rows->ended;
    if (rows->count == 0)
        rows->base =
            !stamped || fabs((double)rows->stamp.whole * tick) > EPOCH_THRESHOLD_PS ? rows->stamp.whole : 0;
    const long double time = ((long double)rows->stamp.whole - rows->base + rows->stamp.fraction) * tick +
                             (long double)(stamped ? layout->origin_ps : 0);
    if (fabsl(time) > (long double)TIME_LIMIT_PS)
        return csv_reject(
            rows, column,
            stamped ? "is past the limit of 26 days, so the unit looks wrong; name the right one in "
                      "the heading, as in 'Time [ns]'"
                    : "is past the limit of 26 days",
            error);
    const int64_t rounded = llrintl(time);
    if (rows->count > 0 && rounded < rows->time)
        return csv_reject(rows, column, "is earlier than the row before it", error);
    rows->time = rounded;
    return true;
}

/* Within a window, its own count of rows or of time keeps step with the table's. */
static bool find_window(CsvRows *rows, int64_t step, Error *error) {
    const bool timed = rows->layout->trigger_column != CSV_NO_COLUMN;
    const size_t column = timed ? rows->layout->trigger_column : rows->layout->window_column;
    double place;
    if (column == CSV_NO_COLUMN)
        return true;
    if (!csv_parse_real(rows->fields[column], &place))
        return csv_reject(rows, column, timed ? "is not a time" : "is not a whole number", error);
    const double own_step = (place - rows->window_place) * (timed ? PS_PER_SECOND : 1);
    rows->starts_window = rows->count > 0 && fabs(own_step - (double)step) > (double)step / 2;
    rows->window_place = place;
    return true;
}

/* A row that starts with a spreadsheet's "#REF!" is not one. */
static bool is_comment(const CsvRows *rows) {
    const CsvText line = rows->lines.text;
    const char delimiter = rows->layout->delimiter;
    if (*line.text == '#')
        return csv_starts_with(line, "# ") || !memchr(line.text, delimiter, line.length);
    return *line.text == ';' && delimiter != ';';
}

bool csv_next_row(CsvRows *rows, Error *error) {
    do {
        if (!csv_next_line(&rows->lines, error))
            return false;
        rows->ended = rows->lines.text.length == 0;
    } while (!rows->ended && (rows->lines.number < rows->layout->first_line || is_comment(rows)));
    if (!rows->ended && !split_row(rows, error))
        return false;
    const int64_t previous = rows->time;
    if (!rows->ended && rows->layout->time_column == CSV_NO_COLUMN)
        rows->time = (int64_t)rows->count;
    else if (!rows->ended && !read_time(rows, error))
        return false;
    if (!rows->ended && !find_window(rows, rows->time - previous, error))
        return false;
    rows->count += !rows->ended;
    return true;
}
