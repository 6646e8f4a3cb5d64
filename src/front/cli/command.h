/* A command and its options. Each commands/NAME.c defines NAME_command, and the build lists them. */
#pragma once

#include "base/text.h"

#define EXIT_ERROR 2

typedef struct {
    const char *name;  /* Without the dashes. NULL ends a list. */
    const char *value; /* What the help calls its value; NULL for a flag. */
    const char *help;
    char letter; /* Its short form, or 0. */
} Option;

typedef struct {
    const Option *option; /* NULL for an operand. */
    const char *value;
    char *joined; /* The value, where it was made of two words. */
} Argument;

typedef struct {
    Argument *items;
    size_t count;
    char **words; /* The whole command line, from the program's name to a NULL. */
} Arguments;

typedef struct {
    const char *name;
    const char *usage; /* What follows its name. */
    const char *summary;
    const char *epilogue;     /* The end of its help, or NULL. */
    const Option *options[6]; /* Lists, some of which other commands share. */
    /* Returns the exit code. With EXIT_ERROR it has set the error, which the caller prints. */
    int (*run)(const Arguments *arguments, Error *error);
} Command;

/* Reads the words after the command's name. Free them afterwards, also when this fails. */
bool arguments_parse(Arguments *arguments, const Command *command, char **words, Error *error);
void arguments_free(Arguments *arguments);

/* Walks the values of an option or, for a NULL name, the operands, from position 0 until it gives NULL. */
const char *arguments_next(const Arguments *arguments, const char *name, size_t *position);

/* The last value given, "" for a flag, or NULL if the option is absent. */
const char *arguments_value(const Arguments *arguments, const char *name);

size_t arguments_count(const Arguments *arguments, const char *name);

/* Gives 0 if the option is absent. */
bool arguments_frequency(const Arguments *arguments, const char *name, double *hertz, Error *error);

/* Leaves `value` as it is if the option is absent. */
bool arguments_integer(const Arguments *arguments, const char *name, unsigned max, unsigned *value,
                       Error *error);

void command_add_help(Text *text, const Command *command);
