#include "support/listing.h"

#include "support/test.h"

#include <inttypes.h>

#define DAMAGED_PLACES 32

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
    if (change->channel == CHANNEL_ENDED) {
        text_printf(&lister->listing, "%" PRId64 " file %u ends; ", change->time, change->value);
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
    bool whole = true;
    while (whole && !batch.last) {
        whole = trace_read(trace, &batch, error);
        for (size_t i = 0; i < batch.change_count; i++)
            list_change(lister, &batch.changes[i]);
        for (size_t i = 0; i < batch.row_count * row_words; i++, word_number++)
            list_change(lister, &(Change){.time = (int64_t)(word_number / row_words),
                                          .value = batch.words[i],
                                          .channel = (uint32_t)(i % row_words)});
    }

    if (whole)
        text_printf(&lister->listing, "%" PRId64 " end\n%s", batch.end_time, text_string(&trace->warnings));
    batch_free(&batch);
    return whole;
}

static void list_time_base(Lister *lister) {
    const SignalTable *table = lister->table;
    if (table->time_base == TIME_ROWS || table->time_base == TIME_UNSCALED)
        text_add(&lister->listing, table->time_base == TIME_ROWS ? "rows: " : "unscaled: ");
    if (table->time_base != TIME_SAMPLED)
        return;
    text_add(&lister->listing, "within");
    for (size_t i = 0; i < table->channel_count; i++) {
        if (i == 0 || table->channels[i].resolution_ps != table->channels[i - 1].resolution_ps)
            text_printf(&lister->listing, " %.0f", table->channels[i].resolution_ps);
    }
    text_add(&lister->listing, ": ");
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
        list_time_base(&lister);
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

void assert_bytes_listing(const void *bytes, size_t count, double sample_rate_hz, const char *expected) {
    const TraceOptions options = {.sample_rate_hz = sample_rate_hz};
    Text whole = list_bytes(bytes, count, SIZE_MAX, &options);
    assert_contains(text_string(&whole), expected);
    for (size_t piece = 1; piece < 30; piece += 14) {
        Text cut = list_bytes(bytes, count, piece, &options);
        assert_string_equal(text_string(&cut), text_string(&whole));
        text_free(&cut);
    }
    text_free(&whole);
}

void assert_listing(const char *content, const char *expected) {
    assert_bytes_listing(content, strlen(content), 0, expected);
}

void assert_sampled_listing(const char *content, double sample_rate_hz, const char *expected) {
    assert_bytes_listing(content, strlen(content), sample_rate_hz, expected);
}

/* Returns whether the bytes were read with no error and no warning. */
static bool reads_cleanly(const char *bytes, size_t count) {
    Text listing = list_bytes(bytes, count, SIZE_MAX, &(TraceOptions){0});
    const char *text = text_string(&listing);
    const bool failed = strncmp(text, "error: ", 7) == 0;
    assert_contains(text, failed ? "error: test" : " end\n");
    const bool clean = !failed && strstr(text, " end\n")[5] == '\0';
    text_free(&listing);
    return clean;
}

void assert_survives_damage(const void *bytes, size_t count, bool notices_any_cut) {
    char *copy = malloc(count);
    assert_non_null(copy);
    memcpy(copy, bytes, count);
    for (size_t at = 0; at < count; at += count / DAMAGED_PLACES + 1) {
        if (reads_cleanly(copy, at) && notices_any_cut)
            test_abort(__FILE__, __LINE__, "a cut at byte %zu of %zu went unnoticed", at, count);
        const char flip = at % 2 ? (char)0xFF : 0x01;
        copy[at] = (char)(copy[at] ^ flip);
        reads_cleanly(copy, count);
        copy[at] = (char)(copy[at] ^ flip);
    }
    free(copy);
}
