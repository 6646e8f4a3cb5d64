#include "analysis/diagnose/picture.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    uint32_t ones[WORD_LIMIT];
    uint32_t zeros[WORD_LIMIT];
} WordActivity;

static void add_cycles(WordActivity *activity, const Sample *sample, size_t first, size_t end,
                       size_t margin) {
    for (unsigned word = 0; word < sample->panel->link.word_count; word++) {
        uint32_t any = 0;
        uint32_t all = UINT32_MAX;
        for (size_t i = first + margin; i < end - MIN(margin, end); i++) {
            any |= sample->words[word][i];
            all &= sample->words[word][i];
        }
        activity->ones[word] |= any;
        activity->zeros[word] |= ~all;
    }
}

static Activity on_link(const WordActivity *activity, const Panel *panel, unsigned link) {
    return (Activity){link_bits(panel, activity->ones, link), link_bits(panel, activity->zeros, link)};
}

Activity activity_in_rows(const Trial *trial, unsigned link, size_t margin) {
    WordActivity activity = {0};
    for (const Span *span = trial->spans; span < trial->spans + trial->span_count; span++)
        add_cycles(&activity, trial->sample, span->first, span->first + span->count, margin);
    return on_link(&activity, trial->sample->panel, link);
}

Activity activity_between_rows(const Trial *trial, unsigned link, size_t margin) {
    WordActivity activity = {0};
    for (const Span *span = trial->spans; span + 1 < trial->spans + trial->span_count; span++) {
        if ((double)(span[1].first - span->first) <= trial->usual[H_PERIOD])
            add_cycles(&activity, trial->sample, span->first + span->count, span[1].first, margin);
    }
    return on_link(&activity, trial->sample->panel, link);
}

void decoder_init(Decoder *decoder, const Mapping *mapping, const Rewiring *rewiring) {
    *decoder = (Decoder){.depth = mapping->depth};
    for (Colour colour = RED; colour < COLOUR_COUNT; colour++) {
        for (unsigned bit = 0; bit < mapping->depth; bit++) {
            const unsigned position = mapping->colour[colour][bit];
            const unsigned from = rewiring->from[position];
            const uint32_t flip = rewiring->inverted >> position & 1;
            decoder->positions |= position_bit(from);
            for (uint32_t symbol = 0; symbol < 1u << SYMBOL_BITS; symbol++)
                decoder->of[from / SYMBOL_BITS][symbol] |= ((symbol >> from % SYMBOL_BITS & 1) ^ flip)
                                                           << (COLOUR_DEPTH_LIMIT * colour + bit);
        }
    }
}

uint64_t span_pixel_bits(const Sample *sample, const Span *span, size_t x) {
    const unsigned second_link = sample->panel->link.pixels_per_clock - 1;
    return sample_link_bits(sample, span->first + MIN(x >> second_link, span->count - 1),
                            (unsigned)x & second_link);
}

Picture *picture_create(const Trial *trial) {
    const Sample *sample = trial->sample;
    const unsigned links = sample->panel->link.pixels_per_clock;
    Picture *picture = calloc(1, sizeof *picture);
    if (!picture)
        return NULL;
    for (size_t i = 0; i < PATCH_COUNT; i++) {
        const Span *span = &trial->spans[i * (trial->span_count - 1) / PATCH_COUNT];
        /* Multiples of the golden ratio spread evenly and fall in step with no pattern. */
        const uint64_t share = (uint32_t)(i * UINT32_C(0x9E3779B9));
        const size_t x = (size_t)(share * (MAX(span->count * links, 3) - 3) >> 32) / links * links;
        for (size_t along = 0; along < COUNT_OF(picture->patches[i].row); along++)
            picture->patches[i].row[along] = span_pixel_bits(sample, span, x + along);
        picture->patches[i].below = span_pixel_bits(sample, span + (span[1].row != 0), x);
    }
    for (unsigned link = 0; link < links; link++) {
        const Activity activity = activity_in_rows(trial, link, 0);
        picture->activity.ones |= activity.ones;
        picture->activity.zeros |= activity.zeros;
    }
    return picture;
}

unsigned picture_levels(const Picture *picture, const Decoder *decoder, Colour colour,
                        bool seen[LEVEL_LIMIT]) {
    unsigned count = 0;
    memset(seen, 0, LEVEL_LIMIT * sizeof *seen);
    for (size_t i = 0; i < PATCH_COUNT; i++) {
        const unsigned level = pixel_level(decoder_pixel(decoder, picture->patches[i].row[i % 4]), colour);
        count += !seen[level];
        seen[level] = true;
    }
    return count;
}
