/* Building text. Numbers are always formatted as in the C locale. */
#pragma once

#include "base/error.h"

#include <stdarg.h>

/* A string that grows; start with {0}. A failed allocation sticks, so check once, with text_ok. */
typedef struct {
    char *data;
    size_t length;
    size_t capacity;
    bool failed;
} Text;

void text_add(Text *text, const char *string);
void text_add_bytes(Text *text, const void *bytes, size_t count);
void text_printf(Text *text, const char *format, ...) PRINTF_LIKE(2);

/* Adds somebody else's text, with control characters and bytes that are not UTF-8 spelled as \xNN. */
void text_add_printable(Text *text, const char *string);

/* The same, escaped for XML and HTML, in an element or a quoted attribute. Line ends are kept. */
void text_add_markup(Text *text, const char *string);

/* Adds a word of a command line, quoted if a shell would not take it as it is. */
void text_add_shell_word(Text *text, const char *word);

/* Adds `separator` unless the text is empty, and then `item`. */
void text_add_item(Text *text, const char *separator, const char *item);

/* Never NULL. Valid until the text changes. */
const char *text_string(const Text *text);
bool text_ok(const Text *text, Error *error);
void text_free(Text *text);

/* Frees a text that went into `whole`, which fails if it did. */
static inline void text_free_part(Text *whole, Text *part) {
    whole->failed |= part->failed;
    text_free(part);
}

/* Like snprintf, but locale-proof. Returns the length that the whole result has. */
size_t format_into(char *buffer, size_t size, const char *format, ...) PRINTF_LIKE(3);
size_t format_list_into(char *buffer, size_t size, const char *format, va_list arguments)
    __attribute__((format(printf, 3, 0)));

/* A copy that the caller frees, or NULL with the error set. */
char *string_copy(const char *string, Error *error);

/* Where `word` is in a NULL-terminated list, in any letter case, or -1. */
int string_index(const char *const *list, const char *word);

/* How many letters must be added, dropped, replaced or exchanged to make one word of the other, in any letter
 * case. Only their first 63 bytes count. */
unsigned edit_distance(const char *first, const char *second);

/* The word of a NULL-terminated list that this one may be a slip for, or NULL. */
const char *nearest_word(const char *const *list, const char *word);

/* As strncasecmp and strcasecmp, which in a Turkish locale would not take I for i. */
int ascii_compare_start(const char *first, const char *second, size_t length);
static inline int ascii_compare(const char *first, const char *second) {
    return ascii_compare_start(first, second, SIZE_MAX);
}

/* Unlike tolower, the same in every locale. */
static inline char ascii_lower(char letter) {
    return letter >= 'A' && letter <= 'Z' ? (char)(letter - 'A' + 'a') : letter;
}
