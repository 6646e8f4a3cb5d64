#include "front/cli/command.h"
#include "front/cli/console.h"
#include "output/report/datasheet.h"
#include "output/report/table.h"
#include "panel/catalogue.h"

#include <stdlib.h>

static bool list_panels(Text *text, Error *error) {
    Table table = {.column_count = 3};
    bool listed = true;
    for (size_t i = 0; i < catalogue_count(); i++) {
        Panel *panel = catalogue_panel(i, error);
        listed = panel != NULL;
        if (!listed)
            break;
        text_add(table_cell(&table), panel->name);
        text_add(table_cell(&table), panel_summary(panel).text);
        Text *title = table_cell(&table);
        text_add(title, panel->title);
        for (const char *const *alias = panel->aliases; *alias; alias++)
            text_printf(title, ", also %s", *alias);
        panel_free(panel);
    }
    table_finish(&table, text);
    return listed;
}

static bool show_panel(Text *text, const char *name, bool as_file, Error *error) {
    Panel *panel = panel_open(name, error);
    if (!panel)
        return false;
    const char *file = catalogue_file(panel->name);
    const bool shown = !as_file || (file && !panel_is_path(name)) ||
                       FAIL(error, "--file prints a built-in panel, and %s is a file already", name);
    if (shown && as_file)
        text_add(text, file);
    else if (shown)
        report_datasheet(text, panel);
    panel_free(panel);
    return shown;
}

static int run_panels(const Arguments *arguments, Error *error) {
    const char *name = arguments_value(arguments, NULL);
    const bool as_file = arguments_value(arguments, "file") != NULL;
    Text text = {0};
    const bool printed = ((arguments_count(arguments, NULL) <= 1 && (name || !as_file)) ||
                          FAIL(error, "give one panel's name")) &&
                         (name ? show_panel(&text, name, as_file, error) : list_panels(&text, error)) &&
                         console_print(&text, error);
    text_free(&text);
    return printed ? EXIT_SUCCESS : EXIT_ERROR;
}

static const Option options[] = {{"file", NULL, "print a built-in panel's file, to start your own from", 0},
                                 {NULL}};

const Command panels_command = {
    "panels", "[NAME|FILE]",  "List the built-in panels, or show one's limits.",
    NULL,     {0, {options}}, run_panels,
};
