#include "harness/vectors/setup.h"

#include "panel/catalogue.h"

#include <string.h>

bool fail_at(JsonNode node) {
    error_prefix(node.error, "%s: %s%s", node.file, node.path, *node.path ? ": " : "");
    return false;
}

static bool read_panel(Job *job, JsonNode node) {
    const char *name;
    Text path = {0};
    const bool read = json_string(node, &name) && (!panel_is_path(name) || vector_path(node, &path)) &&
                      (job_open(job, path.data ? path.data : name, node.error) || fail_at(node));
    text_free(&path);
    return read;
}

/* Gives the option the text that it would have on a command line, where `value` starts it. Frees that. */
static bool set_option(Job *job, const CheckOption *shared, Text *value, JsonNode node) {
    const Option *option = &shared->option;
    const char *string = "";
    bool is_on = true;
    bool read = true;
    if (!option->value)
        read = json_bool(node, &is_on);
    else if (option->traits & READS_FILE)
        read = vector_path(node, value);
    else if (cJSON_IsNumber(node.item) && strcmp(option->value, "FREQUENCY") == 0)
        text_printf(value, "%.17gHz", node.item->valuedouble);
    else
        read = json_string(node, &string);
    text_add(value, string);
    Text origin = {0};
    text_printf(&origin, "%s: %s", node.file, node.path);
    read = read && text_ok(value, node.error) && text_ok(&origin, node.error) &&
           (!is_on || job_set(job, shared, text_string(value), origin.data, node.error));
    text_free(&origin);
    text_free(value);
    return read;
}

/* An option that repeats is a list or, if its values are assignments, an object. */
static bool read_option(Job *job, const CheckOption *shared, JsonNode node) {
    if ((shared->option.traits & (REPEATS | READS_FILE)) != REPEATS)
        return !node.item || set_option(job, shared, &(Text){0}, node);
    const bool is_object = strchr(shared->option.value, '=') != NULL;
    bool read = !node.item || (is_object ? json_object(node, NULL) : json_array(node, 0, RULE_LIMIT));
    for (JsonNode item = json_first(node); read && item.item; item = json_next(node, item)) {
        Text value = {0};
        if (strstr(shared->option.value, "TRACE="))
            add_vector_path(&value, node.file, item.item->string);
        else if (is_object)
            text_add(&value, item.item->string);
        text_add(&value, is_object ? "=" : "");
        read = set_option(job, shared, &value, item);
    }
    return read;
}

/* A case's value replaces its file's, except that signals and straps add to them. */
static bool read_options(Job *job, const SuiteCase *vector, Error *error) {
    bool read = true;
    for (const CheckOption *shared = check_options; read && shared->option.name; shared++) {
        const char *key = shared->key;
        const bool adds = key && vector->item && (strcmp(key, "signals") == 0 || strcmp(key, "straps") == 0);
        if (adds)
            read = read_option(job, shared, json_key(case_file_node(vector, error), key)) &&
                   read_option(job, shared, json_key(case_node(vector, error), key));
        else if (key)
            read = read_option(job, shared, case_key(vector, key, error));
    }
    return read;
}

static bool open_trace(Job *job, JsonNode list) {
    const bool is_list = cJSON_IsArray(list.item);
    bool read = !is_list || json_array(list, 1, TRACE_INPUT_LIMIT);
    for (JsonNode node = is_list ? json_first(list) : list; read && node.item;
         node = is_list ? json_next(list, node) : (JsonNode){0}) {
        Text path = {0};
        read = vector_path(node, &path) && arguments_add(&job->given, NULL, path.data, list.error);
        text_free(&path);
    }
    return read && (job_open_trace(job, list.error) || fail_at(list));
}

/* Gives a setting the text that its flag would have. `lead` is what comes before the value. */
static bool apply(StimulusRequest *request, const char *name, const char *lead, JsonNode node) {
    const bool is_flag = strcmp(name, "power") == 0 || strcmp(name, "no-de") == 0;
    bool is_on = true;
    if (is_flag ? !json_bool(node, &is_on) : !cJSON_IsString(node.item) && !cJSON_IsNumber(node.item))
        return is_flag ? false : JSON_FAIL(node, "expected a string or a number");
    Text value = {0};
    text_printf(&value, "%s%s", lead, *lead ? "=" : "");
    if (cJSON_IsNumber(node.item))
        text_printf(&value, "%.15g", node.item->valuedouble);
    else if (!is_flag)
        text_add(&value, node.item->valuestring);
    const bool applied =
        text_ok(&value, node.error) &&
        (!is_on || stimulus_request_set(request, name, text_string(&value), node.error) || fail_at(node));
    text_free(&value);
    return applied;
}

static bool load_image(Setup *setup, StimulusRequest *request, JsonNode node) {
    request->pattern.image = &setup->image;
    return vector_path(node, &setup->image_path) &&
           (image_load(&setup->image, setup->image_path.data, request->panel->width, request->panel->height,
                       node.error) ||
            fail_at(node));
}

/* Leaves out what `overriding` gives too. */
static bool read_settings(Setup *setup, StimulusRequest *request, JsonNode settings, JsonNode overriding) {
    const char *keys[64] = {"image"};
    for (size_t i = 0; stimulus_setting_names[i]; i++)
        keys[i + 1] = stimulus_setting_names[i];
    if (settings.item && !json_object(settings, keys))
        return false;
    for (JsonNode node = json_first(settings); node.item; node = json_next(settings, node)) {
        const char *name = node.item->string;
        const JsonNode other = json_key(overriding, name);
        const bool is_table = strcmp(name, "set") == 0 || strcmp(name, "level") == 0;
        const bool is_image = strcmp(name, "image") == 0;
        if (is_table && !json_object(node, NULL))
            return false;
        for (JsonNode entry = json_first(node); is_table && entry.item; entry = json_next(node, entry)) {
            if (!json_key(other, entry.item->string).item && !apply(request, name, entry.item->string, entry))
                return false;
        }
        if (is_table || other.item || (is_image && json_key(overriding, "pattern").item))
            continue;
        if (is_image ? !load_image(setup, request, node) : !apply(request, name, "", node))
            return false;
    }
    return true;
}

static bool open_generator(Setup *setup, const SuiteCase *vector, Error *error) {
    static const char *const trace_keys[] = {"trace_format", "clock", "sample_rate", "offsets"};
    const JsonNode own = json_key(case_node(vector, error), "generate");
    const JsonNode shared =
        vector->item ? json_key(case_file_node(vector, error), "generate") : (JsonNode){0};
    for (size_t i = 0; i < COUNT_OF(trace_keys); i++) {
        const JsonNode node = shared.item ? case_key(vector, trace_keys[i], error)
                                          : json_key(case_node(vector, error), trace_keys[i]);
        if (node.item)
            return JSON_FAIL(node,
                             "this is for a \"trace\"; generated input has its settings in \"generate\"");
    }
    Job *job = &setup->job;
    if (!job_select(job, error) || !job_has_size(job, error))
        return fail_at(setup->input);
    StimulusRequest request;
    stimulus_request_init(&request, job->panel);
    if (!wiring_read_straps(job->panel, &job->wiring, &request.straps, &request.straps_given, error) ||
        !read_settings(setup, &request, shared, own) ||
        !read_settings(setup, &request, own, (JsonNode){.file = ""}))
        return false;
    if (!plan_create(&setup->plan, &request, error))
        return fail_at(setup->input);
    /* The straps are the generator's now, and reach the check as its signals if they can. */
    assignments_free(&job->wiring.straps);
    job->trace = generator_open(&setup->plan, error);
    return job->trace && generator_check_options(&setup->plan, &job->wiring, &job->check.clock_hz, error);
}

static bool open_input(Setup *setup, const SuiteCase *vector, Error *error) {
    const JsonNode own = case_node(vector, error);
    const bool has_own = json_key(own, "trace").item || json_key(own, "generate").item;
    const JsonNode holder = has_own ? own : case_file_node(vector, error);
    const JsonNode trace = json_key(holder, "trace");
    const JsonNode generate = json_key(holder, "generate");
    if (!trace.item == !generate.item)
        return JSON_FAIL(*(trace.item ? &holder : &own), "expected one input: \"trace\" or \"generate\"");
    setup->input = trace.item ? trace : generate;
    return trace.item ? open_trace(&setup->job, trace) : open_generator(setup, vector, error);
}

bool setup_read(Setup *setup, const SuiteCase *vector, atomic_bool *stop, Error *error) {
    *setup = (Setup){.job = {.stop = stop, .one_thread = true}};
    const char *note;
    return json_optional_string(case_key(vector, "note", error), &note) &&
           read_panel(&setup->job, case_key(vector, "panel", error)) &&
           read_options(&setup->job, vector, error) && open_input(setup, vector, error);
}

void setup_free(Setup *setup) {
    job_close(&setup->job);
    image_free(&setup->image);
    text_free(&setup->image_path);
}
