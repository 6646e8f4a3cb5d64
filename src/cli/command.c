#include "cli/command.h"

#include "base/units.h"
#include "report/table.h"

#include <string.h>

static const Option help_option[] = {{"help", NULL, "show this help", 'h'}, {NULL}};

/* The lists of a command's options, and then the one that all have. NULL past the last. */
static const Option *option_list(const Command *command, size_t index) {
    size_t count = 0;
    while (count < COUNT_OF(command->options) && command->options[count])
        count++;
    return index < count ? command->options[index] : index == count ? help_option : NULL;
}

static const Option *find_option(const Command *command, const char *word, size_t length) {
    for (size_t i = 0; option_list(command, i); i++) {
        for (const Option *option = option_list(command, i); option->name; option++) {
            const bool is_long = word[1] == '-' && strlen(option->name) == length - 2 &&
                                 strncmp(option->name, word + 2, length - 2) == 0;
            if (is_long || (length == 2 && word[1] == option->letter))
                return option;
        }
    }
    return NULL;
}

/* Takes one option from `*words`, and its value too. */
static bool parse_option(Argument *argument, const Command *command, char ***words, Error *error) {
    const char *word = *(*words)++;
    const size_t length = strcspn(word, "=");
    const Option *option = length >= 2 ? find_option(command, word, length) : NULL;
    if (!option)
        return FAIL(error, "unknown option '%.*s'; see `vpanel %s --help`", (int)length, word, command->name);
    if (!option->value && word[length])
        return FAIL(error, "--%s takes no value", option->name);
    if (option->value && !word[length] && !**words)
        return FAIL(error, "--%s needs a value: %s", option->name, option->value);
    *argument = (Argument){option, !option->value ? "" : word[length] ? word + length + 1 : *(*words)++};
    return true;
}

bool arguments_parse(Arguments *arguments, const Command *command, char **words, Error *error) {
    size_t word_count = 0;
    while (words[word_count])
        word_count++;
    *arguments = (Arguments){allocate(word_count, sizeof(Argument), error), 0, words};
    if (!arguments->items)
        return false;
    bool options_ended = false;
    for (words += 2; *words;) {
        if (!options_ended && strcmp(*words, "--") == 0) {
            options_ended = true;
            words++;
        } else if (options_ended || (*words)[0] != '-' || (*words)[1] == '\0') {
            arguments->items[arguments->count++] = (Argument){NULL, *words++};
        } else if (!parse_option(&arguments->items[arguments->count++], command, &words, error)) {
            return false;
        }
    }
    return true;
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
