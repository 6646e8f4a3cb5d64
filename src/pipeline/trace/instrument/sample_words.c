/* Tuned kernel. Idle stretches are passed with one wide compare; busy ones are searched without a branch,
 * because a sampled clock defeats the branch predictor. Loads may reach into the stream's padding. */
#include "pipeline/trace/instrument/sample_words.h"

#include "pipeline/trace/bytes.h"

#define STRETCH_SAMPLES 256

/* Lists the samples that differ from the one before, and returns how many do. */
static size_t find_changes(const char *samples, size_t count, size_t size, uint64_t mask, uint64_t previous,
                           uint32_t *found) {
    if (((load_le64(samples) ^ previous) & mask) == 0 &&
        memcmp(samples, samples + size, (count - 1) * size) == 0)
        return 0;
    size_t found_count = 0;
#pragma GCC unroll 4
    for (size_t i = 0; i < count; i++, samples += size) {
        const uint64_t word = load_le64(samples) & mask;
        found[found_count] = (uint32_t)i;
        found_count += word != previous;
        previous = word;
    }
    return found_count;
}

static void add_changes(SampleWords *words, const char *samples, const uint32_t *found, size_t count,
                        TraceBatch *batch) {
    const SampleWords at = *words; /* A copy stays in registers while changes are stored. */
    Change *change = batch->changes + batch->change_count;
    uint64_t word = at.previous;
    for (size_t i = 0; i < count; i++) {
        const int64_t time = sample_time(&at.clock, at.done + found[i]);
        word = load_le64(samples + found[i] * at.sample_size) & at.mask;
        *change++ = (Change){.time = time, .value = (uint32_t)word, .channel = at.channel};
        if (at.mask > UINT32_MAX)
            *change++ =
                (Change){.time = time, .value = (uint32_t)(word >> CHANNEL_BITS), .channel = at.channel + 1};
    }
    words->previous = word;
    batch->change_count = (size_t)(change - batch->changes);
}

void sample_words_scan(SampleWords *words, Stream *stream, TraceBatch *batch) {
    size_t left = stream_buffered(stream) / words->sample_size;
    if (words->done == 0)
        words->previous = ~load_le64(stream->next) & words->mask;
    while (left > 0 && batch_room(batch) >= (size_t)2 * STRETCH_SAMPLES) {
        const size_t count = MIN(left, STRETCH_SAMPLES);
        uint32_t found[STRETCH_SAMPLES];
        const size_t found_count =
            find_changes(stream->next, count, words->sample_size, words->mask, words->previous, found);
        add_changes(words, stream->next, found, found_count, batch);
        stream->next += count * words->sample_size;
        words->done += count;
        left -= count;
    }
}
