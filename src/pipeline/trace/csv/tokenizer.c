#include "pipeline/trace/csv/tokenizer.h"

#include "base/text.h"

#include <inttypes.h>
#include <string.h>

static size_t line_length(const char *text, size_t size) {
    /* Searching in pieces keeps a file that has only CR from being searched to its end for each line. */
    for (size_t start = 0; start < size; start += 256) {
        const size_t piece = MIN(size - start, 256);
        const char *lf = memchr(text + start, '\n', piece);
        const char *cr = memchr(text + start, '\r', lf ? (size_t)(lf - text) - start : piece);
        if (cr || lf)
            return (size_t)((cr ? cr : lf) - text);
    }
    return size;
}

static bool take_line(CsvLines *lines, Error *error) {
    Stream *stream = lines->stream;
    if (!stream_peek(stream, 1, error))
        return false;
    stream->next += lines->after_cr && stream_starts_with(stream, "\n", 1);
    lines->number++;
    size_t length = line_length(stream->next, stream_buffered(stream));
    while (length == stream_buffered(stream) && !stream->ended) {
        if (length == STREAM_CAPACITY)
            return FAIL(error, "%s:%" PRIu64 ": a line is longer than the limit of 1 MiB", stream->name,
                        lines->number);
        if (!stream_fill(stream, error))
            return false;
        length += line_length(stream->next + length, stream_buffered(stream) - length);
    }
    lines->text = (CsvText){stream->next, length};
    lines->terminated = length < stream_buffered(stream);
    lines->after_cr = lines->terminated && stream->next[length] == '\r';
    stream->next += length + lines->terminated;
    return true;
}

static bool is_empty_row(CsvText line) {
    static const char fillers[] = " \t,;\"\x1A"; /* DOS ends a file with Ctrl-Z. */
    for (size_t i = 0; i < line.length; i++) {
        if (!memchr(fillers, line.text[i], sizeof fillers - 1))
            return false;
    }
    return true;
}

bool csv_next_line(CsvLines *lines, Error *error) {
    do {
        if (!take_line(lines, error))
            return false;
        if (!is_empty_row(lines->text))
            return true;
    } while (lines->terminated);
    lines->text.length = 0;
    return true;
}

char csv_find_delimiter(CsvText line) {
    line = csv_trim(line);
    for (const char *delimiter = "\t;, "; *delimiter; delimiter++) {
        bool quoted = false;
        for (size_t i = 0; i < line.length; i++) {
            quoted ^= line.text[i] == '"';
            const bool is_padding =
                *delimiter == '\t' && i > 0 && (line.text[i - 1] == ',' || line.text[i - 1] == ';');
            if (line.text[i] == *delimiter && !quoted && !is_padding)
                return *delimiter;
        }
    }
    return ',';
}

static bool is_blank(char character) {
    return character == ' ' || character == '\t';
}

CsvText csv_trim(CsvText text) {
    while (text.length > 0 && is_blank(text.text[text.length - 1]))
        text.length--;
    while (text.length > 0 && is_blank(*text.text))
        text = (CsvText){text.text + 1, text.length - 1};
    return text;
}

/* Returns where the field ends: at its delimiter or at `end`. */
static const char *take_field(const char *at, const char *end, char delimiter, CsvText *field) {
    while (at < end && *at == ' ')
        at++;
    const char *start = at;
    for (bool quoted = false; at < end && (*at != delimiter || quoted); at++)
        quoted ^= *at == '"' && *start == '"';
    *field = csv_trim((CsvText){start, (size_t)(at - start)});
    if (field->length >= 2 && *field->text == '"' && field->text[field->length - 1] == '"')
        *field = csv_trim((CsvText){field->text + 1, field->length - 2});
    return at;
}

size_t csv_split(CsvText line, char delimiter, CsvText *fields, size_t capacity) {
    const char *end = line.text + line.length;
    size_t count = 0;
    for (const char *at = line.text; count < capacity; at++) {
        if (end - at >= 2 && at[1] == delimiter && (*at | 1) == '1') /* Most of an analyser's file. */
            fields[count++] = (CsvText){at++, 1};
        else
            at = take_field(at, end, delimiter, &fields[count++]);
        if (at == end)
            break;
    }
    return count;
}

CsvText csv_text(const char *string) {
    return (CsvText){string, strlen(string)};
}

bool csv_starts_with(CsvText text, const char *word) {
    const size_t length = strlen(word);
    return text.length >= length && (length == 0 || ascii_compare_start(text.text, word, length) == 0);
}

bool csv_is(CsvText text, const char *word) {
    return text.length == strlen(word) && csv_starts_with(text, word);
}

bool csv_is_any(CsvText text, const char *const *words) {
    while (*words && !csv_is(text, *words))
        words++;
    return *words != NULL;
}

CsvText csv_after(CsvText text, const char *word) {
    for (const size_t length = strlen(word); text.length >= length; text.text++, text.length--) {
        if (csv_starts_with(text, word))
            return (CsvText){text.text + length, line_length(text.text + length, text.length - length)};
    }
    return (CsvText){0};
}
