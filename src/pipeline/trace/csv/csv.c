/* CSV and TSV: the exports of instruments, and any table with a header and either a time column or one row
 * for each cycle. A field cannot hold a line end. */
#include "pipeline/trace/csv/reader.h"
#include "pipeline/trace/formats.h"
#include "pipeline/trace/input/archive.h"
#include "pipeline/trace/input/filters.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#define RECOGNITION_SIZE 256

static bool recognise_csv(const Stream *stream) {
    for (size_t i = 0; i < MIN(stream_buffered(stream), RECOGNITION_SIZE); i++) {
        if ((unsigned char)stream->next[i] < '\t')
            return false;
    }
    return true;
}

/* A stream over the first lines that leaves them unread. It shares the buffer, and is not closed. */
static bool view_start(Stream *stream, size_t line_count, Stream *view, Error *error) {
    size_t size;
    if (!stream_peek_lines(stream, line_count, &size, error))
        return false;
    *view = *stream;
    view->end = view->next + size;
    view->ended = true;
    return size > 0 || stream->ended ||
           FAIL(error, "%s:1: a line is longer than the limit of 1 MiB", stream->name);
}

static bool apply_dialect(const CsvHead *head, CsvLayout *layout, Error *error) {
    static const CsvDialect *const dialects[] = {&dsview_dialect, &sigrok_dialect,    &waveforms_dialect,
                                                 &vivado_dialect, &signaltap_dialect, &scope_dialect,
                                                 &saleae_dialect};
    for (size_t i = 0; i < COUNT_OF(dialects); i++) {
        if (dialects[i]->recognise(head))
            return dialects[i]->adjust(head, layout, error);
    }
    return true;
}

static bool read_layout(Stream view, CsvLayout *layout, Error *error) {
    CsvHead *head = allocate(1, sizeof *head, error);
    const bool read = head && csv_read_head(view, head, error) && csv_layout_from_head(head, layout, error) &&
                      apply_dialect(head, layout, error);
    free(head);
    return read && (layout->column_count > 0 ||
                    FAIL(error,
                         "%s:%" PRIu64 ": the table has no header; add a row that names the columns, such as "
                         "'Time [s],clk,de'",
                         view.name, layout->first_line));
}

static bool survey_stream(CsvReader *reader, Stream *stream, CsvSurvey *survey, Error *error) {
    csv_rows_begin(&reader->rows, &reader->layout, stream);
    return csv_survey(&reader->rows, survey, error);
}

/* A colour may be 0 for thousands of rows, so a file is read twice where its start does not settle the
 * columns. A pipe cannot be: it is judged by as much as the buffer holds. */
static bool survey_rows(Trace *trace, CsvReader *reader, Stream view, CsvSurvey *survey, Error *error) {
    const bool is_whole = trace->stream->ended && view.end == trace->stream->end;
    if (!survey_stream(reader, &view, survey, error))
        return false;
    if (is_whole || (reader->layout.start_is_typical && csv_only_levels(&reader->layout, survey)))
        return true;
    const Stream *file = stream_origin(trace->stream);
    if (file->descriptor < 0)
        return view_start(trace->stream, SIZE_MAX, &view, error) &&
               survey_stream(reader, &view, survey, error);
    Stream *again = stream_as_text(stream_unpack(stream_from_offset(file, 0, error), false, error), error);
    const bool surveyed = again && survey_stream(reader, again, survey, error);
    stream_close(again);
    return surveyed;
}

static bool has_namesake(const CsvLayout *layout, const CsvColumn *column) {
    for (const CsvColumn *other = layout->columns; other < layout->columns + layout->column_count; other++) {
        if (other != column && other->kind != COLUMN_SKIPPED && strcmp(other->name, column->name) == 0)
            return true;
    }
    return false;
}

/* Columns with one heading are told apart by a scope, as "column2.vdd". */
static bool name_signals(SignalTable *table, const CsvLayout *layout, const CsvColumn *column, uint32_t width,
                         Error *error) {
    char scope[32] = "";
    if (has_namesake(layout, column))
        format_into(scope, sizeof scope, "column%td", column - layout->columns + 1);
    bool named = signals_add(table, scope, column->name, width, column->channel, column->first_bit, error);
    for (uint32_t bit = 0; named && column->is_pod && bit < width; bit++) {
        char name[16];
        format_into(name, sizeof name, "D%u", column->first_probe + bit);
        named = signals_add(table, scope, name, 1, column->channel, column->first_bit + bit, error);
    }
    return named;
}

/* Narrow columns share channels, so that an analyser's row is one change. */
static bool declare_columns(SignalTable *table, CsvLayout *layout, Error *error) {
    uint32_t shared = 0;
    uint32_t used_bits = CHANNEL_BITS;
    for (CsvColumn *column = layout->columns; column < layout->columns + layout->column_count; column++) {
        const uint32_t width = column->kind == COLUMN_BITS ? column->width : 0;
        if (column->kind == COLUMN_SKIPPED)
            continue;
        if (width > CSV_WIDTH_LIMIT)
            return FAIL(error, "the column '%.80s' is wider than the limit of %d bits", column->name,
                        CSV_WIDTH_LIMIT);
        if (width > 0 && used_bits + width <= CHANNEL_BITS) {
            column->channel = shared;
            column->first_bit = used_bits;
        } else if (!signals_add_channels(table, width, &column->channel, error)) {
            return false;
        }
        if (width > 0 && width <= CHANNEL_BITS) {
            shared = column->channel;
            used_bits = column->first_bit + width;
        }
        if (!name_signals(table, layout, column, width, error))
            return false;
    }
    if (table->channel_count > CSV_CHANNEL_LIMIT)
        return FAIL(error, "the columns hold more than the limit of %d words of 32 bits", CSV_CHANNEL_LIMIT);
    return table->signal_count > 0 ||
           FAIL(error, "no column holds levels or numbers; export the raw data of the channels");
}

static bool declare(Trace *trace, const TraceOptions *options, CsvSurvey *survey, Error *error) {
    CsvReader *reader = trace->state;
    CsvLayout *layout = &reader->layout;
    if (survey->rows == 0)
        return FAIL(error, "%s:%" PRIu64 ": the file is cut short in its first row", trace->name,
                    layout->first_line);
    if (layout->time_kind == CSV_TIME_STAMPS && !layout->unit_is_stated && !survey->has_fractions)
        return FAIL(error,
                    "%s: the times are whole numbers in no stated unit; name their column like 'time_ns' or "
                    "'Time [s]', or 'cycle' if they count cycles",
                    trace->name);
    if (!csv_decide_columns(trace, layout, survey, error))
        return false;
    if (!declare_columns(&trace->table, layout, error)) {
        error_prefix(error, "%s: ", trace->name);
        return false;
    }
    reader->timing = csv_choose_timing(trace, options, layout, survey);
    for (size_t i = 0; i < trace->table.channel_count; i++)
        reader->values[i].volts = NAN;
    csv_rows_begin(&reader->rows, layout, trace->stream);
    return true;
}

static bool open_csv(Trace *trace, const TraceOptions *options, Error *error) {
    CsvReader *reader = trace->state = allocate(1, sizeof *reader, error);
    CsvSurvey *survey = reader ? allocate(1, sizeof *survey, error) : NULL;
    Stream view;
    const bool opened = survey && view_start(trace->stream, CSV_START_LINES, &view, error) &&
                        read_layout(view, &reader->layout, error) &&
                        survey_rows(trace, reader, view, survey, error) &&
                        declare(trace, options, survey, error);
    free(survey);
    return opened;
}

/* A Vivado .ila is a zip with the CSV in it. */
static bool open_ila(Trace *trace, const TraceOptions *options, Error *error) {
    trace->stream = stream_as_text(archive_open_member(trace->archive, "waveform.csv", error), error);
    return trace->stream && open_csv(trace, options, error);
}

static void close_csv(void *state) {
    csv_layout_free(&((CsvReader *)state)->layout);
    free(state);
}

const TraceFormat csv_format = {"csv", recognise_csv, open_csv, csv_read, close_csv};
const TraceFormat vivado_ila_format = {"ila", NULL, open_ila, csv_read, close_csv};
