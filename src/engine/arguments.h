/* Options and operands, written as on a command line. */
#pragma once

#include "base/text.h"

enum {
    OPTION_LETTER = 0xFF, /* Its short form, or 0. */
    REPEATS = 1 << 8,     /* Every value counts, not only the last. */
    READS_FILE = 1 << 9,
    WRITES_FILE = 1 << 10,
};

typedef struct {
    const char *name;  /* Without the dashes. NULL ends a list. */
    const char *value; /* What the help calls its value; NULL for a flag. */
    const char *help;
    unsigned traits; /* Of those above. */
} Option;

/* The options that one front end takes. */
typedef struct {
    unsigned user;          /* Its bit in the shared table (options.h), or 0. */
    const Option *lists[5]; /* Its own. */
} Syntax;

typedef struct {
    const Option *option; /* NULL for an operand. */
    char *value;
} Argument;

/* Start with {0}. */
typedef struct {
    Argument *items;
    size_t count;
    size_t capacity;
    char **words; /* The whole command line, from the program's name to a NULL, if there is one. */
} Arguments;

/* Walks the options, and gives NULL past the last. */
const Option *syntax_option(const Syntax *syntax, size_t index);

/* Sets the error for a word that is no option, with the list of those that are. Returns false. */
bool syntax_refuse(const Syntax *syntax, const char *word, const char *dashes, Error *error);

/* Adds the words, up to a NULL. `command` is the one whose help lists the options. With NULL there are no
 * operands. */
bool arguments_parse(Arguments *arguments, const Syntax *syntax, const char *command, char **words,
                     Error *error);

/* Copies the value. */
bool arguments_add(Arguments *arguments, const Option *option, const char *value, Error *error);

/* Keeps only the first `count`. */
void arguments_truncate(Arguments *arguments, size_t count);
void arguments_free(Arguments *arguments);

/* Walks the values of an option or, for a NULL name, the operands, from position 0 until it gives NULL. */
const char *arguments_next(const Arguments *arguments, const char *name, size_t *position);

/* The last value given, "" for a flag, or NULL if the option is absent. */
const char *arguments_value(const Arguments *arguments, const char *name);

size_t arguments_count(const Arguments *arguments, const char *name);

/* These two leave the value as it is if they fail. */
bool read_frequency(const char *text, double *hertz, Error *error);
bool read_integer(const char *digits, unsigned max, unsigned *value, Error *error);

/* Gives 0 if the option is absent. */
bool arguments_frequency(const Arguments *arguments, const char *name, double *hertz, Error *error);

/* Leaves `value` as it is if the option is absent. */
bool arguments_integer(const Arguments *arguments, const char *name, unsigned max, unsigned *value,
                       Error *error);
