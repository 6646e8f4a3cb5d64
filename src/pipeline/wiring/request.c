#include "pipeline/wiring/request.h"

#include "base/array.h"

#include <stdlib.h>
#include <string.h>

/* Takes over the origin's text. */
static bool add(Assignments *list, const char *name, size_t name_length, const char *value, Text *origin,
                Error *error) {
    if (!text_ok(origin, error) || !ARRAY_RESERVE(list->items, list->capacity, list->count + 1, error)) {
        text_free(origin);
        return false;
    }
    Assignment *item = &list->items[list->count++];
    *item = (Assignment){string_copy(name, error), string_copy(value, error), origin->data};
    if (!item->name || !item->value)
        return false;
    item->name[name_length] = '\0';
    return true;
}

static bool add_flag(Assignments *list, const char *flag, const char *form, const char *assignment,
                     Error *error) {
    const size_t name_length = strcspn(assignment, "=");
    if (name_length == 0 || assignment[name_length] != '=')
        return FAIL(error, "%s %s: expected %s", flag, assignment, form);
    Text origin = {0};
    text_printf(&origin, "%s %s", flag, assignment);
    return add(list, assignment, name_length, assignment + name_length + 1, &origin, error);
}

bool request_add_signal(WiringRequest *request, const char *assignment, Error *error) {
    return add_flag(&request->signals, "--signal", "ROLE=EXPRESSION, as in de=lcd_en", assignment, error);
}

bool request_add_strap(WiringRequest *request, const char *assignment, Error *error) {
    return add_flag(&request->straps, "--strap", "PIN=low, PIN=high or PIN=open", assignment, error);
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
        if (!add(list, member.item->string, strlen(member.item->string), value, &origin, object.error))
            return false;
    }
    return true;
}

bool request_read(WiringRequest *request, JsonNode object) {
    return add_members(&request->signals, json_key(object, "signals")) &&
           add_members(&request->straps, json_key(object, "straps"));
}

bool request_load(WiringRequest *request, const char *path, Error *error) {
    static const char *const keys[] = {"format", "note", "signals", "straps", NULL};
    cJSON *tree = json_load(path, error);
    const JsonNode root = json_root(tree, path, error);
    int format;
    const bool read = tree && json_format_version(root, WIRING_FORMAT, &format) && json_object(root, keys) &&
                      request_read(request, root);
    cJSON_Delete(tree);
    return read;
}

static void free_assignments(Assignments *list) {
    for (size_t i = 0; i < list->count; i++) {
        free(list->items[i].name);
        free(list->items[i].value);
        free(list->items[i].origin);
    }
    free(list->items);
}

void request_free(WiringRequest *request) {
    free_assignments(&request->signals);
    free_assignments(&request->straps);
    *request = (WiringRequest){0};
}
