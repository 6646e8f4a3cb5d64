/* A sigrok session: a zip of fixed-rate samples, with a probe for each bit and a member for each voltage. */
#include "harness/stimulus/writer.h"
#include "harness/stimulus/zip_stream.h"

#include <stdlib.h>
#include <string.h>

#define CHUNK_SAMPLES ((size_t)1 << 19)
#define PROBE_LIMIT 64
#define ANALOG_LIMIT 48

typedef struct {
    ZipStream zip;
    unsigned places[PROBE_LIMIT]; /* For each signal: its first probe, or its number among the voltages. */
    unsigned probe_count;
    unsigned analog_count;
    size_t unit_size;

    uint64_t levels;
    float volts[ANALOG_LIMIT];
    int64_t sample_count;
    size_t filled;
    unsigned chunk_count;
    uint8_t *logic;
    float *analog; /* A chunk for each voltage. */
} SigrokWriter;

static void describe(Text *text, const SigrokWriter *writer, const WriterTarget *target) {
    const SignalTable *table = target->table;
    text_add(text, "[global]\nsigrok version=0.5.2\n\n[device 1]\n");
    if (writer->probe_count > 0)
        text_printf(text, "capturefile=logic-1\ntotal probes=%u\nunitsize=%zu\n", writer->probe_count,
                    writer->unit_size);
    text_printf(text, "samplerate=%.0f Hz\ntotal analog=%u\n", target->sample_rate_hz, writer->analog_count);
    for (size_t i = 0; i < table->signal_count; i++) {
        const Signal *signal = &table->signals[i];
        if (signal->width == 0)
            text_printf(text, "analog%u=%s\n", writer->probe_count + writer->places[i] + 1, signal->name);
        else if (signal->width == 1)
            text_printf(text, "probe%u=%s\n", writer->places[i] + 1, signal->name);
        for (unsigned bit = 0; signal->width > 1 && bit < signal->width; bit++)
            text_printf(text, "probe%u=%s%u\n", writer->places[i] + bit + 1, signal->name, bit);
    }
}

static bool open_sigrok(const WriterTarget *target, void **state, Error *error) {
    if (target->plan->request.form == FORM_SYMBOLS)
        return FAIL(error, "the format sr has no buses, so it cannot hold a link of symbols");
    SigrokWriter *writer = *state = allocate(1, sizeof *writer, error);
    if (!writer)
        return false;
    for (size_t i = 0; i < target->table->signal_count; i++) {
        const unsigned width = target->table->signals[i].width;
        writer->places[i] = width > 0 ? writer->probe_count : writer->analog_count++;
        writer->probe_count += width;
    }
    writer->zip.output = target->output;
    writer->unit_size = (writer->probe_count + 7) / 8;
    writer->logic = allocate(CHUNK_SAMPLES * writer->unit_size + sizeof writer->levels, 1, error);
    writer->analog = allocate(CHUNK_SAMPLES * writer->analog_count + 1, sizeof(float), error);
    Text metadata = {0};
    describe(&metadata, writer, target);
    const bool opened = writer->logic && writer->analog && text_ok(&metadata, error) &&
                        zip_stream_add(&writer->zip, "version", "2", 1, error) &&
                        zip_stream_add(&writer->zip, "metadata", metadata.data, metadata.length, error);
    text_free(&metadata);
    return opened;
}

static bool write_chunk(SigrokWriter *writer, Error *error) {
    char name[48];
    format_into(name, sizeof name, "logic-1-%u", ++writer->chunk_count);
    bool written = writer->probe_count == 0 || zip_stream_add(&writer->zip, name, writer->logic,
                                                              writer->filled * writer->unit_size, error);
    for (unsigned i = 0; written && i < writer->analog_count; i++) {
        format_into(name, sizeof name, "analog-1-%u-%u", writer->probe_count + i + 1, writer->chunk_count);
        written = zip_stream_add(&writer->zip, name, writer->analog + i * CHUNK_SAMPLES,
                                 writer->filled * sizeof(float), error);
    }
    writer->filled = 0;
    return written;
}

/* Repeats the present values in every sample before this one. */
static bool sample_until(SigrokWriter *writer, int64_t end_sample, Error *error) {
    const uint64_t levels =
        __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? __builtin_bswap64(writer->levels) : writer->levels;
    const size_t unit_size = writer->unit_size;
    while (writer->sample_count < end_sample) {
        const size_t count =
            (size_t)MIN(end_sample - writer->sample_count, (int64_t)(CHUNK_SAMPLES - writer->filled));
        uint8_t *logic = writer->logic + writer->filled * unit_size;
        for (size_t i = 0; i < count; i++)
            memcpy(logic + i * unit_size, &levels, sizeof levels);
        for (unsigned channel = 0; channel < writer->analog_count; channel++) {
            float *analog = writer->analog + channel * CHUNK_SAMPLES + writer->filled;
            for (size_t i = 0; i < count; i++)
                analog[i] = writer->volts[channel];
        }
        writer->filled += count;
        writer->sample_count += (int64_t)count;
        if (writer->filled == CHUNK_SAMPLES && !write_chunk(writer, error))
            return false;
    }
    return true;
}

static void take_change(SigrokWriter *writer, const SignalTable *table, const Change *change) {
    for (size_t i = 0; i < table->signal_count; i++) {
        const Signal *signal = &table->signals[i];
        if (signal->channel != change->channel)
            continue;
        const uint64_t mask = low_bits(signal->width);
        if (signal->width == 0)
            writer->volts[writer->places[i]] = (float)change->volts;
        else
            writer->levels = (writer->levels & ~(mask << writer->places[i])) |
                             (change->value >> signal->first_bit & mask) << writer->places[i];
    }
}

static bool write_sigrok(const WriterTarget *target, void *state, const TraceBatch *batch, Error *error) {
    SigrokWriter *writer = state;
    const double sample_ps = PS_PER_SECOND / target->sample_rate_hz;
    for (const Change *change = batch->changes; change < batch->changes + batch->change_count; change++) {
        if (!sample_until(writer, (int64_t)ceil((double)change->time / sample_ps), error))
            return false;
        take_change(writer, target->table, change);
    }
    return !batch->last ||
           (sample_until(writer, (int64_t)ceil((double)batch->end_time / sample_ps) + 1, error) &&
            (writer->filled == 0 || write_chunk(writer, error)) && zip_stream_finish(&writer->zip, error));
}

static void close_sigrok(void *state) {
    SigrokWriter *writer = state;
    zip_stream_free(&writer->zip);
    free(writer->logic);
    free(writer->analog);
    free(writer);
}

const WriterFormat sigrok_writer = {"sr", " sr ", false, true, open_sigrok, write_sigrok, close_sigrok};
