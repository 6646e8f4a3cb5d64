/* Part of a text that somebody else owns, with no NUL after it. */
#pragma once

#include "base/text.h"

#include <string.h>

typedef struct {
    const char *start;
    size_t length;
} Slice;

/* For "%.*s". */
#define SLICE_ARGUMENTS(slice) (int)MIN((slice).length, 100), (slice).length ? (slice).start : ""

static inline Slice slice_of(const char *string) {
    return (Slice){string, strlen(string)};
}

static inline Slice slice_between(const char *start, const char *end) {
    return (Slice){start, (size_t)(end - start)};
}

static inline const char *slice_end(Slice slice) {
    return slice.start + slice.length;
}

static inline bool slices_are_equal(Slice first, Slice second) {
    return first.length == second.length &&
           (first.length == 0 || memcmp(first.start, second.start, first.length) == 0);
}

static inline bool slice_is(Slice slice, const char *string) {
    return slices_are_equal(slice, slice_of(string));
}

/* The rest are for any letter case. */
static inline bool slice_starts_with(Slice slice, const char *start) {
    return slice.length >= strlen(start) && ascii_compare_start(slice.start, start, strlen(start)) == 0;
}

static inline bool slice_reads(Slice slice, const char *word) {
    return slice.length == strlen(word) && slice_starts_with(slice, word);
}

/* Where the word first is, or NULL. */
const char *slice_find(Slice slice, const char *word);

/* Whether it holds any word of a NULL-terminated list. */
bool slice_has_any(Slice slice, const char *const *words);

/* Where it is in a NULL-terminated list, in the same letter case, or -1. */
int slice_index(const char *const *list, Slice word);

/* Without the blanks at its ends. */
Slice slice_trimmed(Slice slice);

/* Takes the next word off `rest`, after any separators. It is empty at the end. */
Slice slice_next_word(Slice *rest, const char *separators);

/* Whether it is one decimal number and nothing else. */
bool slice_number(Slice slice, double *value);
