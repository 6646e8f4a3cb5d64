#include "output/report/panel_list.h"

#include "base/json_write.h"
#include "output/report/table.h"
#include "panel/catalogue.h"

#include <math.h>
#include <string.h>

#define LIST_FORMAT 1

static bool contains(const char *text, const char *word, size_t length) {
    while (*text && ascii_compare_start(text, word, length) != 0)
        text++;
    return *text;
}

static bool any_contains(const char *const *texts, const char *word, size_t length) {
    while (*texts && !contains(*texts, word, length))
        texts++;
    return *texts;
}

static bool answers(const Panel *panel, const PanelQuery *query) {
    const Label summary = panel_summary(panel);
    const char *const own[] = {panel->name, panel->title, summary.text, panel_origin_names[panel->origin],
                               NULL};
    bool answers = !query->only_datasheets || panel->origin == ORIGIN_DATASHEET;
    for (const char *word = query->search; word && *(word += strspn(word, " "));) {
        const size_t length = strcspn(word, " ");
        answers &= any_contains(own, word, length) || any_contains(panel->aliases, word, length) ||
                   any_contains(panel->boards, word, length);
        word += length;
    }
    return answers;
}

static bool visit_panels(const PanelQuery *query, void (*visit)(void *context, const Panel *panel),
                         void *context, size_t *count, Error *error) {
    *count = 0;
    for (size_t i = 0; i < catalogue_count(); i++) {
        Panel *panel = catalogue_panel(i, error);
        if (!panel)
            return false;
        if (answers(panel, query)) {
            visit(context, panel);
            ++*count;
        }
        panel_free(panel);
    }
    return true;
}

static void add_row(void *table, const Panel *panel) {
    text_add(table_cell(table), panel->name);
    text_add(table_cell(table), panel_summary(panel).text);
    text_add(table_cell(table), panel_origin_names[panel->origin]);
    Text *title = table_cell(table);
    text_add(title, panel->title);
    for (const char *const *alias = panel->aliases; *alias; alias++) {
        if (!contains(panel->title, *alias, strlen(*alias)))
            text_printf(title, ", also %s", *alias);
    }
}

bool report_panel_list(Text *text, const PanelQuery *query, Error *error) {
    Table table = {.column_count = 4};
    size_t count;
    const bool listed = visit_panels(query, add_row, &table, &count, error);
    table_finish(&table, text);
    if (query->only_datasheets)
        text_printf(
            text,
            "\n--all adds %zu more: Linux's panels and the standard monitor modes. --search TEXT finds one.\n",
            catalogue_count() - count);
    if (count == 0)
        text_add(
            text,
            "No built-in panel has that. Try its size, such as 800x480, or its driver chip; --panel auto checks a trace with no datasheet.\n");
    return listed;
}

static void add_strings(JsonOut list, const char *const *strings) {
    for (; *strings; strings++)
        json_add_string(list, NULL, *strings);
}

static void add_entry(void *list, const Panel *panel) {
    const JsonOut entry = json_add_object(*(JsonOut *)list, NULL);
    json_add_string(entry, "name", panel->name);
    add_strings(json_add_array(entry, "aliases"), panel->aliases);
    json_add_string(entry, "origin", panel_origin_names[panel->origin]);
    json_add_number(entry, "width", panel->width > 0 ? (double)panel->width : NAN);
    json_add_number(entry, "height", panel->height > 0 ? (double)panel->height : NAN);
    json_add_string(entry, "link",
                    panel->link.type == LINK_LVDS ? "lvds"
                    : panel->link.is_monitor      ? "monitor"
                                                  : "parallel");
    json_add_string(entry, "title", panel->title);
    json_add_string(entry, "source", panel->source);
    add_strings(json_add_array(entry, "boards"), panel->boards);
    const JsonOut modes = json_add_array(entry, "timing_modes");
    for (size_t i = 0; i < panel->mode_count && *panel->modes[i].name; i++)
        json_add_string(modes, NULL, panel->modes[i].name);
}

bool report_panel_list_json(Text *text, const PanelQuery *query, Error *error) {
    JsonBuilder builder;
    const JsonOut root = json_begin(&builder);
    json_add_integer(root, "format", LIST_FORMAT);
    JsonOut list = json_add_array(root, "panels");
    size_t count;
    const bool listed = visit_panels(query, add_entry, &list, &count, error);
    json_finish(&builder, text);
    return listed;
}
