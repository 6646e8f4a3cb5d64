/* Lines and fields of delimited text, parsed in place. */
#pragma once

#include "pipeline/trace/stream.h"

/* Not terminated, and valid until the stream is filled. */
typedef struct {
    const char *text;
    size_t length;
} CsvText;

typedef struct {
    Stream *stream;
    CsvText text;    /* Of the present line; empty at the end of the file. */
    uint64_t number; /* From 1. */
    bool terminated; /* A last line with no line end may be only the start of one. */
    bool after_cr;
} CsvLines;

/* Moves to the next line that has more than delimiters and blanks. Lines end with LF, CRLF or CR. */
bool csv_next_line(CsvLines *lines, Error *error);

/* The first of tab, semicolon, comma and space that parts the line outside quotes; else a comma. */
char csv_find_delimiter(CsvText line);

/* Fills `fields`, without their blanks and quotes, and returns their number, which is at most `capacity`. */
size_t csv_split(CsvText line, char delimiter, CsvText *fields, size_t capacity);

CsvText csv_text(const char *string);
CsvText csv_trim(CsvText text);

/* These ignore letter case. */
bool csv_is(CsvText text, const char *word);
bool csv_is_any(CsvText text, const char *const *words); /* The list ends with NULL. */
bool csv_starts_with(CsvText text, const char *word);

/* What follows the first `word` up to the end of its line. Its `text` is NULL if there is no such word. */
CsvText csv_after(CsvText text, const char *word);
