/* Saleae Logic 1 and 2 CSV, and Kingst's, which is like Logic 1's: a row for each change, and no sample rate.
 * X stands for a channel whose recording has ended. */
#include "trace/csv/layout.h"

static bool recognise_saleae(const CsvHead *head) {
    return csv_is(head->names.fields[0], "Time [s]") || csv_is(head->names.fields[0], "Time[s]");
}

static bool adjust_saleae(const CsvHead *head, CsvLayout *layout, Error *error) {
    (void)error;
    /* These analysers write no bus, so a table that has one only shares their heading. */
    for (size_t i = 0; i < layout->column_count; i++) {
        if (layout->columns[i].width > 1)
            return true;
    }
    layout->start_is_typical = true;
    layout->x_is_unrecorded = true;
    /* Logic 2 writes 9 decimals, Kingst 10 and Logic 1 more. */
    layout->rounding_limit_ps = csv_is(head->names.fields[0], "Time [s]") ? 1000 : 100;
    return true;
}

const CsvDialect saleae_dialect = {recognise_saleae, adjust_saleae};
