/* sigrok and PulseView sessions (.sr), versions 1 and 2: up to 64 logic probes, and analog channels. */
#include "pipeline/trace/feeds.h"
#include "pipeline/trace/formats.h"
#include "pipeline/trace/input/archive.h"
#include "pipeline/trace/instrument/ini.h"
#include "pipeline/trace/instrument/sample_words.h"
#include "pipeline/trace/instrument/volts.h"

#include <stdlib.h>
#include <string.h>

#define DEVICE "device 1"
#define PROBE_NUMBER_LIMIT 1024

/* The logic samples, or one analog channel. */
typedef struct {
    Stream *stream;
    SampleWords words;
    VoltsRun volts;
} Samples;

static void report_progress(const Stream *stream, TraceBatch *batch) {
    batch->done_bytes = stream->read_bytes;
    batch->total_bytes = stream->total_bytes;
}

static bool read_logic(void *state, TraceBatch *batch, Error *error) {
    Samples *samples = state;
    if (!stream_peek(samples->stream, samples->words.sample_size, error))
        return false;
    batch->last = stream_buffered(samples->stream) < samples->words.sample_size;
    sample_words_scan(&samples->words, samples->stream, batch);
    batch->end_time = sample_time(&samples->words.clock, samples->words.done);
    report_progress(samples->stream, batch);
    return true;
}

static bool read_analog(void *state, TraceBatch *batch, Error *error) {
    Samples *samples = state;
    if (!volts_read(&samples->volts, samples->stream, batch, error))
        return false;
    batch->last = samples->volts.done == samples->volts.count;
    batch->end_time = sample_time(&samples->volts.clock, samples->volts.done);
    report_progress(samples->stream, batch);
    return true;
}

static void close_samples(void *state) {
    stream_close(((Samples *)state)->stream);
    free(state);
}

/* Opens the member `name`, or its chunks, as the state of `feed`. */
static Samples *add_samples(Trace *trace, Feed feed, const char *name, size_t sample_size,
                            const SampleClock *clock, Error *error) {
    Samples *samples = feed.state = allocate(1, sizeof *samples, error);
    if (!samples || !feeds_add(trace, feed, error))
        return NULL;
    char prefix[sizeof(IniValue) + 1];
    format_into(prefix, sizeof prefix, "%s-", name);
    samples->stream = archive_has(trace->archive, name)
                          ? archive_open_member(trace->archive, name, error)
                          : archive_open_series(trace->archive, prefix, 1, error);
    if (!samples->stream)
        return NULL;
    if (samples->stream->total_bytes % sample_size != 0) {
        error_set(error, "%s: '%s' ends in the middle of a sample of %zu bytes", trace->name, name,
                  sample_size);
        return NULL;
    }
    return sample_count_check(clock, samples->stream->total_bytes / sample_size, trace->name, error) ? samples
                                                                                                     : NULL;
}

static bool add_logic(Trace *trace, const Ini *ini, const SampleClock *clock, Error *error) {
    const IniValue member = ini_value(ini, DEVICE, "capturefile");
    uint64_t size = 0;
    if (!*member.text)
        return true;
    if (!ini_count(ini, DEVICE, "unitsize", SAMPLE_SIZE_LIMIT, &size, error))
        return false;
    SampleWords words = {.clock = *clock, .sample_size = (size_t)size};
    for (unsigned bit = 0; bit < 8 * MAX(size, 1); bit++) {
        const IniValue name = ini_numbered_value(ini, DEVICE, "probe", bit + 1);
        if (*name.text &&
            !signals_add(&trace->table, "", name.text, 1, bit / CHANNEL_BITS, bit % CHANNEL_BITS, error))
            return false;
        words.mask |= (uint64_t)(*name.text != '\0') << bit;
    }
    if (words.mask == 0)
        return true;
    if (size == 0)
        return FAIL(error, "%s: metadata: 'unitsize' is missing or 0", trace->name);
    const uint32_t channel_count = words.mask > UINT32_MAX ? 2 : 1;
    if (!signals_add_channels(&trace->table, channel_count * CHANNEL_BITS, &words.channel, error))
        return false;
    const Feed feed = {NULL, read_logic, close_samples, words.channel, channel_count};
    Samples *samples = add_samples(trace, feed, member.text, words.sample_size, clock, error);
    if (samples)
        samples->words = words;
    return samples != NULL;
}

static bool add_analog(Trace *trace, const char *name, unsigned number, const SampleClock *clock,
                       Error *error) {
    uint32_t channel;
    if (!signals_add_channels(&trace->table, 0, &channel, error) ||
        !signals_add(&trace->table, "", name, 0, channel, 0, error))
        return false;
    char member[32];
    format_into(member, sizeof member, "analog-1-%u", number);
    const Feed feed = {NULL, read_analog, close_samples, channel, 1};
    Samples *samples = add_samples(trace, feed, member, sizeof(float), clock, error);
    if (samples)
        samples->volts = (VoltsRun){
            .clock = *clock, .channel = channel, .count = samples->stream->total_bytes / sizeof(float)};
    return samples != NULL;
}

static bool add_channels(Trace *trace, const Ini *ini, const TraceOptions *options, Error *error) {
    double stated_hz;
    if (!ini_sample_rate(ini, DEVICE, &stated_hz, error))
        return false;
    const SampleClock clock = sample_clock(sample_rate_choose(trace, options, stated_hz));
    if (!add_logic(trace, ini, &clock, error))
        return false;
    const bool has_analog = strstr(text_string(&ini->text), "analog") != NULL;
    for (unsigned number = 1; has_analog && number <= PROBE_NUMBER_LIMIT; number++) {
        const IniValue name = ini_numbered_value(ini, DEVICE, "analog", number);
        if (*name.text && !add_analog(trace, name.text, number, &clock, error))
            return false;
    }
    if (trace->table.signal_count == 0)
        return FAIL(error,
                    "%s: metadata: [" DEVICE "] names no capturefile with probes, and no analog channel",
                    trace->name);
    sampling_declare_rate(&trace->table, clock.rate_hz, TIME_UNSCALED);
    return true;
}

static bool check_version(const Trace *trace, Error *error) {
    Text text = {0};
    bool known = archive_read_text(trace->archive, "version", &text, error);
    const char *version = text_string(&text);
    const size_t length = strcspn(version, " \r\n");
    if (known && (length != 1 || (*version != '1' && *version != '2')))
        known = FAIL(error, "%s: sigrok session version '%.*s' is not known (1 and 2 are); export it as VCD",
                     trace->name, (int)MIN(length, 20), version);
    text_free(&text);
    return known;
}

static bool open_sigrok(Trace *trace, const TraceOptions *options, Error *error) {
    Ini ini = {0};
    const bool opened = check_version(trace, error) && ini_load(&ini, trace, "metadata", error) &&
                        feeds_begin(trace, FEEDS_OF_ONE_CAPTURE, error) &&
                        add_channels(trace, &ini, options, error);
    text_free(&ini.text);
    return opened;
}

const TraceFormat sigrok_format = {"sr", NULL, open_sigrok, feeds_read, feeds_close};
