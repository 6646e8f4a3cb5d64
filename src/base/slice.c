#include "base/slice.h"

#include "base/units.h"

static bool is_among(char character, const char *set) {
    return character && strchr(set, character);
}

const char *slice_find(Slice slice, const char *word) {
    const size_t length = strlen(word);
    for (size_t at = 0; at + length <= slice.length; at++) {
        if (ascii_lower(slice.start[at]) == ascii_lower(*word) &&
            ascii_compare_start(slice.start + at, word, length) == 0)
            return slice.start + at;
    }
    return NULL;
}

bool slice_has_any(Slice slice, const char *const *words) {
    while (*words && !slice_find(slice, *words))
        words++;
    return *words != NULL;
}

int slice_index(const char *const *list, Slice word) {
    for (int i = 0; list[i]; i++) {
        if (slice_is(word, list[i]))
            return i;
    }
    return -1;
}

Slice slice_trimmed(Slice slice) {
    static const char blanks[] = " \t\n\f\v";
    while (slice.length > 0 && is_among(*slice.start, blanks))
        slice = (Slice){slice.start + 1, slice.length - 1};
    while (slice.length > 0 && is_among(slice.start[slice.length - 1], blanks))
        slice.length--;
    return slice;
}

Slice slice_next_word(Slice *rest, const char *separators) {
    const char *const end = slice_end(*rest);
    const char *start = rest->start;
    while (start < end && is_among(*start, separators))
        start++;
    const char *stop = start;
    while (stop < end && !is_among(*stop, separators))
        stop++;
    *rest = slice_between(stop, end);
    return slice_between(start, stop);
}

bool slice_number(Slice slice, double *value) {
    Label copy;
    if (slice.length == 0 || slice.length >= sizeof copy.text)
        return false;
    memcpy(copy.text, slice.start, slice.length);
    copy.text[slice.length] = '\0';
    return parse_number(copy.text, value) == copy.text + slice.length;
}
