/* A digital member of a Saleae .sal, versions 1 to 3: chunks of run lengths. Saleae does not document the
 * layout, so everything that can be checked is, and anything unexpected is refused. */
#include "base/array.h"
#include "base/units.h"
#include "pipeline/trace/bytes.h"
#include "pipeline/trace/feeds.h"
#include "pipeline/trace/input/archive.h"
#include "pipeline/trace/instrument/saleae.h"
#include "pipeline/trace/sampling.h"

#include <math.h>
#include <stdlib.h>

#define CHUNK_SIZE_LIMIT ((uint64_t)64 << 20)
#define INDEX_ENTRY_SIZE 20

typedef struct {
    Stream *stream;
    char member[64];
    uint32_t version;
    uint32_t channel;
    SampleClock clock;
    uint64_t kept_first; /* What is left of a capture that the user trimmed. */
    uint64_t kept_end;
    uint64_t chunks_left;
    bool started;

    uint8_t *runs; /* Of the present chunk. */
    size_t capacity;
    size_t size;
    size_t at;
    uint64_t sample;
    uint64_t chunk_end;
    uint32_t level;
} Runs;

static bool reject(const Runs *runs, const char *cause, Error *error) {
    return FAIL(error, "%s: %s: %s; " SALEAE_EXPORT_ADVICE, runs->stream->name, runs->member, cause);
}

static bool take(Runs *runs, void *bytes, size_t size, Error *error) {
    size_t count;
    return stream_read(runs->stream, bytes, size, &count, error) &&
           (count == size || reject(runs, "the member is cut short", error));
}

/* Version 1 gives a chunk's first level only in the index that follows its runs. */
static bool read_index(Runs *runs, Error *error) {
    char entry[INDEX_ENTRY_SIZE];
    if (!take(runs, entry, sizeof(uint64_t), error))
        return false;
    const uint64_t count = load_le64(entry);
    for (uint64_t i = 0; i < count; i++) {
        if (!take(runs, entry, sizeof entry, error))
            return false;
        if (i == 0)
            runs->level = load_le32(entry + 16);
    }
    return count > 0 || reject(runs, "a chunk has no index", error);
}

static bool read_chunk(Runs *runs, TraceBatch *batch, Error *error) {
    char header[48];
    const size_t header_size = runs->version == 1 ? 48 : 26;
    if (!take(runs, header, header_size, error))
        return false;
    const uint64_t first = load_le64(header);
    const uint64_t size = load_le64(header + header_size - sizeof size);
    if (first < runs->sample || load_le64(header + 8) < first)
        return reject(runs, "the chunks are out of order", error);
    if (size > MIN(runs->stream->total_bytes, CHUNK_SIZE_LIMIT))
        return reject(runs, "a chunk declares more than the member holds, or than the limit of 64 MiB",
                      error);
    if (runs->started && first > runs->sample)
        batch_add(batch, sample_time(&runs->clock, runs->sample), CHANNEL_GAP, 0, 0);
    runs->sample = first;
    runs->chunk_end = load_le64(header + 8);
    runs->level = load_le32(header + 16) & UINT16_MAX;
    runs->size = (size_t)size;
    runs->at = 0;
    runs->chunks_left--;
    return sample_count_check(&runs->clock, runs->chunk_end, runs->stream->name, error) &&
           ARRAY_RESERVE(runs->runs, runs->capacity, runs->size, error) &&
           take(runs, runs->runs, runs->size, error) && (runs->version != 1 || read_index(runs, error)) &&
           (runs->level <= 1 || reject(runs, "a level is neither 0 nor 1", error));
}

/* Six bits in the first byte and seven in each later one, most significant first. 0 if it is malformed. */
static uint64_t take_length(Runs *runs) {
    const uint8_t first = runs->runs[runs->at++];
    uint64_t value = first & 0x3F;
    for (bool more = first & 0x40; more; more = runs->runs[runs->at++] & 0x80) {
        if (runs->at == runs->size || value >> 56)
            return 0;
        value = value << 7 | (runs->runs[runs->at] & 0x7F);
    }
    return first & 0x80 ? 0 : value + 1;
}

static bool read_runs(void *state, TraceBatch *batch, Error *error) {
    Runs *runs = state;
    if (runs->at == runs->size && runs->chunks_left > 0 && !read_chunk(runs, batch, error))
        return false;
    for (; runs->at < runs->size && batch_room(batch) > 0; runs->level ^= 1) {
        const uint64_t length = take_length(runs);
        if (length == 0 || length > runs->chunk_end - runs->sample)
            return reject(runs, "the runs do not add up to their chunk", error);
        if (runs->sample + length > runs->kept_first && runs->sample < runs->kept_end) {
            batch_add(batch, sample_time(&runs->clock, MAX(runs->sample, runs->kept_first)), runs->channel,
                      runs->level, 0);
            runs->started = true;
        }
        runs->sample += length;
    }
    if (runs->at == runs->size && runs->sample != runs->chunk_end)
        return reject(runs, "the runs do not add up to their chunk", error);
    batch->last = runs->sample >= runs->kept_end || (runs->at == runs->size && runs->chunks_left == 0);
    batch->end_time = sample_time(&runs->clock, MIN(runs->sample, runs->kept_end));
    if (batch->last && batch->change_count > 0) /* The gap before a chunk that was trimmed away. */
        batch->end_time = MAX(batch->end_time, batch->changes[batch->change_count - 1].time);
    batch->done_bytes = runs->stream->read_bytes;
    batch->total_bytes = runs->stream->total_bytes;
    return true;
}

static bool read_optional(Runs *runs, uint64_t *value, Error *error) {
    char bytes[sizeof *value];
    if (!take(runs, bytes, 1, error))
        return false;
    if (bytes[0] == 0)
        return true;
    if (!take(runs, bytes, sizeof bytes, error))
        return false;
    *value = (uint64_t)MAX((int64_t)load_le64(bytes), 0);
    return true;
}

static bool read_header(Runs *runs, SaleaeMarks marks, Error *error) {
    char header[SALEAE_PREFIX_SIZE + 25]; /* Then a flag, the rate, and the date in two parts. */
    if (!take(runs, header, sizeof header, error))
        return false;
    runs->version = load_le32(header + 8);
    if (memcmp(header, SALEAE_SIGNATURE, SALEAE_SIGNATURE_SIZE) != 0 ||
        load_le32(header + 12) != SALEAE_SESSION_DIGITAL)
        return reject(runs, "this is not a digital channel's data", error);
    if (runs->version < 1 || runs->version > 3) {
        char cause[64];
        format_into(cause, sizeof cause, "version %u is not known (1 to 3 are)", runs->version);
        return reject(runs, cause, error);
    }
    const double rate_hz = load_le_double(header + SALEAE_PREFIX_SIZE + 1);
    if (!sample_rate_check(rate_hz, runs->stream->name, error))
        return false;
    runs->clock = sample_clock(rate_hz);
    runs->clock.origin_ps = -llround(marks.trigger_s * PS_PER_SECOND);
    runs->kept_end = marks.end_s > 0 ? (uint64_t)ceil(marks.end_s * rate_hz) : UINT64_MAX;
    if (!read_optional(runs, &runs->kept_first, error) || !read_optional(runs, &runs->kept_end, error) ||
        !take(runs, header, sizeof(uint64_t), error))
        return false;
    runs->chunks_left = load_le64(header);
    return runs->kept_first < runs->kept_end || reject(runs, "the capture is trimmed to nothing", error);
}

static void close_runs(void *state) {
    Runs *runs = state;
    stream_close(runs->stream);
    free(runs->runs);
    free(runs);
}

bool saleae_runs_add(Trace *trace, const char *member, const char *name, SaleaeMarks marks, Error *error) {
    SignalTable *table = &trace->table;
    Runs *runs = allocate(1, sizeof *runs, error);
    if (!runs ||
        !feeds_add(trace, (Feed){runs, read_runs, close_runs, (uint32_t)table->channel_count, 1}, error))
        return false;
    format_into(runs->member, sizeof runs->member, "%s", member);
    runs->stream = archive_open_member(trace->archive, member, error);
    if (!runs->stream || !read_header(runs, marks, error))
        return false;
    if (!signals_add_channels(table, 1, &runs->channel, error) ||
        !signals_add(table, "", name, 1, runs->channel, 0, error)) {
        error_prefix(error, "%s: ", trace->name);
        return false;
    }
    sampling_declare_rate(table, runs->clock.rate_hz, TIME_UNSCALED);
    return true;
}
