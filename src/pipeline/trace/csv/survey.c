#include "pipeline/trace/csv/survey.h"

#include "base/units.h"

#include <string.h>

static void note_time(CsvSurvey *survey, const CsvRows *rows) {
    const int64_t step = rows->time - survey->last_time;
    if (survey->rows == 0) {
        survey->first_time = rows->time;
    } else if (!rows->starts_window) {
        survey->leaps += survey->steps > 0 && step / 2 > survey->last_step;
        survey->last_step = step;
        survey->span += step;
        survey->shortest_step = survey->steps++ == 0 ? step : MIN(survey->shortest_step, step);
        survey->longest_step = MAX(survey->longest_step, step);
    }
    survey->last_time = rows->time;
    if (rows->layout->time_kind != CSV_TIME_STAMPS)
        return;
    grid_note_time(&survey->evidence, rows->time);
    const CsvStamp *stamp = &rows->stamp;
    survey->has_fractions |= stamp->form != STAMP_INTEGER;
    if (stamp->whole == 0 && stamp->fraction == 0)
        return;
    const int place = MIN(MAX(stamp->first_place + CSV_PLACES / 2, 0), CSV_PLACES - 1);
    if (survey->places[place].count++ == 0 || stamp->last_place < survey->places[place].last_place)
        survey->places[place].last_place = stamp->last_place;
}

static bool is_fractional(CsvText cell) {
    return cell.length > 1 && (memchr(cell.text, '.', cell.length) || memchr(cell.text, ',', cell.length));
}

/* Only in units such as ms and mV do values run into thousands. */
static bool has_small_unit(const CsvLayout *layout, size_t column) {
    if (column == layout->time_column)
        return layout->time_kind == CSV_TIME_STAMPS && layout->tick_ps < PS_PER_SECOND;
    return layout->columns[column].volts_per_unit < 1;
}

static void note_grouping(CsvColumnSurvey *seen, CsvText cell, char thousands_mark) {
    CsvDecimal number;
    if (seen->has_decimals || !is_fractional(cell) || !csv_parse_decimal(cell, &number))
        return;
    seen->may_be_grouped = number.point == thousands_mark && number.exponent == -3 &&
                           number.digit_count > 3 && number.digit_count <= 6;
    seen->has_decimals = !seen->may_be_grouped;
}

typedef struct {
    uint64_t of_bits;
    uint64_t of_volts; /* And of cells that look like voltages. */
} RowHash;

static RowHash note_cells(CsvSurvey *survey, const CsvRows *rows) {
    RowHash hashes = {0};
    for (size_t i = 0; i < rows->layout->column_count; i++) {
        const CsvColumnKind kind = rows->layout->columns[i].kind;
        const CsvText cell = rows->fields[i];
        survey->columns[i].empty_cells += cell.length == 0;
        if (kind == COLUMN_UNDECIDED)
            csv_survey_cell(&survey->columns[i], cell);
        else if (has_small_unit(rows->layout, i))
            note_grouping(&survey->columns[i], cell, csv_thousands_mark(rows->layout));
        if (kind == COLUMN_SKIPPED)
            continue;
        uint64_t *hash = kind == COLUMN_VOLTS || is_fractional(cell) ? &hashes.of_volts : &hashes.of_bits;
        for (size_t at = 0; at < cell.length; at++)
            *hash = *hash * 131 + (unsigned char)cell.text[at];
    }
    return hashes;
}

bool csv_survey(CsvRows *rows, CsvSurvey *survey, Error *error) {
    memset(survey, 0, sizeof *survey);
    for (RowHash previous = {0}; csv_next_row(rows, error); survey->rows++) {
        if (rows->ended)
            return true;
        note_time(survey, rows);
        const RowHash hashes = note_cells(survey, rows);
        const bool idle = survey->rows > 0 && hashes.of_bits == previous.of_bits;
        survey->idle_rows += idle;
        survey->repeated_rows += idle && hashes.of_volts == previous.of_volts;
        previous = hashes;
    }
    return false;
}
