#include "raster/reserve.h"

void reserve_add(Reserve *reserve, const Run *run, unsigned word_count) {
    const CycleBatch *from = run->batch;
    if (reserve->batch.count == 0) {
        reserve->place = run->place;
        reserve->batch = (CycleBatch){.first_cycle = from->first_cycle + (int64_t)run->first,
                                      .slow_level = from->slow_level,
                                      .slow_unknown = from->slow_unknown,
                                      .clock_hz = from->clock_hz,
                                      .time_ps = from->time_ps ? reserve->time_ps : NULL,
                                      .setup_ps = from->setup_ps ? reserve->setup_ps : NULL,
                                      .hold_ps = from->hold_ps ? reserve->hold_ps : NULL};
    }
    const size_t start = reserve->batch.count;
    const size_t count = run->end - run->first;
    for (unsigned word = 0; word < word_count; word++) {
        reserve->batch.words[word] = reserve->words[word];
        reserve->batch.unknown[word] = reserve->unknown[word];
        for (size_t i = 0; i < count; i++) {
            reserve->words[word][start + i] = from->words[word][run->first + i];
            reserve->unknown[word][start + i] = from->unknown[0] ? from->unknown[word][run->first + i] : 0;
        }
    }
    for (size_t i = 0; from->time_ps && i < count; i++)
        reserve->time_ps[start + i] = from->time_ps[run->first + i];
    for (size_t i = 0; from->setup_ps && i < count; i++) {
        reserve->setup_ps[start + i] = from->setup_ps[run->first + i];
        reserve->hold_ps[start + i] = from->hold_ps[run->first + i];
    }
    reserve->batch.count += count;
}
