/* Saleae Logic 1 and 2 CSV, and Kingst's, which is like Logic 1's: a row for each change, and no sample rate.
 * X stands for a channel whose recording has ended.
 * The Logic MSO exports triggered waveforms: a row for each sample, and nothing between two waveforms. */
#include "pipeline/trace/csv/layout.h"

static bool has_waveforms(const CsvHead *head) {
    return csv_is(head->names.fields[0], "Trigger [s]") && csv_is(head->names.fields[1], "Time [s]");
}

static void adjust_waveforms(CsvLayout *layout) {
    layout->trigger_column = 0;
    layout->columns[0].is_other_time = false;
    layout->row_per_sample = true;
    layout->empty_is_unrecorded = true;
    for (size_t i = 0; i < layout->column_count; i++) {
        if (layout->columns[i].kind == COLUMN_UNDECIDED)
            layout->columns[i].kind = COLUMN_VOLTS;
    }
}

static bool recognise_saleae(const CsvHead *head) {
    return has_waveforms(head) || csv_is(head->names.fields[0], "Time [s]") ||
           csv_is(head->names.fields[0], "Time[s]");
}

static bool adjust_saleae(const CsvHead *head, CsvLayout *layout, UNUSED Error *error) {
    if (has_waveforms(head)) {
        adjust_waveforms(layout);
        return true;
    }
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
