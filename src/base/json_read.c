#include "base/json_read.h"

#include "base/c_locale.h"
#include "base/encoding.h"
#include "base/file.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Kept free in a list of mistakes, to say how many more there are. */
#define MISTAKE_SUMMARY_ROOM 256

static bool fail_at(const char *name, const char *text, const char *place, const char *cause, Error *error) {
    size_t line = 1;
    const char *line_start = text;
    for (const char *at = text; at < place; at++) {
        if (*at == '\n') {
            line++;
            line_start = at + 1;
        }
    }
    return FAIL(error, "%s:%zu:%td: %s", name, line, place - line_start + 1, cause);
}

/* Finds what cJSON would take badly: deep nesting, and a NUL that would cut a string short. */
static bool prescan(const char *name, const char *text, Error *error) {
    int depth = 0;
    bool in_string = false;
    for (const char *at = text; *at; at++) {
        if (in_string && *at == '\\' && at[1]) {
            if (strncmp(++at, "u0000", 5) == 0)
                return fail_at(name, text, at, "a string holds \\u0000", error);
        } else if (*at == '"') {
            in_string = !in_string;
        } else if (!in_string) {
            depth += (*at == '[' || *at == '{') - (*at == ']' || *at == '}');
            if (depth > JSON_DEPTH_LIMIT)
                return fail_at(name, text, at, "nested deeper than the limit of 32 levels", error);
        }
    }
    return true;
}

static const char *syntax_cause(const char *text, const char *place) {
    if (text[strspn(text, " \t\n")] == '\0')
        return "the file is empty";
    if (*place == '\0')
        return "not valid JSON: the text ends too early";
    return "not valid JSON here; look for a stray or missing comma, quote or bracket, or a comment";
}

static bool has_unique_keys(JsonNode node) {
    if (cJSON_IsObject(node.item) && cJSON_GetArraySize(node.item) > JSON_KEY_LIMIT)
        return JSON_FAIL(node, "more keys than the limit of %d", JSON_KEY_LIMIT);
    for (JsonNode child = json_first(node); child.item; child = json_next(node, child)) {
        if (child.item->string &&
            cJSON_GetObjectItemCaseSensitive(node.item, child.item->string) != child.item)
            return JSON_FAIL(child, "this key is given twice");
        if (!has_unique_keys(child))
            return false;
    }
    return true;
}

static cJSON *parse_utf8(const char *name, const char *text, Error *error) {
    if (!prescan(name, text, error))
        return NULL;
    const char *end = text;
    const locale_t previous = c_locale_enter();
    errno = 0;
    cJSON *tree = cJSON_ParseWithOpts(text, &end, true);
    const bool out_of_memory = errno == ENOMEM; /* cJSON itself reports that as a mistake in the text. */
    c_locale_leave(previous);
    if (!tree && out_of_memory) {
        error_set(error, "%s: " OUT_OF_MEMORY, name);
    } else if (!tree) {
        fail_at(name, text, end, syntax_cause(text, end), error);
    } else if (!has_unique_keys(json_root(tree, name, error))) {
        cJSON_Delete(tree);
        return NULL;
    }
    return tree;
}

cJSON *json_parse(const char *name, const char *bytes, size_t count, Error *error) {
    Text text = {0};
    cJSON *tree = encoding_decode_document(name, bytes, count, &text, error)
                      ? parse_utf8(name, text_string(&text), error)
                      : NULL;
    text_free(&text);
    return tree;
}

cJSON *json_load(const char *path, Error *error) {
    Text bytes = {0};
    cJSON *tree = file_read(path, JSON_SIZE_LIMIT, &bytes, error)
                      ? json_parse(path, text_string(&bytes), bytes.length, error)
                      : NULL;
    text_free(&bytes);
    return tree;
}

JsonNode json_root(const cJSON *tree, const char *file, Error *error) {
    return (JsonNode){.item = tree, .file = file, .error = error};
}

static JsonNode member(const JsonNode *object, const char *key, const cJSON *item) {
    JsonNode node = {.item = item, object->file, object->error, object->mistakes};
    format_into(node.path, sizeof node.path, "%s%s%s", object->path, object->path[0] ? "." : "", key);
    return node;
}

JsonNode json_key(JsonNode object, const char *key) {
    const bool has_keys = cJSON_IsObject(object.item);
    return member(&object, key, has_keys ? cJSON_GetObjectItemCaseSensitive(object.item, key) : NULL);
}

static JsonNode child_at(const JsonNode *parent, const cJSON *item, unsigned long index) {
    if (item && item->string)
        return member(parent, item->string, item);
    JsonNode node = {.item = item, parent->file, parent->error, parent->mistakes};
    format_into(node.path, sizeof node.path, "%s[%lu]", parent->path, index);
    return node;
}

JsonNode json_first(JsonNode parent) {
    return child_at(&parent, parent.item ? parent.item->child : NULL, 0);
}

JsonNode json_next(JsonNode parent, JsonNode child) {
    const char *bracket = strrchr(child.path, '[');
    return child_at(&parent, child.item->next, bracket ? strtoul(bracket + 1, NULL, 10) + 1 : 0);
}

static void add_mistake(JsonMistakes *mistakes, const char *message) {
    char *list = mistakes->list.message;
    const size_t length = strlen(list);
    const size_t room = sizeof mistakes->list.message - length - MISTAKE_SUMMARY_ROOM;
    if (strstr(list, message))
        return;
    if (mistakes->count++ == mistakes->listed_count && (length == 0 || strlen(message) + 1 < room)) {
        format_into(list + length, room, "%s%s", length ? "\n" : "", message);
        mistakes->listed_count++;
    }
}

bool json_has_no_mistakes(const JsonMistakes *mistakes, Error *error) {
    if (mistakes->count > mistakes->listed_count)
        return FAIL(error, "%s\nand %zu more", mistakes->list.message,
                    mistakes->count - mistakes->listed_count);
    return mistakes->count == 0 || FAIL(error, "%s", mistakes->list.message);
}

void json_set_error(const JsonNode *node, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    format_list_into(node->error->message, sizeof node->error->message, format, arguments);
    va_end(arguments);
    error_prefix(node->error, "%s: %s%s", node->file, node->path, node->path[0] ? ": " : "");
    if (node->mistakes)
        add_mistake(node->mistakes, node->error->message);
}

static bool expect(const JsonNode *node, bool holds, const char *kind) {
    if (!node->item)
        return JSON_FAIL(*node, "missing; expected %s", kind);
    return holds || JSON_FAIL(*node, "expected %s", kind);
}

static bool fail_with_list(const JsonNode *node, const char *lead, const char *const *words) {
    Text list = {0};
    for (; *words; words++)
        text_add_item(&list, ", ", *words);
    json_set_error(node, "%s %s", lead, text_string(&list));
    text_free(&list);
    return false;
}

bool json_object(JsonNode node, const char *const *known_keys) {
    if (!expect(&node, cJSON_IsObject(node.item), "an object"))
        return false;
    for (JsonNode child = json_first(node); known_keys && child.item; child = json_next(node, child)) {
        const int index = string_index(known_keys, child.item->string);
        if (index >= 0 && strcmp(known_keys[index], child.item->string) == 0)
            continue;
        const char *meant = nearest_word(known_keys, child.item->string);
        if (meant)
            json_set_error(&child, "unknown key; write \"%s\"", meant);
        else
            fail_with_list(&child, "unknown key; the keys here are", known_keys);
        if (!node.mistakes)
            return false;
    }
    return true;
}

bool json_array(JsonNode node, size_t min_items, size_t max_items) {
    if (!expect(&node, cJSON_IsArray(node.item), "a list"))
        return false;
    const size_t count = (size_t)cJSON_GetArraySize(node.item);
    return (count >= min_items && count <= max_items) ||
           JSON_FAIL(node, "has %zu items; expected %zu to %zu", count, min_items, max_items);
}

bool json_string(JsonNode node, const char **value) {
    *value = cJSON_IsString(node.item) ? node.item->valuestring : "";
    return expect(&node, cJSON_IsString(node.item), "a string");
}

bool json_optional_string(JsonNode node, const char **value) {
    *value = "";
    return !node.item || json_string(node, value);
}

bool json_number(JsonNode node, double *value) {
    *value = cJSON_IsNumber(node.item) ? node.item->valuedouble : NAN;
    return expect(&node, isfinite(*value), "a number");
}

bool json_integer(JsonNode node, int min, int max, int *value) {
    double number;
    if (!json_number(node, &number))
        return false;
    if (number != floor(number) || number < min || number > max)
        return JSON_FAIL(node, "%g is not a whole number from %d to %d", number, min, max);
    *value = (int)number;
    return true;
}

bool json_bool(JsonNode node, bool *value) {
    *value = cJSON_IsTrue(node.item);
    return expect(&node, cJSON_IsBool(node.item), "true or false");
}

bool json_choice(JsonNode node, const char *const *words, int *index) {
    *index = cJSON_IsString(node.item) ? string_index(words, node.item->valuestring) : -1;
    return *index >= 0 ||
           fail_with_list(&node, node.item ? "expected one of" : "missing; expected one of", words);
}

bool json_format_version(JsonNode root, int newest, int *version) {
    const JsonNode format = json_key(root, "format");
    if (!json_object(root, NULL) || !json_integer(format, 1, INT32_MAX, version))
        return false;
    return *version <= newest ||
           JSON_FAIL(format, "version %d is newer than this vpanel reads (%d); upgrade vpanel", *version,
                     newest);
}
