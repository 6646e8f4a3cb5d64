#include "base/file.h"
#include "engine/guard.h"
#include "front/cli/command.h"
#include "front/cli/console.h"
#include "output/report/datasheet.h"
#include "output/report/panel_list.h"
#include "panel/catalogue.h"

#include <stdlib.h>

/* A search and a program look at all of them. */
static bool list_panels(Text *text, const Arguments *arguments, Error *error) {
    const char *json_path = arguments_value(arguments, "json");
    const char *search = arguments_value(arguments, "search");
    const PanelQuery query = {search,
                              .only_datasheets = !search && !json_path && !arguments_value(arguments, "all")};
    if (!json_path)
        return report_panel_list(text, &query, error);
    Text json = {0};
    const bool written = guard_outputs(arguments, error) && report_panel_list_json(&json, &query, error) &&
                         file_write_text(json_path, &json, error);
    text_free(&json);
    return written;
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

static bool check_usage(const Arguments *arguments, Error *error) {
    const size_t names = arguments_count(arguments, NULL);
    const size_t file_flags = arguments_count(arguments, "file");
    if (names > 1 || (names == 0 && file_flags > 0))
        return FAIL(error, "give one panel's name");
    return names == 0 || arguments->count == names + file_flags ||
           FAIL(error, "--all, --search and --json are for the list; leave out the name, or them");
}

static int run_panels(const Arguments *arguments, Error *error) {
    const char *name = arguments_value(arguments, NULL);
    Text text = {0};
    const bool printed = check_usage(arguments, error) &&
                         (name ? show_panel(&text, name, arguments_value(arguments, "file") != NULL, error)
                               : list_panels(&text, arguments, error)) &&
                         console_print(&text, error);
    text_free(&text);
    return printed ? EXIT_SUCCESS : EXIT_ERROR;
}

static const Option options[] = {
    {"all", NULL, "list Linux's panels and the standard monitor modes too", 0},
    {"search", "TEXT", "list those with all these words in their part, maker, board or size, such as 800x480",
     0},
    {"json", "FILE", "write the whole list as JSON; - is standard output", WRITES_FILE},
    {"file", NULL, "print a built-in panel's file, to start your own from", 0},
    {NULL},
};

const Command panels_command = {
    "panels", "[NAME|FILE]",  "List the built-in panels, or show one's limits.",
    NULL,     {0, {options}}, run_panels,
};
