#include "pipeline/trace/csv/reader.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

#define ROWS_PER_READ 65536

static bool read_volts(CsvReader *reader, size_t index, Error *error) {
    const CsvColumn *column = &reader->layout.columns[index];
    const CsvText cell = reader->rows.fields[index];
    double volts = NAN;
    if (cell.length == 0 && !reader->layout.empty_is_unrecorded)
        return true;
    if (cell.length > 0 && !csv_is_unknown(cell) && !csv_parse_volts(cell, column->volts_per_unit, &volts))
        return csv_reject(&reader->rows, index, "is not a number", error);
    reader->values[column->channel].volts = volts;
    return true;
}

static bool reject_bits(CsvReader *reader, size_t index, Error *error) {
    const CsvColumn *column = &reader->layout.columns[index];
    char cause[128];
    double number;
    if (column->width == 1 && !csv_parse_volts(reader->rows.fields[index], 1, &number))
        format_into(cause, sizeof cause, "is not 0 or 1, nor a word for them such as low, high, off or on");
    else if (column->width == 1)
        format_into(
            cause, sizeof cause,
            "is not 0 or 1; end the name of a bus with a range such as [7:0], and of a voltage with (V)");
    else
        format_into(cause, sizeof cause, "is not a value of %u bits in base %u", column->width,
                    column->radix);
    return csv_reject(&reader->rows, index, cause, error);
}

static bool read_bits(CsvReader *reader, size_t index, bool *has_unknown, Error *error) {
    const CsvColumn *column = &reader->layout.columns[index];
    const CsvText cell = reader->rows.fields[index];
    Change *word = &reader->values[column->channel];
    if (cell.length == 1 && (*cell.text | 1) == '1' && column->width == 1) {
        word->value |= (uint32_t)(*cell.text & 1) << column->first_bit;
        return true;
    }
    CsvBits bits;
    if (!csv_parse_bits(cell, column->radix, column->width, &bits))
        return reject_bits(reader, index, error);
    for (uint32_t i = 0; i * CHANNEL_BITS < column->width; i++) {
        word[i].value |= bits.value[i] << column->first_bit;
        word[i].unknown |= bits.unknown[i] << column->first_bit;
        *has_unknown |= bits.unknown[i] != 0;
    }
    return true;
}

static bool read_values(CsvReader *reader, const SignalTable *table, bool *has_unknown, Error *error) {
    for (size_t i = 0; i < table->channel_count; i++) {
        if (!table->channels[i].analog)
            reader->values[i].value = reader->values[i].unknown = 0;
    }
    for (size_t i = 0; i < reader->layout.column_count && !reader->rows.ended; i++) {
        const CsvColumn *column = &reader->layout.columns[i];
        if (column->kind == COLUMN_BITS && !read_bits(reader, i, has_unknown, error))
            return false;
        if (column->kind == COLUMN_VOLTS && table->channels[column->channel].wanted &&
            !read_volts(reader, i, error))
            return false;
    }
    return true;
}

/* Gives the row's time, and the time at which the recording ends if this row is its last. */
static bool find_times(Trace *trace, CsvReader *reader, int64_t *time, int64_t *end_time, Error *error) {
    CsvTiming *timing = &reader->timing;
    if (!timing->counted) {
        *time = *end_time = grid_snap(&timing->grid, reader->rows.time);
        return true;
    }
    const uint64_t sample = (uint64_t)(reader->rows.time - reader->first_row);
    if (!sample_count_check(&timing->clock, sample + 1, trace->name, error) ||
        !row_count_check(trace, sample + 1, error))
        return false;
    *time = sample_time(&timing->clock, sample);
    *end_time = sample_time(&timing->clock, sample + 1);
    return true;
}

static void add_changes(CsvReader *reader, const SignalTable *table, int64_t time, TraceBatch *batch) {
    reader->repeated = reader->recording;
    for (uint32_t i = 0; i < table->channel_count; i++) {
        const Change *value = &reader->values[i];
        if (reader->recording && value->value == reader->sent[i].value &&
            value->unknown == reader->sent[i].unknown)
            continue;
        reader->sent[i] = *value;
        reader->repeated = false;
        if (table->channels[i].wanted)
            batch_add(batch, time, i, value->value, value->unknown);
    }
    reader->started = reader->recording = true;
}

/* One row of X marks a gap. In more, the other channels were changing. */
static void tell_of_lost_rows(Trace *trace, CsvReader *reader) {
    if (reader->lost_rows > 1 && !reader->told_of_loss && reader->layout.time_kind == CSV_TIME_STAMPS) {
        text_printf(&trace->warnings,
                    "rows in which a channel is X are left out, first above line %" PRIu64
                    "; to have them judged, export without that channel\n",
                    reader->rows.lines.number);
        reader->told_of_loss = true;
    }
    reader->lost_rows = 0;
}

static bool read_row(Trace *trace, CsvReader *reader, TraceBatch *batch, Error *error) {
    const CsvLayout *layout = &reader->layout;
    bool has_unknown = false;
    if (!read_values(reader, &trace->table, &has_unknown, error))
        return false;
    if (reader->rows.ended)
        return true;
    if (!reader->started && layout->time_column == CSV_NO_COLUMN)
        reader->first_row = reader->rows.time;
    int64_t time;
    int64_t end_time;
    if (!find_times(trace, reader, &time, &end_time, error))
        return false;
    const bool lost =
        (has_unknown && layout->x_is_unrecorded) ||
        (layout->lost_column != CSV_NO_COLUMN && csv_is(reader->rows.fields[layout->lost_column], "1"));
    if (reader->recording && lost)
        reader->end_time = time;
    if (lost || reader->rows.starts_window)
        reader->recording = reader->repeated = false;
    reader->lost_rows += lost;
    if (lost)
        return true;
    tell_of_lost_rows(trace, reader);
    if (reader->started && !reader->recording)
        batch_add(batch, reader->end_time, CHANNEL_GAP, 0, 0);
    add_changes(reader, &trace->table, time, batch);
    reader->end_time = reader->repeated && layout->repeats_last_row ? time : end_time;
    return true;
}

static bool would_wait(const Stream *stream) {
    const size_t size = stream_buffered(stream);
    return stream->live &&
           (size < 2 || (!memchr(stream->next + 1, '\n', size - 1) && !memchr(stream->next, '\r', size)));
}

bool csv_read(Trace *trace, TraceBatch *batch, Error *error) {
    CsvReader *reader = trace->state;
    CsvRows *rows = &reader->rows;
    for (int count = 0;
         count < ROWS_PER_READ && !rows->ended && batch_room(batch) > trace->table.channel_count; count++) {
        if (count > 0 && would_wait(trace->stream))
            break;
        if (!csv_next_row(rows, error) || (!rows->ended && !read_row(trace, reader, batch, error)))
            return false;
    }
    batch->last = rows->ended;
    batch->end_time = reader->end_time;
    if (rows->cut)
        text_printf(&trace->warnings,
                    "the file is cut short at line %" PRIu64 "; it is judged up to the cut\n",
                    rows->lines.number);
    return true;
}
