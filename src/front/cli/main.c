#include "front/cli/command.h"
#include "front/cli/console.h"
#include "output/report/table.h"
#include "output/report/terminal.h"

#include <signal.h>
#include <stdlib.h>
#include <string.h>

#define DECLARE(name) extern const Command name##_command;
#define ADDRESS(name) &name##_command,
#include "command_list.h"

FOR_EACH_COMMAND(DECLARE)
static const Command *const commands[] = {FOR_EACH_COMMAND(ADDRESS)};

static void add_overview(Text *text) {
    text_add(text,
             "usage: vpanel COMMAND [OPTION...]\n\n"
             "A virtual TFT panel: it says whether the real one would accept a signal, and why not.\n\n");
    Table table = {.column_count = 2};
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        text_printf(table_cell(&table), "  %s", commands[i]->name);
        text_add(table_cell(&table), commands[i]->summary);
    }
    table_finish(&table, text);
    text_add(
        text,
        "\n`vpanel COMMAND --help` lists a command's options, and `vpanel --version` gives the version.\n");
}

static void add_help(Text *text, const Command *command, const Syntax *syntax) {
    text_printf(text, "usage: vpanel %s %s\n\n%s\n\n", command->name, command->usage, command->summary);
    Table table = {.column_count = 2};
    const Option *option;
    for (size_t i = 0; (option = syntax_option(syntax, i)); i++) {
        Text *cell = table_cell(&table);
        text_add(cell, "  ");
        if (option->traits & OPTION_LETTER)
            text_printf(cell, "-%c, ", (int)(option->traits & OPTION_LETTER));
        text_printf(cell, "--%s%s%s", option->name, option->value ? " " : "",
                    option->value ? option->value : "");
        text_add(table_cell(&table), option->help);
    }
    table_finish(&table, text);
    if (command->epilogue)
        text_printf(text, "\n%s\n", command->epilogue);
}

static int run_command(const Command *command, char **words, Error *error) {
    static const Option help_option[] = {{"help", NULL, "show this help", 'h'}, {NULL}};
    Syntax syntax = command->syntax;
    syntax.lists[COUNT_OF(syntax.lists) - 1] = help_option;
    Arguments arguments = {.words = words};
    int status = EXIT_ERROR;
    const bool parsed = arguments_parse(&arguments, &syntax, command->name, words + 2, error);
    if (parsed && arguments_value(&arguments, "help")) {
        Text help = {0};
        add_help(&help, command, &syntax);
        status = console_print(&help, error) ? EXIT_SUCCESS : EXIT_ERROR;
    } else if (parsed) {
        status = command->run(&arguments, error);
    }
    arguments_free(&arguments);
    return status;
}

static int run(char **words, Error *error) {
    static const char *const help_words[] = {"--help", "-h", "help", NULL};
    const char *name = words[0] && words[1] ? words[1] : NULL;
    for (size_t i = 0; name && i < COUNT_OF(commands); i++) {
        if (strcmp(commands[i]->name, name) == 0)
            return run_command(commands[i], words, error);
    }
    Text text = {0};
    if (name && strcmp(name, "--version") == 0)
        text_add(&text, "vpanel " VPANEL_VERSION_TEXT "\n");
    else if (!name || string_index(help_words, name) >= 0)
        add_overview(&text);
    if (name && text.length > 0)
        return console_print(&text, error) ? EXIT_SUCCESS : EXIT_ERROR;
    if (name)
        error_set(error, "unknown command '%s'; `vpanel --help` lists them", name);
    else
        error_set(error, "a command is needed\n%s", text_string(&text));
    text_free(&text);
    return EXIT_ERROR;
}

int main(UNUSED int count, char **words) {
    /* A closed pipe or a file too large then shows as a failed write, which is reported. */
    (void)signal(SIGPIPE, SIG_IGN);
    (void)signal(SIGXFSZ, SIG_IGN);
    Error error = {""};
    const int status = run(words, &error);
    if (status == EXIT_SUCCESS) /* The signal came too late for the command to notice. */
        console_die_if_cancelled();
    if (status == EXIT_ERROR) {
        Text message = {0};
        text_add(&message, "vpanel: ");
        terminal_add_lines(&message, "", error.message);
        console_tell(&message);
    }
    return status;
}
