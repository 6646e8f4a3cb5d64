#include "front/cli/command.h"

#include "base/units.h"
#include "output/report/table.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const Option help_option[] = {{"help", NULL, "show this help", 'h'}, {NULL}};

/* The lists of a command's options, and then the one that all have. NULL past the last. */
static const Option *option_list(const Command *command, size_t index) {
    size_t count = 0;
    while (count < COUNT_OF(command->options) && command->options[count])
        count++;
    return index < count ? command->options[index] : index == count ? help_option : NULL;
}

/* By the first `length` characters of `name`, or else by its letter. */
static const Option *find_option(const Command *command, const char *name, size_t length, char letter) {
    for (size_t i = 0; option_list(command, i); i++) {
        for (const Option *option = option_list(command, i); option->name; option++) {
            if (letter ? option->letter == letter
                       : strlen(option->name) == length && strncmp(option->name, name, length) == 0)
                return option;
        }
    }
    return NULL;
}

/* A file of that name is an operand, though. The value of --frames may be a folder named like a number. */
static bool join_unit(Argument *argument, char ***words, Error *error) {
    const char *unit = **words;
    const char *kind = argument->option->value;
    if (!unit || strstr(kind, "FILE") || strstr(kind, "DIR") || !is_detached_unit(argument->value, unit) ||
        access(unit, F_OK) == 0)
        return true;
    Unit parsed;
    double scale;
    (*words)++;
    /* Counts are written bare, and their options name the unit, as in --hactive CLOCKS. */
    if (parse_unit(unit, &parsed, &scale) && ascii_compare_start(kind, unit, strlen(unit)) == 0)
        return true;
    Text joined = {0};
    text_printf(&joined, "%s%s", argument->value, unit);
    argument->value = argument->joined = joined.data;
    return text_ok(&joined, error);
}

/* `attached` is the value if it was in the option's own word. Otherwise it is the next of `*words`. */
static bool add_option(Arguments *arguments, const Option *option, const char *attached, char ***words,
                       Error *error) {
    if (!option->value && attached)
        return FAIL(error, "--%s takes no value", option->name);
    if (option->value && !attached && !**words)
        return FAIL(error, "--%s needs a value: %s", option->name, option->value);
    Argument *argument = &arguments->items[arguments->count++];
    *argument = (Argument){option, !option->value ? "" : attached ? attached : *(*words)++, NULL};
    return !option->value || join_unit(argument, words, error);
}

static bool fail_unknown(const Command *command, const char *word, Error *error) {
    return FAIL(error, "unknown option '%.*s'; see `vpanel %s --help`", (int)strcspn(word, "="), word,
                command->name);
}

static bool parse_long_option(Arguments *arguments, const Command *command, char ***words, Error *error) {
    const char *word = *(*words)++;
    const size_t length = strcspn(word, "=");
    const Option *option = find_option(command, word + 2, length - 2, 0);
    return option ? add_option(arguments, option, word[length] ? word + length + 1 : NULL, words, error)
                  : fail_unknown(command, word, error);
}

/* As in -v, -j 2, -j2, -j=2 and -vj2. But -output is a long option that lacks a dash, not -o utput. */
static bool parse_short_options(Arguments *arguments, const Command *command, char ***words, Error *error) {
    const char *word = *(*words)++;
    const Option *meant = find_option(command, word + 1, strcspn(word + 1, "="), 0);
    if (meant)
        return FAIL(error, "unknown option '-%s'; it is written --%s", meant->name, meant->name);
    for (const char *letter = word + 1; *letter; letter++) {
        const Option *option = find_option(command, "", 0, *letter);
        if (!option)
            return fail_unknown(command, word, error);
        const char *attached = letter[1] == '=' ? letter + 2 : option->value && letter[1] ? letter + 1 : NULL;
        if (!add_option(arguments, option, attached, words, error))
            return false;
        if (attached)
            break;
    }
    return true;
}

bool arguments_parse(Arguments *arguments, const Command *command, char **words, Error *error) {
    size_t capacity = 0;
    for (char **word = words; *word; word++)
        capacity += **word == '-' ? strlen(*word) : 1; /* Each letter may be an option. */
    *arguments = (Arguments){allocate(capacity, sizeof(Argument), error), 0, words};
    if (!arguments->items)
        return false;
    bool options_ended = false;
    for (words += 2; *words;) {
        if (!options_ended && strcmp(*words, "--") == 0) {
            options_ended = true;
            words++;
        } else if (options_ended || (*words)[0] != '-' || (*words)[1] == '\0') {
            arguments->items[arguments->count++] = (Argument){NULL, *words++, NULL};
        } else if ((*words)[1] == '-' ? !parse_long_option(arguments, command, &words, error)
                                      : !parse_short_options(arguments, command, &words, error)) {
            return false;
        }
    }
    return true;
}

void arguments_free(Arguments *arguments) {
    for (size_t i = 0; i < arguments->count; i++)
        free(arguments->items[i].joined);
    free(arguments->items);
}

const char *arguments_next(const Arguments *arguments, const char *name, size_t *position) {
    while (*position < arguments->count) {
        const Argument *argument = &arguments->items[(*position)++];
        if (name ? argument->option && strcmp(argument->option->name, name) == 0 : !argument->option)
            return argument->value;
    }
    return NULL;
}

const char *arguments_value(const Arguments *arguments, const char *name) {
    const char *last = NULL;
    size_t position = 0;
    for (const char *value; (value = arguments_next(arguments, name, &position));)
        last = value;
    return last;
}

size_t arguments_count(const Arguments *arguments, const char *name) {
    size_t count = 0;
    for (size_t position = 0; arguments_next(arguments, name, &position);)
        count++;
    return count;
}

bool arguments_frequency(const Arguments *arguments, const char *name, double *hertz, Error *error) {
    const char *value = arguments_value(arguments, name);
    *hertz = 0;
    return !value || parse_frequency(value, hertz) ||
           FAIL(error, "--%s %s: expected a frequency, such as 65MHz", name, value);
}

bool arguments_integer(const Arguments *arguments, const char *name, unsigned max, unsigned *value,
                       Error *error) {
    const char *digits = arguments_value(arguments, name);
    if (!digits)
        return true;
    double number;
    if (digits[strspn(digits, "0123456789")] != '\0' || !parse_number(digits, &number) || number > max)
        return FAIL(error, "--%s %s: expected a whole number from 0 to %u", name, digits, max);
    *value = (unsigned)number;
    return true;
}

void command_add_help(Text *text, const Command *command) {
    text_printf(text, "usage: vpanel %s %s\n\n%s\n\n", command->name, command->usage, command->summary);
    Table table = {.column_count = 2};
    for (size_t i = 0; option_list(command, i); i++) {
        for (const Option *option = option_list(command, i); option->name; option++) {
            Text *cell = table_cell(&table);
            text_add(cell, "  ");
            if (option->letter)
                text_printf(cell, "-%c, ", option->letter);
            text_printf(cell, "--%s%s%s", option->name, option->value ? " " : "",
                        option->value ? option->value : "");
            text_add(table_cell(&table), option->help);
        }
    }
    table_finish(&table, text);
    if (command->epilogue)
        text_printf(text, "\n%s\n", command->epilogue);
}
