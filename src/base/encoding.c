#include "base/encoding.h"

#include <errno.h>
#include <iconv.h>
#include <string.h>

static bool is_text_ascii(unsigned char byte) {
    return (byte >= ' ' && byte < 0x7F) || byte == '\n' || byte == '\r' || byte == '\t';
}

static bool alternates_with_zeros(const unsigned char *bytes, size_t count, size_t letter_offset) {
    if (count < 8)
        return false;
    for (size_t i = 0; i < 8; i += 2) {
        if (!is_text_ascii(bytes[i + letter_offset]) || bytes[i + 1 - letter_offset] != 0)
            return false;
    }
    return true;
}

Encoding encoding_detect(const void *bytes, size_t count) {
    static const struct {
        const char *mark;
        Encoding encoding;
    } marks[] = {
        {"\xFF\xFE\0\0", {"UTF-32LE", 4}}, {"\0\0\xFE\xFF", {"UTF-32BE", 4}}, {"\xEF\xBB\xBF", {NULL, 3}},
        {"\xFF\xFE", {"UTF-16LE", 2}},     {"\xFE\xFF", {"UTF-16BE", 2}},
    };
    for (size_t i = 0; i < COUNT_OF(marks); i++) {
        const size_t length = marks[i].encoding.mark_length;
        if (count >= length && memcmp(bytes, marks[i].mark, length) == 0)
            return marks[i].encoding;
    }
    if (alternates_with_zeros(bytes, count, 0))
        return (Encoding){"UTF-16LE", 0};
    if (alternates_with_zeros(bytes, count, 1))
        return (Encoding){"UTF-16BE", 0};
    return (Encoding){NULL, 0};
}

size_t utf8_character_length(const char *bytes, size_t count) {
    static const uint32_t smallest[] = {0, 0, 0x80, 0x800, 0x10000};
    const unsigned char first = (unsigned char)bytes[0];
    if (first < 0x80)
        return 1;
    const size_t length = first >= 0xF8 ? 0 : first >= 0xF0 ? 4 : first >= 0xE0 ? 3 : first >= 0xC0 ? 2 : 0;
    if (length == 0 || length > count)
        return 0;
    uint32_t code = first & (0x7Fu >> length);
    for (size_t i = 1; i < length; i++) {
        if ((bytes[i] & 0xC0) != 0x80)
            return 0;
        code = code << 6 | (uint32_t)(bytes[i] & 0x3F);
    }
    const bool surrogate = code >= 0xD800 && code <= 0xDFFF;
    return code >= smallest[length] && code <= 0x10FFFF && !surrogate ? length : 0;
}

static bool convert_wide(const char *name, const char *from, const char *bytes, size_t count, Text *utf8,
                         Error *error) {
    iconv_t converter = iconv_open("UTF-8", from);
    if ((intptr_t)converter == -1)
        return FAIL_ERRNO(error, name, "convert it to UTF-8");
    char *input = (char *)(uintptr_t)bytes; /* iconv does not write to its input. */
    bool valid = true;
    while (valid && count > 0) {
        char chunk[4096];
        char *output = chunk;
        size_t room = sizeof chunk;
        valid = iconv(converter, &input, &count, &output, &room) != (size_t)-1 || errno == E2BIG;
        text_add_bytes(utf8, chunk, sizeof chunk - room);
    }
    iconv_close(converter);
    if (!valid)
        return FAIL(error, "%s: byte %td: not valid %s", name, input - bytes, from);
    return text_ok(utf8, error);
}

static bool add_checked_lines(const char *name, const char *bytes, size_t count, Text *utf8, Error *error) {
    size_t line = 1;
    for (size_t at = 0; at < count;) {
        const size_t length = utf8_character_length(bytes + at, count - at);
        if (length == 0 || bytes[at] == '\0')
            return FAIL(error, "%s:%zu: byte 0x%02X is not UTF-8 text; save the file in the UTF-8 encoding",
                        name, line, (unsigned char)bytes[at]);
        if (bytes[at] == '\r' || bytes[at] == '\n') {
            at += bytes[at] == '\r' && at + 1 < count && bytes[at + 1] == '\n';
            text_add(utf8, "\n");
            line++;
        } else {
            text_add_bytes(utf8, bytes + at, length);
        }
        at += length;
    }
    return text_ok(utf8, error);
}

bool encoding_decode_document(const char *name, const char *bytes, size_t count, Text *utf8, Error *error) {
    const Encoding encoding = encoding_detect(bytes, count);
    bytes += encoding.mark_length;
    count -= encoding.mark_length;
    if (!encoding.wide_name)
        return add_checked_lines(name, bytes, count, utf8, error);
    Text narrow = {0};
    const bool decoded = convert_wide(name, encoding.wide_name, bytes, count, &narrow, error) &&
                         add_checked_lines(name, text_string(&narrow), narrow.length, utf8, error);
    text_free(&narrow);
    return decoded;
}
