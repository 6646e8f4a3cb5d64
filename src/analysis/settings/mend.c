#include "analysis/settings/mend.h"

#include <stdlib.h>

#define SHOWN_LINE_LIMIT 400

typedef struct {
    Spot spot;
    Label word;
} Edit;

static bool differ(double first, double second) {
    return !isnan(first) && first != second;
}

/* Where the counts add up, one that keeps its length may still have to move. */
static bool must_change(const Settings *settings, const double wanted[FIELD_COUNT], Field field) {
    const Setting *setting = &settings->of[field];
    if (field == FIELD_CLOCK || isnan(wanted[field]) ||
        (setting->standing != WRITTEN && setting->standing != BY_DEFAULT))
        return differ(wanted[field], settings->values[field]);
    if (field == FIELD_REFRESH)
        return fabs(wanted[field] - setting->written) >= 1;
    return settings_written(settings, wanted, field) !=
           (field_is_level(field) ? setting->written != 0 : setting->written);
}

/* A macro's body may stand for several settings. */
static bool can_be_replaced(const Settings *settings, Field field) {
    const Spot spot = settings->of[field].spot;
    if (settings->of[field].standing != WRITTEN || spot.line == 0 || spot.text.length == 0)
        return false;
    for (Field other = 0; other < FIELD_COUNT; other++) {
        if (other != field && settings->of[other].spot.text.start == spot.text.start)
            return false;
    }
    const Slice line = spot_whole_line(spot).text;
    return line.length <= SHOWN_LINE_LIMIT && slice_end(spot.text) <= slice_end(line);
}

static int compare_edits(const void *a, const void *b) {
    const Spot *first = &((const Edit *)a)->spot;
    const Spot *second = &((const Edit *)b)->spot;
    if (first->source != second->source)
        return first->source < second->source ? -1 : 1;
    return (first->text.start > second->text.start) - (first->text.start < second->text.start);
}

static void add_lines(Mend *mend, Edit *edits, size_t count) {
    qsort(edits, count, sizeof *edits, compare_edits);
    for (const Edit *edit = edits; edit < edits + count;) {
        Correction *correction = &mend->corrections[mend->count++];
        correction->spot = spot_whole_line(edit->spot);
        const char *kept = correction->spot.text.start;
        for (; edit < edits + count && spot_whole_line(edit->spot).text.start == correction->spot.text.start;
             edit++) {
            text_add_bytes(&correction->now, kept, (size_t)(edit->spot.text.start - kept));
            text_add(&correction->now, edit->word.text);
            kept = slice_end(edit->spot.text);
        }
        text_add_bytes(&correction->now, kept, (size_t)(slice_end(correction->spot.text) - kept));
    }
}

bool mend_settings(Mend *mend, const Settings *settings, const double wanted[FIELD_COUNT],
                   const char *mapping, Error *error) {
    Edit edits[CORRECTION_LIMIT];
    Field to_place[FIELD_COUNT];
    size_t edit_count = 0;
    size_t place_count = 0;
    for (Field field = 0; field < FIELD_COUNT; field++) {
        if (!settings->of[field].key.name || !must_change(settings, wanted, field))
            continue;
        if (can_be_replaced(settings, field))
            edits[edit_count++] = (Edit){settings->of[field].spot, settings_word(settings, wanted, field)};
        else
            to_place[place_count++] = field;
    }
    if (mapping && settings->mapping_spot.text.length > 0) {
        edits[edit_count].spot = settings->mapping_spot;
        format_into(edits[edit_count++].word.text, sizeof edits->word.text, "\"%s\"", mapping);
    }
    add_lines(mend, edits, edit_count);
    for (size_t i = 0; i < place_count; i++) {
        Correction *correction = &mend->corrections[mend->count++];
        correction->spot = spot_at(settings->of[to_place[i]].spot, (Slice){NULL, 0});
        settings_add_phrase(&correction->now, settings, wanted, to_place[i]);
    }
    bool is_whole = true;
    for (size_t i = 0; is_whole && i < mend->count; i++)
        is_whole = text_ok(&mend->corrections[i].now, error);
    return is_whole;
}

void mend_free(Mend *mend) {
    while (mend->count > 0)
        text_free(&mend->corrections[--mend->count].now);
}
