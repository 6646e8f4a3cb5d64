#include "analysis/settings/dialects/hex_dump.h"

#define SEPARATORS " \t,{};\""

static int digit_value(char digit) {
    digit = ascii_lower(digit);
    return digit >= '0' && digit <= '9' ? digit - '0' : digit >= 'a' && digit <= 'f' ? digit - 'a' + 10 : -1;
}

/* Empty unless the word is whole bytes. */
static Slice digits_of(Slice word) {
    if (slice_starts_with(word, "0x"))
        word = (Slice){word.start + 2, word.length - 2};
    for (size_t i = 0; i < word.length; i++) {
        if (digit_value(word.start[i]) < 0)
            return slice_of("");
    }
    return word.length % 2 == 0 ? word : slice_of("");
}

/* An address before the bytes and the text after them differ from them in width, so the bytes are the longest
 * run of words of one width. */
static Slice bytes_of_line(Slice rest) {
    Slice best = slice_of("");
    size_t best_digits = 0;
    const char *start = NULL;
    size_t width = 0;
    size_t digits = 0;
    for (Slice word; (word = slice_next_word(&rest, SEPARATORS)).length > 0;) {
        const size_t length = digits_of(word).length;
        if (length != width) {
            start = word.start;
            width = length;
            digits = 0;
        }
        digits += length;
        if (digits > best_digits) {
            best = slice_between(start, slice_end(word));
            best_digits = digits;
        }
    }
    return best;
}

size_t hex_dump_read(Spot line, uint8_t *bytes, size_t limit) {
    size_t count = 0;
    do {
        Slice rest = bytes_of_line(line.text);
        if (rest.length == 0)
            break;
        for (Slice word;
             count < limit && (word = digits_of(slice_next_word(&rest, SEPARATORS))).length > 0;) {
            for (size_t i = 0; i < word.length && count < limit; i += 2)
                bytes[count++] = (uint8_t)(digit_value(word.start[i]) * 16 + digit_value(word.start[i + 1]));
        }
    } while (count < limit && spot_next_line(&line));
    return count;
}
