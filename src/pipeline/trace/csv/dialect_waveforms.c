/* Digilent WaveForms CSV, from its logic analyser and its oscilloscope. The columns are the rows on screen,
 * so some may be a decoder's. "Raw Data" is one number whose bit n is DIO n. */
#include "pipeline/trace/csv/layout.h"

#define RAW_DATA_WIDTH 32

static bool recognise_waveforms(const CsvHead *head) {
    return csv_after(head->above, "Digilent WaveForms").text != NULL;
}

static bool adjust_waveforms(const CsvHead *head, CsvLayout *layout, Error *error) {
    layout->row_per_sample = true;
    layout->has_decoders = true;
    layout->unit_is_stated = true;
    if (csv_after(csv_after(head->above, "Digilent WaveForms"), "Raw Data").text &&
        layout->column_count == 2) {
        CsvColumn *word = &layout->columns[1];
        if (!csv_name_column(word, csv_text("DIO"), error))
            return false;
        word->kind = COLUMN_BITS;
        word->width = RAW_DATA_WIDTH;
        word->radix = 10;
    }
    return csv_head_rate(head, "Sample rate:", &layout->stated_rate_hz, error);
}

const CsvDialect waveforms_dialect = {recognise_waveforms, adjust_waveforms};
