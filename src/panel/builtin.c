#include "panel/builtin.h"

#include "base/text.h"

#include <string.h>

#define NEAR_MATCH_LIMIT 3

const BuiltinFile *builtin_named(const BuiltinFile *list, const char *name) {
    while (list->name && ascii_compare(list->name, name) != 0 && string_index(list->aliases, name) < 0)
        list++;
    return list->name ? list : NULL;
}

/* A part number may be typed without its ending, or with one that the catalogue lacks. */
static unsigned distance_to(const char *known, const char *name) {
    const int shared = (int)MIN(strlen(known), strlen(name));
    Label starts[2];
    format_into(starts[0].text, sizeof starts[0].text, "%.*s", shared, known);
    format_into(starts[1].text, sizeof starts[1].text, "%.*s", shared, name);
    const unsigned whole = edit_distance(known, name);
    const unsigned by_start = shared >= 6 ? edit_distance(starts[0].text, starts[1].text) + 1 : whole;
    return MIN(whole, by_start);
}

static unsigned distance_to_file(const BuiltinFile *file, const char *name) {
    unsigned least = distance_to(file->name, name);
    for (const char *const *alias = file->aliases; *alias; alias++) {
        const unsigned distance = distance_to(*alias, name);
        least = MIN(least, distance);
    }
    return least;
}

Label builtin_near_matches(const char *name) {
    Label list = {""};
    size_t count = 0;
    for (unsigned distance = 0; distance <= MIN(strlen(name) / 3, 3); distance++) {
        for (const BuiltinFile *file = builtin_panels; file->name && count < NEAR_MATCH_LIMIT; file++) {
            const size_t length = strlen(list.text);
            if (distance_to_file(file, name) == distance &&
                length + strlen(file->name) + 2 < sizeof list.text)
                format_into(list.text + length, sizeof list.text - length, "%s%s", count++ ? ", " : "",
                            file->name);
        }
    }
    return list;
}

bool panel_is_path(const char *name_or_path) {
    const char *extension = strrchr(name_or_path, '.');
    return strchr(name_or_path, '/') || (extension && ascii_compare(extension, ".json") == 0);
}
