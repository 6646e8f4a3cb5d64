#include "harness/vectors/suite.h"

#include "base/array.h"
#include "base/file.h"
#include "engine/options.h"

#include <dirent.h>
#include <fnmatch.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

typedef struct {
    Suite *suite;
    struct stat *seen; /* So that a link or a repeated path adds nothing twice. */
    size_t seen_count;
    size_t seen_capacity;
    size_t found_count;
    Error *error;
} Search;

JsonNode case_file_node(const SuiteCase *vector, Error *error) {
    return json_root(vector->file->tree, vector->file->path, error);
}

JsonNode case_node(const SuiteCase *vector, Error *error) {
    JsonNode node = case_file_node(vector, error);
    if (vector->item) {
        node.item = vector->item;
        format_into(node.path, sizeof node.path, "cases[%zu]", vector->index);
    }
    return node;
}

JsonNode case_key(const SuiteCase *vector, const char *key, Error *error) {
    const JsonNode own = json_key(case_node(vector, error), key);
    const JsonNode shared = json_key(case_file_node(vector, error), key);
    return own.item || !shared.item ? own : shared;
}

void add_vector_path(Text *path, const char *vector_file, const char *name) {
    const char *slash = strrchr(vector_file, '/');
    if (name[0] != '/' && slash)
        text_add_bytes(path, vector_file, (size_t)(slash + 1 - vector_file));
    else if (strcmp(name, "-") == 0)
        text_add(path, "./");
    text_add(path, name);
}

bool vector_path(JsonNode node, Text *path) {
    const char *name;
    if (!json_string(node, &name))
        return false;
    add_vector_path(path, node.file, name);
    return *name ? text_ok(path, node.error) : JSON_FAIL(node, "expected a file's name");
}

/* `fault` is NULL for a case that can be run. */
static bool add_case(Suite *suite, SuiteCase vector, const Error *fault, Error *error) {
    if (!ARRAY_RESERVE(suite->cases, suite->case_capacity, suite->case_count + 1, error))
        return false;
    Text id = {0};
    text_add(&id, vector.file->path);
    if (*vector.name)
        text_printf(&id, ": %s", vector.name);
    else if (vector.item)
        text_printf(&id, ": cases[%zu]", vector.index);
    vector.id = id.data;
    vector.fault = fault ? string_copy(fault->message, error) : NULL;
    suite->cases[suite->case_count++] = vector;
    return text_ok(&id, error) && (!fault || vector.fault);
}

static bool has_known_keys(JsonNode object, bool is_file, bool is_case) {
    const char *keys[64] = {"note", "panel", "trace", "generate"};
    size_t count = 4;
    for (const CheckOption *shared = check_options; shared->option.name; shared++) {
        if (shared->key)
            keys[count++] = shared->key;
    }
    const char *const own_keys[] = {"name", "expect", "format", "cases"};
    for (size_t i = is_case ? 0 : 2; i < (is_file ? 4 : 2); i++)
        keys[count++] = own_keys[i];
    return json_object(object, keys);
}

static bool read_name(const Suite *suite, SuiteCase *vector, Error *fault) {
    const JsonNode node = case_node(vector, fault);
    const JsonNode name = json_key(node, "name");
    if (!json_object(node, NULL) || !json_string(name, &vector->name) || !has_known_keys(node, false, true))
        return false;
    for (size_t i = suite->case_count - vector->index; i < suite->case_count; i++) {
        if (strcmp(suite->cases[i].name, vector->name) == 0)
            return JSON_FAIL(name, "another case is called '%s'", vector->name);
    }
    return *vector->name || JSON_FAIL(name, "the name is empty");
}

static bool check_file(JsonNode root, const char **name) {
    const JsonNode cases = json_key(root, "cases");
    int format;
    return json_format_version(root, VECTOR_FORMAT, &format) && has_known_keys(root, true, !cases.item) &&
           (cases.item ? json_array(cases, 1, CASE_LIMIT)
                       : json_optional_string(json_key(root, "name"), name));
}

static bool add_cases(Suite *suite, const VectorFile *file, Error *fault, Error *error) {
    const JsonNode root = json_root(file->tree, file->path, fault);
    const JsonNode cases = json_key(root, "cases");
    SuiteCase vector = {file, .name = ""};
    if (!file->tree || !check_file(root, &vector.name))
        return add_case(suite, vector, fault, error);
    if (!cases.item)
        return add_case(suite, vector, NULL, error);
    for (vector.item = cases.item->child; vector.item; vector.item = vector.item->next, vector.index++) {
        vector.name = "";
        const bool is_sound = read_name(suite, &vector, fault);
        if (!add_case(suite, vector, is_sound ? NULL : fault, error))
            return false;
    }
    return true;
}

/* Panel files, wiring files and reports may lie beside the vectors that use them. */
static bool is_companion(const cJSON *tree) {
    static const char *const wiring_keys[] = {"format", "note", "signals", "straps", NULL};
    Error ignored;
    const JsonNode root = json_root(tree, "", &ignored);
    const bool is_panel =
        json_key(root, "rules").item && json_key(root, "link").item && !json_key(root, "panel").item;
    const bool is_report =
        json_key(root, "duration_ps").item && !json_key(root, "expect").item && !json_key(root, "cases").item;
    return is_panel || is_report ||
           ((json_key(root, "signals").item || json_key(root, "straps").item) &&
            json_object(root, wiring_keys));
}

static bool add_file(Search *search, const char *path, bool was_named) {
    Suite *suite = search->suite;
    if (!array_reserve(&suite->files, &suite->file_capacity, suite->file_count + 1, sizeof(VectorFile *),
                       search->error))
        return false;
    VectorFile *file = allocate(1, sizeof *file, search->error);
    if (!file)
        return false;
    suite->files[suite->file_count++] = file;
    file->path = string_copy(path, search->error);
    Error fault;
    if (file_read(path, JSON_SIZE_LIMIT, &file->bytes, &fault))
        file->tree = json_parse(path, text_string(&file->bytes), file->bytes.length, &fault);
    if (!file->path || (!was_named && is_companion(file->tree)))
        return file->path != NULL;
    search->found_count++;
    return add_cases(suite, file, &fault, search->error);
}

static bool add_path(Search *search, const char *path, bool was_named);

static int compare_names(const struct dirent **first, const struct dirent **second) {
    return strcmp((*first)->d_name, (*second)->d_name);
}

static bool add_folder(Search *search, const char *path) {
    struct dirent **entries;
    const int count = scandir(path, &entries, NULL, compare_names);
    if (count < 0)
        return FAIL_ERRNO(search->error, path, "list");
    bool added = true;
    for (int i = 0; i < count; i++) {
        Text inner = {0};
        text_printf(&inner, "%s%s%s", path, path[strlen(path) - 1] == '/' ? "" : "/", entries[i]->d_name);
        added = added && text_ok(&inner, search->error) &&
                (entries[i]->d_name[0] == '.' || add_path(search, inner.data, false));
        text_free(&inner);
        free(entries[i]);
    }
    free(entries);
    return added;
}

static bool add_path(Search *search, const char *path, bool was_named) {
    const char *extension = strrchr(path, '.');
    const bool is_json = extension && ascii_compare(extension, ".json") == 0;
    struct stat status;
    if (stat(path, &status) != 0) /* A link that leads nowhere is a broken vector. */
        return was_named ? FAIL_ERRNO(search->error, path, "open")
                         : !is_json || add_file(search, path, false);
    if (!S_ISDIR(status.st_mode) && !was_named && !(is_json && S_ISREG(status.st_mode)))
        return true;
    for (size_t i = 0; i < search->seen_count; i++) {
        if (search->seen[i].st_dev == status.st_dev && search->seen[i].st_ino == status.st_ino) {
            search->found_count += was_named || search->suite->case_count > 0;
            return true;
        }
    }
    if (!ARRAY_RESERVE(search->seen, search->seen_capacity, search->seen_count + 1, search->error))
        return false;
    search->seen[search->seen_count++] = status;
    return S_ISDIR(status.st_mode) ? add_folder(search, path) : add_file(search, path, was_named);
}

bool suite_load(Suite *suite, const char *const *paths, size_t path_count, Error *error) {
    Search search = {suite, .error = error};
    bool loaded = path_count > 0 || FAIL(error, "a vector file or a folder of them is needed");
    for (size_t i = 0; loaded && i < path_count; i++) {
        search.found_count = 0;
        loaded =
            add_path(&search, paths[i], true) &&
            (search.found_count > 0 || FAIL(error, "%s holds no vector; a vector is a .json file", paths[i]));
    }
    free(search.seen);
    return loaded;
}

/* Frees a case that is not to be kept. Call it for each case in turn. */
static void keep_case(Suite *suite, size_t index, bool keeps, size_t *kept_count) {
    if (keeps) {
        suite->cases[(*kept_count)++] = suite->cases[index];
    } else {
        free(suite->cases[index].id);
        free(suite->cases[index].fault);
    }
}

void suite_free(Suite *suite) {
    for (size_t i = 0; i < suite->case_count; i++)
        keep_case(suite, i, false, NULL);
    for (size_t i = 0; i < suite->file_count; i++) {
        free(suite->files[i]->path);
        text_free(&suite->files[i]->bytes);
        cJSON_Delete(suite->files[i]->tree);
        free(suite->files[i]);
    }
    free(suite->cases);
    free(suite->files);
    *suite = (Suite){0};
}

static bool matches(const SuiteCase *vector, const char *pattern) {
    char anywhere[1024];
    return strstr(vector->id, pattern) ||
           (strpbrk(pattern, "*?") &&
            format_into(anywhere, sizeof anywhere, "*%s*", pattern) < sizeof anywhere &&
            fnmatch(anywhere, vector->id, 0) == 0);
}

bool suite_filter(Suite *suite, const char *const *patterns, size_t pattern_count, Error *error) {
    for (size_t i = 0; i < pattern_count; i++) {
        size_t first = 0;
        while (first < suite->case_count && !matches(&suite->cases[first], patterns[i]))
            first++;
        if (first == suite->case_count)
            return FAIL(error, "the filter '%s' matches none of the %zu cases; --list shows them",
                        patterns[i], suite->case_count);
    }
    size_t kept_count = 0;
    for (size_t i = 0; i < suite->case_count; i++) {
        bool keeps = pattern_count == 0 || (suite->cases[i].fault && !*suite->cases[i].name);
        for (size_t pattern = 0; pattern < pattern_count; pattern++)
            keeps |= matches(&suite->cases[i], patterns[pattern]);
        keep_case(suite, i, keeps, &kept_count);
    }
    suite->case_count = kept_count;
    return true;
}

void suite_shard(Suite *suite, unsigned shard, unsigned count) {
    size_t kept_count = 0;
    for (size_t i = 0; i < suite->case_count; i++)
        keep_case(suite, i, i % count == shard - 1, &kept_count);
    suite->case_count = kept_count;
}
