#include "support/listing.h"

#include "support/test.h"

#include <inttypes.h>

typedef struct {
    const SignalTable *table;
    Change *channels;
    Text *values; /* As last listed, for each signal. */
    Text listing;
} Lister;

static Text value_of(const Lister *lister, const Signal *signal) {
    Text value = {0};
    if (signal->width == 0)
        text_printf(&value, "%g", lister->channels[signal->channel].volts);
    for (uint32_t bit = signal->first_bit + signal->width; bit-- > signal->first_bit;) {
        const Change *word = &lister->channels[signal->channel + bit / CHANNEL_BITS];
        const unsigned shift = bit % CHANNEL_BITS;
        text_printf(&value, "%c", "01xz"[(word->value >> shift & 1) + 2 * (word->unknown >> shift & 1)]);
    }
    return value;
}

static void forget_values(Lister *lister) {
    for (size_t i = 0; i < lister->table->signal_count; i++)
        text_free(&lister->values[i]);
}

static void list_change(Lister *lister, const Change *change) {
    if (change->channel == CHANNEL_GAP) {
        text_printf(&lister->listing, "%" PRId64 " gap; ", change->time);
        forget_values(lister);
        return;
    }
    lister->channels[change->channel] = *change;
    for (size_t i = 0; i < lister->table->signal_count; i++) {
        const Signal *signal = &lister->table->signals[i];
        const uint32_t last_bit = signal->first_bit + MAX(signal->width, 1) - 1;
        if (signal->channel + last_bit / CHANNEL_BITS != change->channel)
            continue;
        Text value = value_of(lister, signal);
        if (strcmp(text_string(&value), text_string(&lister->values[i])) != 0)
            text_printf(&lister->listing, "%" PRId64 " %s=%s; ", change->time, signal->name,
                        text_string(&value));
        text_free(&lister->values[i]);
        lister->values[i] = value;
    }
}

static bool list_batches(Lister *lister, Trace *trace, Error *error) {
    TraceBatch batch;
    assert_ok(batch_init(&batch, error), *error);
    const size_t row_words = trace->table.channel_count;
    size_t word_number = 0;
    while (!batch.last && trace_read(trace, &batch, error)) {
        for (size_t i = 0; i < batch.change_count; i++)
            list_change(lister, &batch.changes[i]);
        for (size_t i = 0; i < batch.row_count * row_words; i++, word_number++)
            list_change(lister, &(Change){.time = (int64_t)(word_number / row_words),
                                          .value = batch.words[i],
                                          .channel = (uint32_t)(i % row_words)});
    }
    const bool whole = batch.last;
    if (whole)
        text_printf(&lister->listing, "%" PRId64 " end\n%s", batch.end_time, text_string(&trace->warnings));
    batch_free(&batch);
    return whole;
}

Text list_trace(Trace *trace, Error *error) {
    Lister lister = {0};
    bool whole = false;
    if (trace) {
        lister.table = &trace->table;
        lister.channels = allocate(trace->table.channel_count, sizeof(Change), error);
        lister.values = allocate(trace->table.signal_count, sizeof(Text), error);
        assert_ok(lister.channels && lister.values, *error);
        for (size_t i = 0; i < trace->table.channel_count; i++)
            trace->table.channels[i].wanted = true;
        whole = list_batches(&lister, trace, error);
        forget_values(&lister);
        free(lister.channels);
        free(lister.values);
        trace_close(trace);
    }
    if (!whole) {
        text_free(&lister.listing);
        text_printf(&lister.listing, "error: %s", error->message);
    }
    return lister.listing;
}

Text list_bytes(const void *bytes, size_t count, size_t piece, const TraceOptions *options) {
    Error error;
    Stream *stream = stream_from_memory("test", bytes, count, piece, &error);
    assert_ok(stream, error);
    return list_trace(trace_open_stream(stream, options, &error), &error);
}

void assert_listing(const char *content, const char *expected) {
    const TraceOptions options = {0};
    Text whole = list_bytes(content, strlen(content), SIZE_MAX, &options);
    assert_contains(text_string(&whole), expected);
    for (size_t piece = 1; piece < 30; piece += 7) {
        Text cut = list_bytes(content, strlen(content), piece, &options);
        assert_string_equal(text_string(&cut), text_string(&whole));
        text_free(&cut);
    }
    text_free(&whole);
}
