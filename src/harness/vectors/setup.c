#include "harness/vectors/setup.h"

#include "panel/catalogue.h"

#include <string.h>

bool fail_at(JsonNode node) {
    error_prefix(node.error, "%s: %s%s", node.file, node.path, *node.path ? ": " : "");
    return false;
}

static bool read_panel(Setup *setup, JsonNode node) {
    const char *name;
    Text path = {0};
    if (json_string(node, &name) && (!panel_is_path(name) || vector_path(node, &path))) {
        setup->panel = panel_open(path.data ? path.data : name, node.error);
        if (!setup->panel)
            fail_at(node);
    }
    text_free(&path);
    return setup->panel != NULL;
}

static bool read_wiring(Setup *setup, const SuiteCase *vector, Error *error) {
    const JsonNode file = case_key(vector, "wiring", error);
    Text path = {0};
    const bool loaded = !file.item || (vector_path(file, &path) &&
                                       (request_load(&setup->wiring, path.data, error) || fail_at(file)));
    text_free(&path);
    return loaded && request_read(&setup->wiring, case_file_node(vector, error)) &&
           (!vector->item || request_read(&setup->wiring, case_node(vector, error)));
}

static bool read_rule_list(Setup *setup, JsonNode list,
                           bool (*mark)(Policy *, const Panel *, const char *, Error *)) {
    if (list.item && !json_array(list, 0, RULE_LIMIT))
        return false;
    for (JsonNode node = json_first(list); node.item; node = json_next(list, node)) {
        const char *id;
        if (!json_string(node, &id))
            return false;
        if (!mark(&setup->options.policy, setup->panel, id, list.error))
            return fail_at(node);
    }
    return true;
}

static bool read_policy(Setup *setup, const SuiteCase *vector, Error *error) {
    const JsonNode strict = case_key(vector, "strict", error);
    return (!strict.item || json_bool(strict, &setup->options.policy.strict)) &&
           read_rule_list(setup, case_key(vector, "waive", error), policy_waive) &&
           read_rule_list(setup, case_key(vector, "require", error), policy_require);
}

static bool read_frequency(JsonNode node, double *hertz) {
    *hertz = cJSON_IsNumber(node.item) ? node.item->valuedouble : 0;
    const bool read = cJSON_IsString(node.item) ? parse_frequency(node.item->valuestring, hertz)
                                                : *hertz >= 1e-3 && *hertz <= PS_PER_SECOND;
    return !node.item || read || JSON_FAIL(node, "expected a frequency, such as \"65MHz\"");
}

/* `names` are the traces as the vector spells them. */
static bool read_offsets(JsonNode offsets, const char *const *names, TraceInput *inputs) {
    if (offsets.item && !json_object(offsets, names))
        return false;
    for (size_t i = 0; names[i]; i++) {
        const JsonNode node = json_key(offsets, names[i]);
        if (node.item &&
            !(cJSON_IsString(node.item) && parse_duration(node.item->valuestring, &inputs[i].offset_ps)))
            return JSON_FAIL(node, "expected a time with its unit, such as \"-1.5ms\"");
    }
    return true;
}

static bool open_files(Setup *setup, const SuiteCase *vector, const TraceOptions *options, Error *error) {
    const JsonNode list = setup->input;
    const bool is_list = cJSON_IsArray(list.item);
    Text paths[TRACE_INPUT_LIMIT] = {0};
    const char *names[TRACE_INPUT_LIMIT + 1] = {NULL};
    TraceInput inputs[TRACE_INPUT_LIMIT] = {0};
    size_t count = 0;
    bool read = !is_list || json_array(list, 1, TRACE_INPUT_LIMIT);
    for (JsonNode node = is_list ? json_first(list) : list; read && node.item; count++) {
        read = vector_path(node, &paths[count]);
        names[count] = node.item->valuestring;
        inputs[count].path = paths[count].data;
        node = is_list ? json_next(list, node) : (JsonNode){0};
    }
    if (read && read_offsets(case_key(vector, "offsets", error), names, inputs)) {
        setup->trace = trace_open_all(inputs, count, options, error);
        if (!setup->trace)
            fail_at(list);
    }
    for (size_t i = 0; i < count; i++)
        text_free(&paths[i]);
    return setup->trace != NULL;
}

static bool open_trace(Setup *setup, const SuiteCase *vector, const atomic_bool *stop, Error *error) {
    const JsonNode format = case_key(vector, "trace_format", error);
    TraceOptions options = {.lane_count = panel_lane_count(setup->panel), .stop = stop};
    return (!format.item || json_string(format, &options.format)) &&
           read_frequency(case_key(vector, "sample_rate", error), &options.sample_rate_hz) &&
           read_frequency(case_key(vector, "clock", error), &setup->options.clock_hz) &&
           open_files(setup, vector, &options, error);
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
           (image_load(&setup->image, setup->image_path.data, setup->panel->width, setup->panel->height,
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
    StimulusRequest request;
    stimulus_request_init(&request, setup->panel);
    if (!wiring_read_straps(setup->panel, &setup->wiring, &request.straps, &request.straps_given, error) ||
        !read_settings(setup, &request, shared, own) ||
        !read_settings(setup, &request, own, (JsonNode){.file = ""}))
        return false;
    if (!plan_create(&setup->plan, &request, error))
        return fail_at(setup->input);
    /* The straps are the generator's now, and reach the check as its signals if they can. */
    WiringRequest straps = {.straps = setup->wiring.straps};
    request_free(&straps);
    setup->wiring.straps = (Assignments){0};
    setup->trace = generator_open(&setup->plan, error);
    return setup->trace &&
           generator_check_options(&setup->plan, &setup->wiring, &setup->options.clock_hz, error);
}

static bool open_input(Setup *setup, const SuiteCase *vector, const atomic_bool *stop, Error *error) {
    const JsonNode own = case_node(vector, error);
    const bool has_own = json_key(own, "trace").item || json_key(own, "generate").item;
    const JsonNode holder = has_own ? own : case_file_node(vector, error);
    const JsonNode trace = json_key(holder, "trace");
    const JsonNode generate = json_key(holder, "generate");
    if (!trace.item == !generate.item)
        return JSON_FAIL(*(trace.item ? &holder : &own), "expected one input: \"trace\" or \"generate\"");
    setup->input = trace.item ? trace : generate;
    return trace.item ? open_trace(setup, vector, stop, error) : open_generator(setup, vector, error);
}

bool setup_read(Setup *setup, const SuiteCase *vector, const atomic_bool *stop, Error *error) {
    *setup = (Setup){.options.wiring = &setup->wiring};
    const char *note;
    if (!json_optional_string(case_key(vector, "note", error), &note) ||
        !read_panel(setup, case_key(vector, "panel", error)))
        return false;
    setup->options.panel = setup->panel;
    return read_wiring(setup, vector, error) && read_policy(setup, vector, error) &&
           open_input(setup, vector, stop, error);
}

void setup_free(Setup *setup) {
    trace_close(setup->trace);
    image_free(&setup->image);
    text_free(&setup->image_path);
    request_free(&setup->wiring);
    panel_free(setup->panel);
}
