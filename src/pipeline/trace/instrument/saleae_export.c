/* One channel of a Saleae Logic 2 binary export, versions 0 and 1: the times of its edges, or its voltages.
 * Version 1 has chunks, with gaps between them; version 0 is like one chunk. */
#include "base/units.h"
#include "pipeline/trace/bytes.h"
#include "pipeline/trace/feeds.h"
#include "pipeline/trace/instrument/saleae.h"
#include "pipeline/trace/instrument/volts.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

struct SaleaeExport {
    Stream *stream;
    uint32_t version;
    bool analog;
    uint32_t channel;
    uint64_t chunks_left; /* After the present one. */
    bool chunk_begun;
    double rate_hz;  /* 0 if the file does not state it. */
    int64_t time_ps; /* Of the last edge, or the chunk's beginning. */
    int64_t end_ps;
    uint32_t level;
    uint64_t edges_left;
    Grid grid;
    VoltsRun volts;
};

static uint64_t position(const Stream *stream) {
    return stream->read_bytes - stream_buffered(stream);
}

static bool reject(const SaleaeExport *file, const char *cause, Error *error) {
    return FAIL(error, "%s: byte %" PRIu64 ": %s", file->stream->name, position(file->stream), cause);
}

static const char *take(SaleaeExport *file, size_t size, Error *error) {
    if (!stream_peek(file->stream, size, error))
        return NULL;
    if (stream_buffered(file->stream) < size) {
        reject(file, "the export is cut short inside a header", error);
        return NULL;
    }
    file->stream->next += size;
    return file->stream->next - size;
}

static bool load_time(const char *bytes, int64_t *time_ps) {
    const double picoseconds = load_le_double(bytes) * PS_PER_SECOND;
    const bool valid = fabs(picoseconds) <= (double)TIME_LIMIT_PS;
    *time_ps = valid ? llrint(picoseconds) : 0;
    return valid;
}

static bool read_digital_header(SaleaeExport *file, Error *error) {
    const size_t rate_size = file->version == 1 ? sizeof(double) : 0;
    const char *header = take(file, 28 + rate_size, error);
    if (!header)
        return false;
    file->level = load_le32(header) != 0;
    file->rate_hz = rate_size ? load_le_double(header + 4) : 0;
    file->edges_left = load_le64(header + rate_size + 20);
    if (!load_time(header + rate_size + 4, &file->time_ps) ||
        !load_time(header + rate_size + 12, &file->end_ps) || file->end_ps < file->time_ps)
        return reject(file, "the begin and end times are out of order, or past the limit of 26 days", error);
    return file->rate_hz == 0 || sample_rate_check(file->rate_hz, file->stream->name, error);
}

static bool read_analog_header(SaleaeExport *file, Error *error) {
    const size_t trigger_size = file->version == 1 ? sizeof(double) : 0;
    const char *header = take(file, 32 + trigger_size, error);
    if (!header)
        return false;
    const char *rate = header + trigger_size + 8;
    file->rate_hz = file->version == 1 ? load_le_double(rate) : (double)load_le64(rate);
    file->rate_hz /= fmax((double)load_le64(rate + 8), 1);
    if (!load_time(header, &file->time_ps))
        return reject(file, "the begin time is past the limit of 26 days", error);
    if (!sample_rate_check(file->rate_hz, file->stream->name, error))
        return false;
    file->volts = (VoltsRun){
        .clock = sample_clock(file->rate_hz), .channel = file->channel, .count = load_le64(rate + 16)};
    file->volts.clock.origin_ps = file->time_ps;
    if (!sample_count_check(&file->volts.clock, file->volts.count, file->stream->name, error))
        return false;
    file->end_ps = sample_time(&file->volts.clock, file->volts.count);
    return true;
}

static bool read_chunk_header(SaleaeExport *file, Error *error) {
    file->chunks_left--;
    file->chunk_begun = false;
    if (!(file->analog ? read_analog_header(file, error) : read_digital_header(file, error)))
        return false;
    const uint64_t size = file->stream->total_bytes;
    const uint64_t left = size - MIN(size, position(file->stream));
    if (size > 0 && (file->edges_left > left / sizeof(double) || file->volts.count > left / sizeof(float)))
        return reject(file, "the export is cut short: it declares more data than it holds", error);
    return true;
}

static bool read_edges(SaleaeExport *file, TraceBatch *batch, Error *error) {
    Stream *stream = file->stream;
    if (!file->chunk_begun)
        batch_add(batch, grid_snap(&file->grid, file->time_ps), file->channel, file->level, 0);
    file->chunk_begun = true;
    if (!stream_peek(stream, file->edges_left > 0 ? sizeof(double) : 0, error))
        return false;
    if (file->edges_left > 0 && stream_buffered(stream) < sizeof(double))
        return reject(file, "the export is cut short", error);
    for (; file->edges_left > 0 && stream_buffered(stream) >= sizeof(double) && batch_room(batch) > 0;
         file->edges_left--) {
        int64_t time_ps;
        if (!load_time(stream->next, &time_ps) || time_ps < file->time_ps)
            return reject(file, "an edge is earlier than the time before it, or past the limit of 26 days",
                          error);
        file->time_ps = time_ps;
        file->level ^= 1;
        stream->next += sizeof(double);
        batch_add(batch, grid_snap(&file->grid, time_ps), file->channel, file->level, 0);
    }
    return true;
}

static bool read_volts(SaleaeExport *file, TraceBatch *batch, Error *error) {
    const uint64_t count = file->volts.count;
    return volts_read(&file->volts, file->stream, batch, error) &&
           (file->volts.count == count || reject(file, "the export is cut short", error));
}

static bool end_chunk(SaleaeExport *file, TraceBatch *batch, Error *error) {
    const int64_t end_ps = MAX(file->end_ps, file->time_ps);
    const double rate_hz = file->rate_hz;
    batch->end_time = grid_snap(&file->grid, end_ps);
    batch->last = file->chunks_left == 0;
    if (batch->last)
        return true;
    if (!read_chunk_header(file, error))
        return false;
    if (file->time_ps < end_ps || file->rate_hz != rate_hz)
        return reject(file, "a chunk overlaps the one before it, or has another sample rate", error);
    if (file->time_ps > end_ps)
        batch_add(batch, batch->end_time, CHANNEL_GAP, 0, 0);
    return true;
}

static bool read_export(void *state, TraceBatch *batch, Error *error) {
    SaleaeExport *file = state;
    batch->done_bytes = stream_origin(file->stream)->read_bytes;
    batch->total_bytes = stream_origin(file->stream)->total_bytes;
    if (file->analog ? file->volts.done == file->volts.count : file->chunk_begun && file->edges_left == 0)
        return end_chunk(file, batch, error);
    if (file->analog ? read_volts(file, batch, error) : read_edges(file, batch, error))
        return true;
    batch->last = stream_was_stopped(file->stream);
    batch->end_time = file->analog ? sample_time(&file->volts.clock, file->volts.done)
                                   : grid_snap(&file->grid, file->time_ps);
    return batch->last;
}

static void close_export(void *state) {
    stream_close(((SaleaeExport *)state)->stream);
    free(state);
}

static bool read_file_header(SaleaeExport *file, Error *error) {
    const char *name = file->stream->name;
    const char *header = take(file, SALEAE_PREFIX_SIZE, error);
    if (!header)
        return false;
    if (memcmp(header, SALEAE_SIGNATURE, SALEAE_SIGNATURE_SIZE) != 0)
        return FAIL(error, "%s: not a Saleae binary export: it does not start with " SALEAE_SIGNATURE, name);
    const uint32_t type = load_le32(header + 12);
    file->version = load_le32(header + 8);
    file->analog = type == SALEAE_ANALOG;
    if (type == SALEAE_SESSION_DIGITAL || type == SALEAE_SESSION_ANALOG)
        return FAIL(error, "%s: this is a member of a Saleae .sal file; give the .sal itself", name);
    if (type > SALEAE_ANALOG || file->version > 1)
        return FAIL(error,
                    "%s: Saleae binary export version %u, type %u is not known (versions 0 and 1 are); "
                    "export it as CSV",
                    name, file->version, type);
    file->chunks_left = 1;
    if (file->version == 0)
        return true;
    header = take(file, sizeof(uint64_t), error);
    if (!header)
        return false;
    file->chunks_left = load_le64(header);
    return file->chunks_left > 0 || reject(file, "the export holds no data", error);
}

static bool declare(Trace *trace, SaleaeExport *file, const char *name, const TraceOptions *options,
                    Error *error) {
    const uint32_t width = file->analog ? 0 : 1;
    if (!signals_add_channels(&trace->table, width, &file->channel, error) ||
        !signals_add(&trace->table, "", name, width, file->channel, 0, error) ||
        !read_chunk_header(file, error))
        return false;
    if (file->rate_hz == 0)
        return stream_peek(file->stream, (size_t)MIN(file->edges_left, GRID_TIMES) * sizeof(double), error);
    if (!file->analog && trace->warnings.length == 0) /* Analog channels have a rate of their own. */
        sample_rate_choose(trace, options, file->rate_hz);
    trace->table.channels[file->channel].resolution_ps = sample_resolution_ps(file->rate_hz);
    trace->table.channels[file->channel].sample_rate_hz = file->rate_hz;
    return true;
}

SaleaeExport *saleae_export_add(Trace *trace, Stream *stream, const char *name, const TraceOptions *options,
                                Error *error) {
    SaleaeExport *file = allocate(1, sizeof *file, error);
    if (!file) {
        stream_close(stream);
        return NULL;
    }
    file->stream = stream;
    const Feed feed = {file, read_export, close_export, (uint32_t)trace->table.channel_count, 1};
    const bool added = feeds_add(trace, feed, error) && read_file_header(file, error) &&
                       declare(trace, file, name, options, error);
    return added ? file : NULL;
}

size_t saleae_export_first_edges(const SaleaeExport *file, int64_t *times_ps, int64_t span_ps[2]) {
    if (file->rate_hz > 0)
        return 0;
    span_ps[0] = MIN(span_ps[0], file->time_ps);
    span_ps[1] = MAX(span_ps[1], file->end_ps);
    const size_t buffered = MIN(stream_buffered(file->stream) / sizeof(double), GRID_TIMES);
    size_t count = 0;
    while (count < MIN(file->edges_left, buffered) &&
           load_time(file->stream->next + count * sizeof(double), &times_ps[count]))
        count++;
    return count;
}

void saleae_export_set_grid(SaleaeExport *file, const Grid *grid) {
    if (file->rate_hz == 0)
        file->grid = *grid;
}
