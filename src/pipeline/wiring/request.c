#include "pipeline/wiring/request.h"

#include "base/array.h"

#include <stdlib.h>
#include <string.h>

static void free_assignment(Assignment *item) {
    free(item->name);
    free(item->value);
    free(item->origin);
}

bool assignments_add(Assignments *list, const char *name, size_t name_length, const char *value,
                     const char *origin, Error *error) {
    Assignment item = {string_copy(name, error), string_copy(value, error), string_copy(origin, error)};
    if (!item.name || !item.value || !item.origin ||
        !ARRAY_RESERVE(list->items, list->capacity, list->count + 1, error)) {
        free_assignment(&item);
        return false;
    }
    item.name[name_length] = '\0';
    list->items[list->count++] = item;
    return true;
}

void assignments_truncate(Assignments *list, size_t count) {
    while (list->count > count)
        free_assignment(&list->items[--list->count]);
}

void assignments_free(Assignments *list) {
    assignments_truncate(list, 0);
    free(list->items);
    *list = (Assignments){0};
}

bool assignments_parse(Assignments *list, const char *text, const char *equals, const char *form,
                       const char *origin, Error *error) {
    return equals && equals > text
               ? assignments_add(list, text, (size_t)(equals - text), equals + 1, origin, error)
               : FAIL(error, "%s: expected %s", origin, form);
}

bool request_add_signal(WiringRequest *request, const char *assignment, Error *error) {
    return assignments_parse(&request->signals, assignment, strchr(assignment, '='), "ROLE=EXPR", assignment,
                             error);
}

bool request_add_strap(WiringRequest *request, const char *assignment, Error *error) {
    return assignments_parse(&request->straps, assignment, strchr(assignment, '='), "PIN=LEVEL", assignment,
                             error);
}

static bool add_members(Assignments *list, JsonNode object) {
    if (object.item && !json_object(object, NULL))
        return false;
    for (JsonNode member = json_first(object); member.item; member = json_next(object, member)) {
        const char *value;
        if (!json_string(member, &value))
            return false;
        Text origin = {0};
        text_printf(&origin, "%s: %s", member.file, member.path);
        const char *name = member.item->string;
        const bool added = text_ok(&origin, object.error) &&
                           assignments_add(list, name, strlen(name), value, origin.data, object.error);
        text_free(&origin);
        if (!added)
            return false;
    }
    return true;
}

bool request_load(WiringRequest *request, const char *path, Error *error) {
    static const char *const keys[] = {"format", "note", "signals", "straps", NULL};
    cJSON *tree = json_load(path, error);
    const JsonNode root = json_root(tree, path, error);
    int format;
    const bool read = tree && json_format_version(root, WIRING_FORMAT, &format) && json_object(root, keys) &&
                      add_members(&request->signals, json_key(root, "signals")) &&
                      add_members(&request->straps, json_key(root, "straps"));
    cJSON_Delete(tree);
    return read;
}

void request_free(WiringRequest *request) {
    assignments_free(&request->signals);
    assignments_free(&request->straps);
}
