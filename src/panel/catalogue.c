#include "panel/catalogue.h"

#include "panel/builtin.h"

#include <string.h>
#include <unistd.h>

typedef enum { MATCH_NONE, MATCH_PREFIX, MATCH_WHOLE } Match;

typedef struct {
    Text all_names;
    Text matching_names;
    size_t match_count;
    size_t chosen;
    bool whole;
} Search;

size_t catalogue_count(void) {
    size_t count = 0;
    while (builtin_panels[count].name)
        count++;
    return count;
}

const char *catalogue_name(size_t index) {
    return builtin_panels[index].name;
}

Panel *catalogue_panel(size_t index, Error *error) {
    const BuiltinFile *file = &builtin_panels[index];
    return panel_parse(file->name, file->text, file->size, error);
}

/* The end of the list if there is none. */
static const BuiltinFile *file_named(const char *name) {
    const BuiltinFile *file = builtin_panels;
    while (file->name && strcmp(file->name, name) != 0)
        file++;
    return file;
}

const char *catalogue_file(const char *name) {
    return file_named(name)->text;
}

static Match match_name(const char *name, const char *wanted) {
    const size_t length = strlen(wanted);
    if (length == 0 || ascii_compare_start(name, wanted, length) != 0)
        return MATCH_NONE;
    return name[length] ? MATCH_PREFIX : MATCH_WHOLE;
}

static bool search_catalogue(Search *search, const char *wanted, Error *error) {
    for (size_t i = 0; i < catalogue_count() && !search->whole; i++) {
        Panel *panel = catalogue_panel(i, error);
        if (!panel)
            return false;
        Match match = match_name(panel->name, wanted);
        for (const char *const *alias = panel->aliases; *alias; alias++)
            match = MAX(match, match_name(*alias, wanted));
        text_add_item(&search->all_names, ", ", panel->name);
        if (match != MATCH_NONE) {
            text_add_item(&search->matching_names, ", ", panel->name);
            search->match_count++;
            search->chosen = i;
            search->whole = match == MATCH_WHOLE;
        }
        panel_free(panel);
    }
    return true;
}

static Panel *open_found(const Search *search, const char *wanted, Error *error) {
    if (search->whole || search->match_count == 1)
        return catalogue_panel(search->chosen, error);
    if (access(wanted, F_OK) == 0)
        return panel_load(wanted, error);
    if (search->match_count > 1)
        error_set(error, "the panel '%s' is ambiguous: it could be %s", wanted,
                  text_string(&search->matching_names));
    else
        error_set(error, "unknown panel '%s'; give a panel file or one of %s", wanted,
                  text_string(&search->all_names));
    return NULL;
}

bool panel_is_path(const char *name_or_path) {
    const char *extension = strrchr(name_or_path, '.');
    return strchr(name_or_path, '/') || (extension && ascii_compare(extension, ".json") == 0);
}

Panel *panel_open(const char *name_or_path, Error *error) {
    if (panel_is_path(name_or_path))
        return panel_load(name_or_path, error);
    /* A search parses every panel, which is much of a short check's time. */
    const BuiltinFile *file = file_named(name_or_path);
    if (file->name)
        return catalogue_panel((size_t)(file - builtin_panels), error);
    Search search = {0};
    Panel *panel =
        search_catalogue(&search, name_or_path, error) ? open_found(&search, name_or_path, error) : NULL;
    text_free(&search.all_names);
    text_free(&search.matching_names);
    return panel;
}
