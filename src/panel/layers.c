#include "panel/layers.h"

#include "base/file.h"
#include "panel/builtin.h"

#include <stdlib.h>
#include <string.h>

JsonNode layers_root(const Layers *layers, size_t layer) {
    return (JsonNode){.item = layers->trees[layer], layers->files[layer], layers->error, layers->mistakes};
}

static bool add_layer(Layers *layers, cJSON *tree, const char *file) {
    char *copy = tree ? string_copy(file, layers->error) : NULL;
    if (!copy) {
        cJSON_Delete(tree);
        return false;
    }
    layers->trees[layers->count] = tree;
    layers->files[layers->count++] = copy;
    int format;
    return json_format_version(layers_root(layers, layers->count - 1), PANEL_FORMAT, &format);
}

/* A path counts from the folder of the file that has it. */
static bool add_file(Layers *layers, JsonNode extends, const char *name) {
    const char *slash = *name == '/' ? NULL : strrchr(extends.file, '/');
    Text path = {0};
    text_printf(&path, "%.*s%s", slash ? (int)(slash + 1 - extends.file) : 0, extends.file, name);
    bool added = text_ok(&path, layers->error);
    for (size_t i = 0; added && i < layers->count; i++)
        added = !file_is_same(path.data, layers->files[i]) ||
                JSON_FAIL(extends, "%s leads back to this file; a loop of files has no base", name);
    cJSON *tree = added ? json_load(path.data, layers->error) : NULL;
    if (added && !tree)
        error_prefix(layers->error, "%s: extends: ", extends.file);
    added = add_layer(layers, tree, text_string(&path));
    text_free(&path);
    return added;
}

static bool add_builtin(Layers *layers, JsonNode extends, const char *name) {
    const BuiltinFile *file = builtin_named(builtin_panels, name);
    file = file ? file : builtin_named(builtin_bases, name);
    if (file)
        return add_layer(layers, json_parse(file->name, file->text, file->size, layers->error), file->name);
    const Label near = builtin_near_matches(name);
    return JSON_FAIL(extends, "no built-in panel is called '%s'; write its whole name%s%s, or a file's path",
                     name, *near.text ? ", such as " : "", near.text);
}

bool layers_load(Layers *layers, cJSON *tree, const char *file) {
    if (!add_layer(layers, tree, file))
        return false;
    for (JsonNode extends; (extends = json_key(layers_root(layers, layers->count - 1), "extends")).item;) {
        const char *name;
        if (!json_string(extends, &name))
            return false;
        if (layers->count == LAYER_LIMIT)
            return JSON_FAIL(extends, "more files extend each other than the limit of %d", LAYER_LIMIT);
        if (!(panel_is_path(name) ? add_file(layers, extends, name) : add_builtin(layers, extends, name)))
            return false;
    }
    return true;
}

void layers_free(Layers *layers) {
    for (size_t i = 0; i < layers->count; i++) {
        cJSON_Delete(layers->trees[i]);
        free(layers->files[i]);
    }
}

JsonNode layers_key(const Layers *layers, const char *key) {
    for (size_t i = 0; i < layers->count; i++) {
        if (cJSON_GetObjectItemCaseSensitive(layers->trees[i], key))
            return json_key(layers_root(layers, i), key);
    }
    return json_key(layers_root(layers, 0), key);
}

JsonNode layers_member(const Layers *layers, const char *key, const char *member) {
    for (size_t i = 0; i < layers->count; i++) {
        const JsonNode object = json_key(layers_root(layers, i), key);
        const JsonNode node = json_key(object, member);
        if (node.item || json_key(object, "type").item)
            return node;
    }
    return json_key(layers_key(layers, key), member);
}

size_t layers_members(const Layers *layers, const char *key, JsonNode *members, size_t limit) {
    size_t count = 0;
    for (size_t i = layers->count; i-- > 0;) {
        const JsonNode object = json_key(layers_root(layers, i), key);
        if (!object.item || !json_object(object, NULL))
            continue;
        for (JsonNode node = json_first(object); node.item; node = json_next(object, node)) {
            size_t place = 0;
            while (place < count && strcmp(members[place].item->string, node.item->string) != 0)
                place++;
            if (place == limit) {
                json_set_error(&node, "more %s than the limit of %zu", key, limit);
                break;
            }
            members[place] = node;
            count = MAX(count, place + 1);
        }
    }
    return count;
}
