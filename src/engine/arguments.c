#include "engine/arguments.h"

#include "base/array.h"
#include "base/units.h"
#include "engine/options.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

typedef struct {
    Arguments *arguments;
    const Syntax *syntax;
    const char *command;
    char **words; /* Those still to be read. */
    Error *error;
} Parser;

const Option *syntax_option(const Syntax *syntax, size_t index) {
    for (const CheckOption *shared = check_options; shared->option.name; shared++) {
        if ((shared->users & syntax->user) && index-- == 0)
            return &shared->option;
    }
    for (size_t i = 0; i < COUNT_OF(syntax->lists); i++) {
        for (const Option *option = syntax->lists[i]; option && option->name; option++) {
            if (index-- == 0)
                return option;
        }
    }
    return NULL;
}

bool syntax_refuse(const Syntax *syntax, const char *word, const char *dashes, Error *error) {
    Text names = {0};
    for (size_t i = 0; syntax_option(syntax, i); i++)
        text_printf(&names, "%s%s%s", i > 0 ? ", " : "", dashes, syntax_option(syntax, i)->name);
    error_set(error, "unknown option '%.*s'; the options are %s", (int)strcspn(word, "="), word,
              text_string(&names));
    text_free(&names);
    return false;
}

/* By the first `length` characters of `name`, or else by its letter. */
static const Option *find_option(const Syntax *syntax, const char *name, size_t length, char letter) {
    const Option *option;
    for (size_t i = 0; (option = syntax_option(syntax, i)); i++) {
        if (letter ? (option->traits & OPTION_LETTER) == (unsigned char)letter
                   : strlen(option->name) == length && strncmp(option->name, name, length) == 0)
            break;
    }
    return option;
}

/* As in "--clock 25 MHz". A file of that name is an operand, and a folder may be named like a number. */
static const char *take_unit(Parser *parser, const char *kind, const char *value) {
    const char *unit = *parser->words;
    if (!unit || strstr(kind, "FILE") || strstr(kind, "DIR") || !is_detached_unit(value, unit) ||
        access(unit, F_OK) == 0)
        return "";
    Unit parsed;
    double scale;
    parser->words++;
    /* Counts are written bare, and their options name the unit, as in --hactive CLOCKS. */
    return parse_unit(unit, &parsed, &scale) && ascii_compare_start(kind, unit, strlen(unit)) == 0 ? ""
                                                                                                   : unit;
}

/* `attached` is the value if it was in the option's own word. Otherwise it is the next word. */
static bool add_option(Parser *parser, const Option *option, const char *attached) {
    if (!option->value)
        return attached ? FAIL(parser->error, "--%s takes no value", option->name)
                        : arguments_add(parser->arguments, option, "", parser->error);
    if (!attached && !*parser->words)
        return FAIL(parser->error, "--%s needs a value: %s", option->name, option->value);
    const char *value = attached ? attached : *parser->words++;
    Text joined = {0};
    text_printf(&joined, "%s%s", value, take_unit(parser, option->value, value));
    const bool added = text_ok(&joined, parser->error) &&
                       arguments_add(parser->arguments, option, text_string(&joined), parser->error);
    text_free(&joined);
    return added;
}

static bool fail_unknown(const Parser *parser, const char *word) {
    return parser->command ? FAIL(parser->error, "unknown option '%.*s'; see `vpanel %s --help`",
                                  (int)strcspn(word, "="), word, parser->command)
                           : syntax_refuse(parser->syntax, word, "--", parser->error);
}

static bool parse_long_option(Parser *parser, const char *word) {
    const size_t length = strcspn(word, "=");
    const Option *option = find_option(parser->syntax, word + 2, length - 2, 0);
    return option ? add_option(parser, option, word[length] ? word + length + 1 : NULL)
                  : fail_unknown(parser, word);
}

/* As in -v, -j 2, -j2, -j=2 and -vj2. But -output is a long option that lacks a dash, not -o utput. */
static bool parse_short_options(Parser *parser, const char *word) {
    const Option *meant = find_option(parser->syntax, word + 1, strcspn(word + 1, "="), 0);
    if (meant)
        return FAIL(parser->error, "unknown option '-%s'; it is written --%s", meant->name, meant->name);
    for (const char *letter = word + 1; *letter; letter++) {
        const Option *option = find_option(parser->syntax, "", 0, *letter);
        if (!option)
            return fail_unknown(parser, word);
        const char *attached = letter[1] == '=' ? letter + 2 : option->value && letter[1] ? letter + 1 : NULL;
        if (!add_option(parser, option, attached))
            return false;
        if (attached)
            break;
    }
    return true;
}

bool arguments_parse(Arguments *arguments, const Syntax *syntax, const char *command, char **words,
                     Error *error) {
    Parser parser = {arguments, syntax, command, words, error};
    bool parsed = true;
    for (bool options_ended = false; parsed && *parser.words;) {
        const char *word = *parser.words++;
        if (!options_ended && strcmp(word, "--") == 0)
            options_ended = true;
        else if (options_ended || word[0] != '-' || word[1] == '\0')
            parsed = command ? arguments_add(arguments, NULL, word, error) : fail_unknown(&parser, word);
        else
            parsed = word[1] == '-' ? parse_long_option(&parser, word) : parse_short_options(&parser, word);
    }
    return parsed;
}

bool arguments_add(Arguments *arguments, const Option *option, const char *value, Error *error) {
    char *copy = ARRAY_RESERVE(arguments->items, arguments->capacity, arguments->count + 1, error)
                     ? string_copy(value, error)
                     : NULL;
    if (copy)
        arguments->items[arguments->count++] = (Argument){option, copy};
    return copy != NULL;
}

void arguments_truncate(Arguments *arguments, size_t count) {
    while (arguments->count > count)
        free(arguments->items[--arguments->count].value);
}

void arguments_free(Arguments *arguments) {
    arguments_truncate(arguments, 0);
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

bool read_frequency(const char *text, double *hertz, Error *error) {
    double value;
    if (!parse_frequency(text, &value))
        return FAIL(error, "expected a frequency, such as 65MHz");
    *hertz = value;
    return true;
}

bool read_integer(const char *digits, unsigned max, unsigned *value, Error *error) {
    double number;
    if (digits[strspn(digits, "0123456789")] != '\0' || !parse_number(digits, &number) || number > max)
        return FAIL(error, "expected a whole number from 0 to %u", max);
    *value = (unsigned)number;
    return true;
}

static bool fail_value(const char *name, const char *value, Error *error) {
    error_prefix(error, "--%s %s: ", name, value);
    return false;
}

bool arguments_frequency(const Arguments *arguments, const char *name, double *hertz, Error *error) {
    const char *value = arguments_value(arguments, name);
    *hertz = 0;
    return !value || read_frequency(value, hertz, error) || fail_value(name, value, error);
}

bool arguments_integer(const Arguments *arguments, const char *name, unsigned max, unsigned *value,
                       Error *error) {
    const char *digits = arguments_value(arguments, name);
    return !digits || read_integer(digits, max, value, error) || fail_value(name, digits, error);
}
