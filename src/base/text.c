#include "base/text.h"

#include "base/array.h"
#include "base/c_locale.h"
#include "base/encoding.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static bool make_room(Text *text, size_t extra) {
    Error ignored;
    if (!text->failed && !ARRAY_RESERVE(text->data, text->capacity, text->length + extra + 1, &ignored))
        text->failed = true;
    return !text->failed;
}

void text_add_bytes(Text *text, const void *bytes, size_t count) {
    if (!make_room(text, count))
        return;
    if (count > 0)
        memcpy(text->data + text->length, bytes, count);
    text->length += count;
    text->data[text->length] = '\0';
}

void text_add(Text *text, const char *string) {
    text_add_bytes(text, string, strlen(string));
}

void text_printf(Text *text, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const size_t length = format_list_into(NULL, 0, format, arguments);
    va_end(arguments);
    if (!make_room(text, length))
        return;
    va_start(arguments, format);
    text->length += format_list_into(text->data + text->length, length + 1, format, arguments);
    va_end(arguments);
}

static bool is_control(const unsigned char *character) {
    const bool c1_control = character[0] == 0xC2 && character[1] < 0xA0;
    return character[0] < ' ' || character[0] == 0x7F || c1_control;
}

/* Adds one character, and returns how many bytes of the string that took. */
static size_t add_printable_character(Text *text, const char *string) {
    const size_t length = utf8_character_length(string, strnlen(string, 4));
    const bool banned_in_xml =
        strncmp(string, "\xEF\xBF\xBE", 3) == 0 || strncmp(string, "\xEF\xBF\xBF", 3) == 0;
    if (length == 0 || is_control((const unsigned char *)string) || banned_in_xml) {
        text_printf(text, "\\x%02x", (unsigned char)*string);
        return 1;
    }
    text_add_bytes(text, string, length);
    return length;
}

void text_add_printable(Text *text, const char *string) {
    while (*string)
        string += add_printable_character(text, string);
}

void text_add_markup(Text *text, const char *string) {
    static const char special[] = "&<>\"'\n";
    static const char *const spellings[] = {"&amp;", "&lt;", "&gt;", "&quot;", "&#39;", "\n"};
    while (*string) {
        const char *found = strchr(special, *string);
        if (found)
            text_add(text, spellings[found - special]);
        string += found ? 1 : add_printable_character(text, string);
    }
}

void text_add_shell_word(Text *text, const char *word) {
    static const char plain[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+=.,/:@%";
    if (*word && word[strspn(word, plain)] == '\0') {
        text_add(text, word);
        return;
    }
    text_add(text, "'");
    for (; *word; word++) {
        if (*word == '\'')
            text_add(text, "'\\''");
        else
            text_add_bytes(text, word, 1);
    }
    text_add(text, "'");
}

void text_add_item(Text *text, const char *separator, const char *item) {
    if (text->length > 0)
        text_add(text, separator);
    text_add(text, item);
}

const char *text_string(const Text *text) {
    return text->data ? text->data : "";
}

bool text_ok(const Text *text, Error *error) {
    return !text->failed || FAIL_MEMORY(error);
}

void text_free(Text *text) {
    free(text->data);
    *text = (Text){0};
}

size_t format_list_into(char *buffer, size_t size, const char *format, va_list arguments) {
    const locale_t previous = c_locale_enter();
    const int length = vsnprintf(buffer, size, format, arguments);
    c_locale_leave(previous);
    return length < 0 ? 0 : (size_t)length;
}

size_t format_into(char *buffer, size_t size, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const size_t length = format_list_into(buffer, size, format, arguments);
    va_end(arguments);
    return length;
}

char *string_copy(const char *string, Error *error) {
    const size_t size = strlen(string) + 1;
    char *copy = allocate(size, 1, error);
    return copy ? memcpy(copy, string, size) : NULL;
}

int ascii_compare_start(const char *first, const char *second, size_t length) {
    for (size_t i = 0; i < length; i++) {
        const int order = (unsigned char)ascii_lower(first[i]) - (unsigned char)ascii_lower(second[i]);
        if (order != 0 || first[i] == '\0')
            return order;
    }
    return 0;
}

int string_index(const char *const *list, const char *word) {
    for (int i = 0; list[i]; i++) {
        if (ascii_compare(list[i], word) == 0)
            return i;
    }
    return -1;
}

unsigned edit_distance(const char *first, const char *second) {
    enum { LONGEST = 63 };
    const size_t rows = strnlen(first, LONGEST);
    const size_t columns = strnlen(second, LONGEST);
    uint8_t edits[LONGEST + 1][LONGEST + 1];
    for (size_t i = 0; i <= rows; i++) {
        for (size_t j = 0; j <= columns; j++) {
            int fewest = (int)(i + j);
            if (i > 0 && j > 0)
                fewest = MIN(MIN(edits[i - 1][j], edits[i][j - 1]) + 1,
                             edits[i - 1][j - 1] + (ascii_lower(first[i - 1]) != ascii_lower(second[j - 1])));
            if (i > 1 && j > 1 && ascii_lower(first[i - 1]) == ascii_lower(second[j - 2]) &&
                ascii_lower(first[i - 2]) == ascii_lower(second[j - 1]))
                fewest = MIN(fewest, edits[i - 2][j - 2] + 1);
            edits[i][j] = (uint8_t)fewest;
        }
    }
    return edits[rows][columns];
}

const char *nearest_word(const char *const *list, const char *word) {
    const char *nearest = NULL;
    unsigned fewest = 2 + (unsigned)strnlen(word, 16) / 6;
    for (; *list; list++) {
        const unsigned edits = edit_distance(*list, word);
        nearest = edits < fewest ? *list : nearest;
        fewest = MIN(fewest, edits);
    }
    return nearest;
}
