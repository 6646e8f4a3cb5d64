#include "panel/catalogue.h"

#include <string.h>
#include <sys/stat.h>

#define LISTED_MATCH_LIMIT 8

size_t catalogue_count(void) {
    size_t count = 0;
    while (builtin_panels[count].name)
        count++;
    return count;
}

const char *catalogue_name(size_t index) {
    return builtin_panels[index].name;
}

static Panel *open_builtin(const BuiltinFile *file, Error *error) {
    return panel_parse(file->name, file->text, file->size, error);
}

Panel *catalogue_panel(size_t index, Error *error) {
    return open_builtin(&builtin_panels[index], error);
}

static const BuiltinFile *file_named(const char *name) {
    const bool is_auto = ascii_compare(name, AUTO_PANEL) == 0 || ascii_compare(name, AUTO_LVDS_PANEL) == 0;
    return builtin_named(is_auto ? builtin_bases : builtin_panels, name);
}

const char *catalogue_file(const char *name) {
    const BuiltinFile *file = file_named(name);
    return file ? file->text : NULL;
}

/* A device tree's "vendor,part" counts only whole: its start names a maker, not a panel. */
static bool starts_with(const BuiltinFile *file, const char *start) {
    const size_t length = strlen(start);
    bool starts = ascii_compare_start(file->name, start, length) == 0;
    for (const char *const *alias = file->aliases; *alias; alias++)
        starts |= !strchr(*alias, ',') && ascii_compare_start(*alias, start, length) == 0;
    return starts && length > 0;
}

/* The next match on the same shelf as `after`, or the first on any shelf if that is NULL. */
static const BuiltinFile *next_match(const BuiltinFile *after, const char *start) {
    const BuiltinFile *file = after ? after + 1 : builtin_panels;
    while (file->name && !starts_with(file, start))
        file++;
    return file->name && (!after || file->shelf == after->shelf) ? file : NULL;
}

static void refuse_ambiguous(const char *wanted, Error *error) {
    Text names = {0};
    size_t count = 0;
    for (const BuiltinFile *file = NULL; (file = next_match(file, wanted)) && count++ <= LISTED_MATCH_LIMIT;)
        text_add_item(&names, ", ", count > LISTED_MATCH_LIMIT ? "and more" : file->name);
    error_set(error, "the panel '%s' is ambiguous: it could be %s", wanted, text_string(&names));
    text_free(&names);
}

static void refuse_unknown(const char *wanted, Error *error) {
    const Label near = builtin_near_matches(wanted);
    error_set(
        error,
        "unknown panel '%s'%s%s. `vpanel panels --search TEXT` finds a part, a maker, a board or a size; "
        "--panel also takes a panel file, or auto",
        wanted, *near.text ? "; near it: " : "", near.text);
}

Panel *panel_open(const char *name_or_path, Error *error) {
    if (panel_is_path(name_or_path))
        return panel_load(name_or_path, error);
    const BuiltinFile *file = file_named(name_or_path);
    if (file)
        return open_builtin(file, error);
    file = next_match(NULL, name_or_path);
    const bool is_unique = file && !next_match(file, name_or_path);
    struct stat status;
    if (!(is_unique && file->shelf == 0) && stat(name_or_path, &status) == 0 &&
        !(file && S_ISDIR(status.st_mode)))
        return panel_load(name_or_path, error);
    if (is_unique)
        return open_builtin(file, error);
    (file ? refuse_ambiguous : refuse_unknown)(name_or_path, error);
    return NULL;
}
