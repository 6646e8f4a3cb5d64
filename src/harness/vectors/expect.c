#include "harness/vectors/expect.h"

#include "harness/vectors/setup.h"

#include <string.h>

/* Beyond a picosecond, a value may be off by this share unless the vector gives a tolerance. */
#define USUAL_TOLERANCE_SHARE 1e-6

bool expect_check_keys(JsonNode expect, bool updating) {
    static const char *const keys[] = {"verdict",      "failing", "warning", "rules",     "measured",
                                       "whole_frames", "picture", "frames",  "tolerance", NULL};
    static const char *const nothing =
        "the case expects nothing; give a verdict, or write \"expect\": {} and run --update";
    if (!expect.item)
        return JSON_FAIL(expect, "%s", nothing);
    if (!json_object(expect, keys))
        return false;
    for (JsonNode node = json_first(expect); node.item; node = json_next(expect, node)) {
        if (cJSON_IsObject(node.item) && !node.item->child)
            return JSON_FAIL(node, "this is empty, so it expects nothing");
    }
    return expect.item->child || updating || JSON_FAIL(expect, "%s", nothing);
}

static bool compare_word(JsonNode node, const char *const *words, const char *seen, Outcome *outcome) {
    int index;
    if (!json_choice(node, words, &index))
        return false;
    if (strcmp(words[index], seen) == 0)
        return true;
    Text json = {0};
    text_printf(&json, "\"%s\"", seen);
    return outcome_add_change(outcome, node, &json);
}

/* Too little seen must not pass because nothing was found in it. */
static bool compare_verdict(JsonNode node, const Result *result, Outcome *outcome) {
    static const char *const verdicts[] = {"pass", "fail", "incomplete", NULL};
    if (node.item)
        return compare_word(node, verdicts, verdict_name(result->verdict), outcome);
    if (result->verdict != VERDICT_INCOMPLETE)
        return true;
    Mismatch *mismatch = outcome_add_mismatch(outcome, node);
    if (mismatch) {
        text_add(&mismatch->expected, "\"pass\" or \"fail\"");
        text_add(&mismatch->seen, "\"incomplete\"");
    }
    return mismatch != NULL;
}

static const RuleFinding *find_rule(JsonNode node, const char *id, const Result *result) {
    const Rule *rule = rule_named(result->panel, id, node.error);
    if (!rule)
        fail_at(node);
    return rule ? &result->findings.rules[rule - result->panel->rules] : NULL;
}

static void add_rules_with(Text *json, const Findings *findings, Status status) {
    text_add(json, "[");
    for (size_t i = 0, count = 0; i < findings->rule_count; i++) {
        if (findings->rules[i].status == status)
            text_printf(json, "%s\"%s\"", count++ > 0 ? ", " : "", findings->rules[i].rule->id);
    }
    text_add(json, "]");
}

static bool compare_rule_set(JsonNode list, Status status, const Result *result, Outcome *outcome) {
    const Findings *findings = &result->findings;
    bool is_listed[RULE_LIMIT] = {false};
    if (!list.item || !json_array(list, 0, RULE_LIMIT))
        return !list.item;
    for (JsonNode node = json_first(list); node.item; node = json_next(list, node)) {
        const char *id;
        const RuleFinding *finding = json_string(node, &id) ? find_rule(node, id, result) : NULL;
        if (!finding)
            return false;
        is_listed[finding - findings->rules] = true;
    }
    for (size_t i = 0; i < findings->rule_count; i++) {
        if (is_listed[i] != (findings->rules[i].status == status)) {
            Text json = {0};
            add_rules_with(&json, findings, status);
            return outcome_add_change(outcome, list, &json);
        }
    }
    return true;
}

static bool compare_status(JsonNode node, const RuleFinding *finding, Outcome *outcome) {
    const char *names[STATUS_COUNT + 1] = {NULL};
    for (Status status = 0; status < STATUS_COUNT; status++)
        names[status] = status_name(status);
    return compare_word(node, names, status_name(finding->status), outcome);
}

static bool read_value(JsonNode node, Unit unit, double *value) {
    if (cJSON_IsString(node.item))
        return parse_value(node.item->valuestring, unit, value, node.error) || fail_at(node);
    if (!json_number(node, value))
        return false;
    *value /= unit_to_reported(unit, 1);
    return true;
}

/* Writes a value in the unit that `model` has. */
static void add_value(Text *json, double value, Unit unit, JsonNode model) {
    double number;
    double scale;
    const char *suffix = cJSON_IsString(model.item) ? parse_number(model.item->valuestring, &number) : NULL;
    if (suffix && parse_unit(suffix + strspn(suffix, " "), &unit, &scale))
        text_printf(json, "\"%.9g%s\"", value / scale, suffix);
    else
        text_printf(json, "%.9g", unit_to_reported(unit, value));
}

/* A NaN tolerance is the usual one. */
static bool is_near(double seen, double expected, Unit unit, double tolerance) {
    const double usual = (unit == UNIT_PICOSECONDS) + USUAL_TOLERANCE_SHARE * fmax(fabs(expected), 1);
    return fabs(seen - expected) <= (isnan(tolerance) ? usual : tolerance + 1e-8 * fabs(expected));
}

static bool compare_extreme(JsonNode node, double seen, Unit unit, double tolerance, Outcome *outcome) {
    double expected;
    if (!node.item || !read_value(node, unit, &expected))
        return !node.item;
    if (is_near(seen, expected, unit, tolerance))
        return true;
    Text json = {0};
    add_value(&json, seen, unit, node);
    return outcome_add_change(outcome, node, &json);
}

static bool compare_extremes(JsonNode node, const RuleFinding *finding, Outcome *outcome) {
    static const char *const keys[] = {"min", "max", "tolerance", NULL};
    const Unit unit = finding->rule->unit;
    const JsonNode min = json_key(node, "min");
    const JsonNode max = json_key(node, "max");
    const JsonNode tolerance_node = json_key(node, "tolerance");
    double tolerance = NAN;
    if (!json_object(node, keys) || (tolerance_node.item && !read_value(tolerance_node, unit, &tolerance)))
        return false;
    if (tolerance < 0)
        return JSON_FAIL(tolerance_node, "a tolerance cannot be negative");
    return (min.item || max.item || JSON_FAIL(node, "expected min, max or both")) &&
           compare_extreme(min, finding->measured_min, unit, tolerance, outcome) &&
           compare_extreme(max, finding->measured_max, unit, tolerance, outcome);
}

static bool compare_measured(JsonNode node, const RuleFinding *finding, Outcome *outcome) {
    const Unit unit = finding->rule->unit;
    if (unit == UNIT_NONE)
        return JSON_FAIL(node, "%s has no value; give its status in \"rules\"", finding->rule->id);
    if (!finding->is_measured) {
        Mismatch *mismatch = outcome_add_mismatch(outcome, node);
        if (mismatch)
            text_printf(&mismatch->seen, "nothing: %s", finding->reason);
        return mismatch != NULL;
    }
    if (cJSON_IsObject(node.item))
        return compare_extremes(node, finding, outcome);
    double expected;
    if (!read_value(node, unit, &expected))
        return false;
    if (is_near(finding->measured_min, expected, unit, NAN) &&
        is_near(finding->measured_max, expected, unit, NAN))
        return true;
    const bool varies = finding->measured_min != finding->measured_max;
    Text json = {0};
    text_add(&json, varies ? "{\"min\": " : "");
    add_value(&json, finding->measured_min, unit, node);
    if (varies) {
        text_add(&json, ", \"max\": ");
        add_value(&json, finding->measured_max, unit, node);
        text_add(&json, "}");
    }
    return outcome_add_change(outcome, node, &json);
}

static bool compare_each_rule(JsonNode table, bool (*compare)(JsonNode, const RuleFinding *, Outcome *),
                              const Result *result, Outcome *outcome) {
    if (table.item && !json_object(table, NULL))
        return false;
    for (JsonNode node = json_first(table); node.item; node = json_next(table, node)) {
        const RuleFinding *finding = find_rule(node, node.item->string, result);
        if (!finding || !compare(node, finding, outcome))
            return false;
    }
    return true;
}

static bool compare_frame_count(JsonNode node, const Result *result, Outcome *outcome) {
    int expected;
    if (!node.item || !json_integer(node, 0, INT32_MAX, &expected))
        return !node.item;
    if (expected == result->whole_frames)
        return true;
    Text json = {0};
    text_printf(&json, "%lld", (long long)result->whole_frames);
    return outcome_add_change(outcome, node, &json);
}

static bool fill_blank(JsonNode expect, const Result *result, const Pictures *pictures, Outcome *outcome) {
    Text json = {0};
    text_printf(&json, "{\"verdict\": \"%s\", \"failing\": ", verdict_name(result->verdict));
    add_rules_with(&json, &result->findings, STATUS_FAIL);
    if (pictures->frame_count > 0 && pictures->frame_count <= LISTED_FRAME_LIMIT) {
        text_add(&json, ", \"frames\": ");
        pictures_add_crcs(pictures, &json);
    }
    text_add(&json, "}");
    return outcome_add_change(outcome, expect, &json);
}

bool expect_compare(JsonNode expect, const Result *result, const Pictures *pictures, Outcome *outcome) {
    if (!expect.item->child)
        return fill_blank(expect, result, pictures, outcome);
    return compare_verdict(json_key(expect, "verdict"), result, outcome) &&
           compare_rule_set(json_key(expect, "failing"), STATUS_FAIL, result, outcome) &&
           compare_rule_set(json_key(expect, "warning"), STATUS_WARN, result, outcome) &&
           compare_each_rule(json_key(expect, "rules"), compare_status, result, outcome) &&
           compare_each_rule(json_key(expect, "measured"), compare_measured, result, outcome) &&
           compare_frame_count(json_key(expect, "whole_frames"), result, outcome);
}
