#include "pipeline/raster/line_buffer.h"

void line_buffer_add(LineBuffer *line_buffer, const Run *run, unsigned word_count) {
    const CycleBatch *from = run->batch;
    if (line_buffer->batch.count == 0) {
        line_buffer->place = run->place;
        line_buffer->batch = (CycleBatch){.first_cycle = from->first_cycle + (int64_t)run->first,
                                          .slow_level = from->slow_level,
                                          .slow_unknown = from->slow_unknown,
                                          .clock_hz = from->clock_hz,
                                          .time_ps = from->time_ps ? line_buffer->time_ps : NULL,
                                          .setup_ps = from->setup_ps ? line_buffer->setup_ps : NULL,
                                          .hold_ps = from->setup_ps ? line_buffer->hold_ps : NULL};
    }
    const size_t start = line_buffer->batch.count;
    const size_t count = run->end - run->first;
    for (unsigned word = 0; word < word_count; word++) {
        line_buffer->batch.words[word] = line_buffer->words[word];
        line_buffer->batch.unknown[word] = line_buffer->unknown[word];
        for (size_t i = 0; i < count; i++) {
            line_buffer->words[word][start + i] = from->words[word][run->first + i];
            line_buffer->unknown[word][start + i] =
                from->unknown[0] ? from->unknown[word][run->first + i] : 0;
        }
    }
    for (size_t i = 0; from->time_ps && i < count; i++)
        line_buffer->time_ps[start + i] = from->time_ps[run->first + i];
    for (size_t i = 0; from->setup_ps && i < count; i++) {
        line_buffer->setup_ps[start + i] = from->setup_ps[run->first + i];
        line_buffer->hold_ps[start + i] = from->hold_ps[run->first + i];
    }
    line_buffer->batch.count += count;
}
