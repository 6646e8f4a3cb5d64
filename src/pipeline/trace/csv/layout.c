#include "pipeline/trace/csv/layout.h"

#include "base/units.h"
#include "pipeline/trace/csv/stamp.h"
#include "pipeline/trace/csv/time_heading.h"
#include "pipeline/trace/csv/unit.h"
#include "pipeline/trace/signals.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

static void set_volts(CsvColumn *column, double volts_per_unit) {
    if (volts_per_unit > 0) {
        column->kind = COLUMN_VOLTS;
        column->volts_per_unit = volts_per_unit;
    }
}

/* Returns the signal's name, which loses a unit in brackets, unless that is spelled out as DSView does. A
 * bare V may also stand for vertical or valid, so there the cells decide. */
static CsvText take_voltage_unit(CsvColumn *column, CsvText name) {
    static const char *const supplies[] = {"vdd", "vcc", "vin", NULL};
    CsvText unit;
    const CsvText base = csv_split_unit(name, &unit);
    const double volts = base.length > 0 ? csv_unit_volts(unit) : 0;
    const bool bracketed = volts > 0 && unit.text + unit.length < name.text + name.length;
    column->may_be_supply =
        volts > 0 || csv_is(unit, "voltage") || csv_is_any(unit.text ? unit : name, supplies);
    if (bracketed || unit.length > 1 || (volts > 0 && base.length > 1 && unit.text[-1] == '/'))
        set_volts(column, volts);
    return bracketed && !csv_starts_with(unit, "unit:") ? base : name;
}

bool csv_name_column(CsvColumn *column, CsvText name, Error *error) {
    free(column->name);
    *column = (CsvColumn){.kind = name.length > 0 ? COLUMN_UNDECIDED : COLUMN_SKIPPED, .volts_per_unit = 1};
    name = take_voltage_unit(column, name);
    column->name = allocate(name.length + 1, 1, error);
    if (!column->name)
        return false;
    for (size_t from = 0, to = 0; from < name.length; from++) {
        from += name.text[from] == '"' && from + 1 < name.length && name.text[from + 1] == '"';
        column->name[to++] = name.text[from];
    }
    int32_t left;
    int32_t right;
    if (signal_name_range(column->name, &left, &right) > 0)
        column->width = (uint32_t)abs(left - right) + 1;
    return true;
}

void csv_set_time_column(CsvLayout *layout, size_t column, CsvTimeKind kind) {
    layout->time_column = column;
    layout->time_kind = kind;
    if (column != CSV_NO_COLUMN)
        layout->columns[column].kind = COLUMN_SKIPPED;
}

/* A time of day or a date needs no heading, and is in seconds under any. */
static CsvTimeHeading read_time_heading(const CsvHead *head, size_t column) {
    const CsvTimeHeading heading =
        csv_time_heading(head->names.fields[column], head->units.fields[column], column == 0);
    CsvStamp first;
    if (!csv_parse_stamp(head->first_row.fields[column], PS_PER_SECOND, &first) ||
        first.form < STAMP_WITH_UNIT)
        return heading;
    if (first.form == STAMP_WITH_UNIT)
        return heading.naming == NAMES_NO_TIME && column == 0 && !heading.names_interval
                   ? (CsvTimeHeading){.naming = NAMES_TIME_UNIT}
                   : heading;
    return (CsvTimeHeading){.naming = MAX(heading.naming, NAMES_TIME_UNIT), .tick_ps = PS_PER_SECOND};
}

static bool find_time_column(const CsvHead *head, CsvLayout *layout, Error *error) {
    CsvTimeHeading best = {0};
    size_t chosen = CSV_NO_COLUMN;
    for (size_t i = 0; i < head->names.count; i++) {
        const CsvTimeHeading heading = read_time_heading(head, i);
        if (heading.naming != NAMES_NO_TIME) {
            layout->columns[i].kind = COLUMN_SKIPPED;
            layout->columns[i].is_other_time = true;
        }
        if (heading.naming > best.naming || (heading.has_other_unit && chosen == CSV_NO_COLUMN)) {
            best = heading;
            chosen = i;
        }
    }
    if (chosen == CSV_NO_COLUMN)
        return true;
    const CsvText name = head->names.fields[chosen];
    if (best.has_other_unit)
        return FAIL(error, "%s:%" PRIu64 ": the unit of '%.*s' is not s, ms, us, ns, ps or fs", head->file,
                    head->names.line, (int)MIN(name.length, 40), name.text);
    csv_set_time_column(layout, chosen, CSV_TIME_STAMPS);
    layout->columns[chosen].is_other_time = false;
    layout->unit_is_stated = best.tick_ps > 0;
    layout->tick_ps = best.tick_ps > 0 ? best.tick_ps : PS_PER_SECOND;
    return true;
}

static void find_number_column(const CsvHead *head, CsvLayout *layout) {
    static const char *const cycles[] = {"#", "index", "cycle", "cycles", NULL};
    static const char *const samples[] = {"sample", "samples", "sample number", "sample #", NULL};
    const CsvText name = head->names.fields[0];
    if (!csv_is_any(name, cycles) && !csv_is_any(name, samples))
        return;
    layout->columns[0].kind = COLUMN_SKIPPED;
    if (layout->time_kind == CSV_TIME_NONE)
        csv_set_time_column(layout, 0, csv_is_any(name, cycles) ? CSV_TIME_CYCLES : CSV_TIME_SAMPLES);
}

bool csv_layout_from_head(const CsvHead *head, CsvLayout *layout, Error *error) {
    *layout = (CsvLayout){.columns = allocate(CSV_COLUMN_LIMIT, sizeof(CsvColumn), error),
                          .column_count = head->names.count,
                          .delimiter = head->delimiter,
                          .first_line = head->first_row.line,
                          .time_column = CSV_NO_COLUMN,
                          .rounding_limit_ps = INFINITY,
                          .window_column = CSV_NO_COLUMN,
                          .trigger_column = CSV_NO_COLUMN,
                          .lost_column = CSV_NO_COLUMN};
    if (!layout->columns)
        return false;
    for (size_t i = 0; i < layout->column_count; i++) {
        if (!csv_name_column(&layout->columns[i], head->names.fields[i], error))
            return false;
        if (layout->columns[i].kind == COLUMN_UNDECIDED)
            set_volts(&layout->columns[i], csv_unit_volts(csv_bare_unit(head->units.fields[i])));
    }
    if (!find_time_column(head, layout, error))
        return false;
    find_number_column(head, layout);
    return true;
}

void csv_layout_free(CsvLayout *layout) {
    for (size_t i = 0; layout->columns && i < CSV_COLUMN_LIMIT; i++)
        free(layout->columns[i].name);
    free(layout->columns);
}
