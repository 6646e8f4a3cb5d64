/* Quartus SignalTap and Gowin GAO CSV: a row for each capture clock, under a unit of time that is false.
 * The first row is all X. A bus has a column of its own and one for each bit; only the bits are read. */
#include "pipeline/trace/csv/layout.h"

static bool recognise_signaltap(const CsvHead *head) {
    return csv_starts_with(head->names.fields[0], "time unit:");
}

/* Above the header, each group has a line "NAME =, BIT, BIT, ..., RADIX". */
static void skip_groups(const CsvHead *head, CsvLayout *layout) {
    const char *end = head->above.text + head->above.length;
    for (const char *line = head->above.text; line < end; line++) {
        const CsvText text = csv_after((CsvText){line, (size_t)(end - line)}, "");
        CsvText name;
        csv_split(text, head->delimiter, &name, 1);
        line += text.length;
        if (name.length < 2 || name.text[name.length - 1] != '=')
            continue;
        name = csv_trim((CsvText){name.text, name.length - 1});
        for (size_t i = 1; i < layout->column_count; i++) {
            if (csv_is(name, layout->columns[i].name))
                layout->columns[i].kind = COLUMN_SKIPPED;
        }
    }
}

static bool adjust_signaltap(const CsvHead *head, CsvLayout *layout, UNUSED Error *error) {
    csv_set_time_column(layout, CSV_NO_COLUMN, CSV_TIME_NONE);
    layout->x_is_unrecorded = true;
    layout->start_is_typical = true;
    const bool is_gao = csv_is(head->names.fields[0], "time unit: us");
    layout->repeats_last_row = !is_gao;
    for (size_t i = 0; i < layout->column_count; i++) {
        CsvColumn *column = &layout->columns[i];
        column->kind = i == 0 || !*column->name ? COLUMN_SKIPPED : COLUMN_BITS;
        column->width = MAX(column->width, 1);
        column->radix = head->first_row.fields[i].length == column->width ? 2 : 16;
    }
    skip_groups(head, layout);
    return true;
}

const CsvDialect signaltap_dialect = {recognise_signaltap, adjust_signaltap};
