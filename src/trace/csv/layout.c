#include "trace/csv/layout.h"

#include "base/units.h"
#include "trace/csv/unit.h"
#include "trace/signals.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

static void set_volts(CsvColumn *column, double volts_per_unit) {
    if (volts_per_unit > 0) {
        column->kind = COLUMN_VOLTS;
        column->volts_per_unit = volts_per_unit;
    }
}

bool csv_name_column(CsvColumn *column, CsvText name, Error *error) {
    free(column->name);
    *column = (CsvColumn){.kind = name.length > 0 ? COLUMN_UNDECIDED : COLUMN_SKIPPED, .volts_per_unit = 1};
    CsvText unit;
    const CsvText base = csv_split_unit(name, &unit);
    if (base.length > 0 && csv_unit_volts(unit) > 0 && unit.text + unit.length < name.text + name.length) {
        set_volts(column, csv_unit_volts(unit));
        name = base;
    }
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

static bool find_time_column(const CsvHead *head, CsvLayout *layout, Error *error) {
    static const char *const words[] = {"time",     "times",   "timestamp", "time stamp",
                                        "sim_time", "simtime", "t",         NULL};
    for (size_t i = 0; i < head->names.count; i++) {
        const CsvText name = head->names.fields[i];
        CsvText unit;
        const CsvText base = csv_split_unit(name, &unit);
        double tick_ps = csv_is_any(base, words) ? csv_unit_ps(unit) : 0;
        if (i == 0 && name.length > 4 && tick_ps == 0) /* "seconds", but not a signal called "s". */
            tick_ps = csv_unit_ps(name);
        if (i == 0 && tick_ps == 0)
            tick_ps = csv_unit_ps(csv_bare_unit(head->units.fields[0]));
        if (tick_ps > 0 || (csv_is_any(name, words) && (i == 0 || name.length > 1))) {
            csv_set_time_column(layout, i, CSV_TIME_STAMPS);
            layout->unit_is_stated = tick_ps > 0;
            layout->tick_ps = tick_ps > 0 ? tick_ps : PS_PER_SECOND;
            return true;
        }
        if (i == 0 && csv_is(base, "time") && unit.text + unit.length < name.text + name.length)
            return FAIL(error, "%s:%" PRIu64 ": the unit of '%.*s' is not s, ms, us, ns, ps or fs",
                        head->file, head->names.line, (int)MIN(name.length, 40), name.text);
    }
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
