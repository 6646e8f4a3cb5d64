/* Vivado ILA and ChipScoPy CSV: a row for each capture clock, in one or more windows. */
#include "pipeline/trace/csv/layout.h"

static bool recognise_vivado(const CsvHead *head) {
    return csv_is(head->names.fields[0], "Sample in Buffer") &&
           csv_is(head->names.fields[1], "Sample in Window");
}

/* 0 for ASCII and reals. Files from before the row of radixes are hexadecimal. */
static unsigned radix_named(CsvText name) {
    if (name.length == 0 || csv_is(name, "HEX"))
        return 16;
    if (csv_is(name, "UNSIGNED") || csv_is(name, "SIGNED"))
        return 10;
    return csv_is(name, "BINARY") ? 2 : csv_is(name, "OCTAL") ? 8 : 0;
}

static bool adjust_vivado(const CsvHead *head, CsvLayout *layout, UNUSED Error *error) {
    csv_set_time_column(layout, CSV_NO_COLUMN, CSV_TIME_NONE);
    layout->x_is_unrecorded = true;
    layout->start_is_typical = true;
    layout->window_column = 1;
    /* ChipScoPy gives its GAP column no radix, which moves the later ones left. */
    const bool has_gap = csv_is(head->names.fields[3], "GAP");
    const size_t shift = has_gap && head->units.count + 1 == head->names.count;
    if (has_gap)
        layout->lost_column = 3;
    for (size_t i = 0; i < layout->column_count; i++) {
        CsvColumn *column = &layout->columns[i];
        column->radix = radix_named(head->units.fields[i > 3 ? i - shift : i]);
        column->width = MAX(column->width, 1);
        column->kind = i <= layout->window_column || i == layout->lost_column || !*column->name
                           ? COLUMN_SKIPPED
                           : COLUMN_BITS;
    }
    return true;
}

const CsvDialect vivado_dialect = {recognise_vivado, adjust_vivado};
