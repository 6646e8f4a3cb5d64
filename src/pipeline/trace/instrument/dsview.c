/* DSView sessions (.dsl), versions 2 and 3, in logic mode: one plane of bits for each probe. */
#include "pipeline/trace/bytes.h"
#include "pipeline/trace/formats.h"
#include "pipeline/trace/input/archive.h"
#include "pipeline/trace/instrument/ini.h"
#include "pipeline/trace/sampling.h"

#include <inttypes.h>
#include <stdlib.h>

#define HEADER "header"
#define PROBE_NUMBER_LIMIT 128
#define GROUP_SAMPLES 64
#define GROUPS_PER_READ 16384

typedef struct {
    Stream *planes[CHANNEL_BITS];
    size_t plane_count;
    SampleClock clock;
    uint64_t done; /* Samples. */
    uint64_t count;
    uint32_t word;
} DsviewReader;

/* Reads the next 64 samples of every plane. `flips` gets the bits that change at each, and `any` which do. */
static bool find_flips(DsviewReader *reader, uint32_t *flips, uint64_t *any, Error *error) {
    for (size_t i = 0; i < reader->plane_count; i++) {
        Stream *plane = reader->planes[i];
        if (stream_buffered(plane) < sizeof(uint64_t) && !stream_peek(plane, sizeof(uint64_t), error))
            return false;
        const uint64_t levels = load_le64(plane->next);
        plane->next += MIN(stream_buffered(plane), sizeof levels);
        uint64_t edges = levels ^ (levels << 1 | (reader->word >> i & 1));
        for (*any |= edges; edges; edges &= edges - 1)
            flips[__builtin_ctzll(edges)] |= UINT32_C(1) << i;
    }
    return true;
}

static bool read_dsview(Trace *trace, TraceBatch *batch, Error *error) {
    DsviewReader *reader = trace->state;
    uint32_t flips[GROUP_SAMPLES] = {0};
    for (int group = 0;
         group < GROUPS_PER_READ && reader->done < reader->count && batch_room(batch) >= GROUP_SAMPLES;
         group++) {
        uint64_t any = reader->done == 0;
        if (!find_flips(reader, flips, &any, error))
            return false;
        for (; any; any &= any - 1) {
            const unsigned at = (unsigned)__builtin_ctzll(any);
            reader->word ^= flips[at];
            flips[at] = 0;
            if (reader->done + at < reader->count)
                batch_add(batch, sample_time(&reader->clock, reader->done + at), 0, reader->word, 0);
        }
        reader->done = MIN(reader->done + GROUP_SAMPLES, reader->count);
    }
    batch->last = reader->done == reader->count;
    batch->end_time = sample_time(&reader->clock, reader->done);
    batch->done_bytes = reader->done;
    batch->total_bytes = reader->count;
    return true;
}

static bool check_kind(const Trace *trace, const Ini *ini, Error *error) {
    uint64_t version = 1;
    uint64_t mode = 0;
    if (!ini_count(ini, "version", "version", UINT32_MAX, &version, error) ||
        !ini_count(ini, HEADER, "device mode", UINT32_MAX, &mode, error))
        return false;
    if (version != 2 && version != 3)
        return FAIL(error,
                    "%s: DSView file version %" PRIu64 " is not known (2 and 3 are); export it as CSV or VCD",
                    trace->name, version);
    if (mode != 0)
        return FAIL(error,
                    "%s: only DSView's logic mode is read, not its oscilloscope or data acquisition; "
                    "export it as CSV",
                    trace->name);
    return true;
}

static bool add_probes(Trace *trace, const Ini *ini, Error *error) {
    SignalTable *table = &trace->table;
    uint32_t channel;
    if (!signals_add_channels(table, CHANNEL_BITS, &channel, error))
        return false;
    for (unsigned number = 0; number < PROBE_NUMBER_LIMIT; number++) {
        const IniValue name = ini_numbered_value(ini, HEADER, "probe", number);
        if (!*name.text)
            continue;
        if (table->signal_count == CHANNEL_BITS)
            return FAIL(error, "%s: header: more probes than the limit of %d", trace->name, CHANNEL_BITS);
        if (!signals_add(table, "", name.text, 1, channel, (uint32_t)table->signal_count, error))
            return false;
    }
    return table->signal_count > 0 || FAIL(error, "%s: header: no probe is named", trace->name);
}

/* DSView pairs the k-th probe with the k-th folder, whatever their numbers. */
static bool open_planes(Trace *trace, DsviewReader *reader, Error *error) {
    for (unsigned number = 0; number < PROBE_NUMBER_LIMIT && reader->plane_count < trace->table.signal_count;
         number++) {
        char prefix[16];
        format_into(prefix, sizeof prefix, "L-%u/", number);
        if (!archive_has_series(trace->archive, prefix))
            continue;
        Stream *plane = archive_open_series(trace->archive, prefix, 0, error);
        if (!plane)
            return false;
        reader->planes[reader->plane_count++] = plane;
        if (plane->total_bytes != reader->planes[0]->total_bytes)
            return FAIL(error,
                        "%s: '%s' is not as long as the first probe's data: a member is missing or damaged",
                        trace->name, prefix);
    }
    if (reader->plane_count == 0 || reader->plane_count < trace->table.signal_count)
        return FAIL(error, "%s: the header names %zu probes, but the data (L-N/0) of %zu is missing",
                    trace->name, trace->table.signal_count, trace->table.signal_count - reader->plane_count);
    reader->count = reader->planes[0]->total_bytes * 8;
    return true;
}

static bool choose_time_base(Trace *trace, const Ini *ini, const TraceOptions *options, Error *error) {
    DsviewReader *reader = trace->state;
    uint64_t declared = reader->count;
    double stated_hz;
    if (!ini_count(ini, HEADER, "total samples", INT64_MAX, &declared, error) ||
        !ini_sample_rate(ini, HEADER, &stated_hz, error))
        return false;
    if (declared >= reader->count + GROUP_SAMPLES)
        text_printf(&trace->warnings,
                    "the file holds %" PRIu64 " of the capture's %" PRIu64
                    " samples, as when it is saved between cursors\n",
                    reader->count, declared);
    reader->count = MIN(reader->count, declared);
    reader->clock = sample_clock(sample_rate_choose(trace, options, stated_hz));
    sampling_declare_rate(&trace->table, reader->clock.rate_hz, TIME_UNSCALED);
    return sample_count_check(&reader->clock, reader->count, trace->name, error);
}

static bool open_dsview(Trace *trace, const TraceOptions *options, Error *error) {
    DsviewReader *reader = trace->state = allocate(1, sizeof *reader, error);
    Ini ini = {0};
    const bool opened = reader && ini_load(&ini, trace, HEADER, error) && check_kind(trace, &ini, error) &&
                        add_probes(trace, &ini, error) && open_planes(trace, reader, error) &&
                        choose_time_base(trace, &ini, options, error);
    text_free(&ini.text);
    return opened;
}

static void close_dsview(void *state) {
    DsviewReader *reader = state;
    for (size_t i = 0; i < reader->plane_count; i++)
        stream_close(reader->planes[i]);
    free(reader);
}

const TraceFormat dsview_format = {"dsl", NULL, open_dsview, read_dsview, close_dsview};
