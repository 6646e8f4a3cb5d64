/* Moves each limit of each panel file by one step, each way, and looks for a vector that then fails. The
 * stimulus still comes from the panel as it was. e2e/test_vectors.py shows that every vector passes with that
 * one. */
#include "harness/vectors/runner.h"
#include "panel/catalogue.h"
#include "support/catalogue.h"
#include "support/test.h"

/* The moves that no signal can show. */
static const char *const survivors[][2] = {
    {"tcg043wqlbaann-gn00 h.sync-width min down",
     "a pulse of no clocks is no pulse, so it is never measured"},
    {"tcg084svlbadnn-an30 power.t7 min down", "the datasheet's text does not say what t7 lies between"},
    {"tcg084svlbadnn-an30 power.t7 min up", "likewise"},
    {"tcg084svlbadnn-an30 power.t7 max down", "likewise"},
    {"tcg084svlbadnn-an30 power.t7 max up", "likewise"},
    {"tcg084svlbadnn-an30 power.t8 min down", "likewise for t8"},
    {"tcg084svlbadnn-an30 power.t8 min up", "likewise"},
};

typedef struct {
    Suite suite;
    const Panel *panel;
    cJSON *tree; /* The panel's file, with one limit moved. */
    size_t caught_count;
    Text survived;
} Hunt;

/* In the rule's own unit. */
static double step_of(const Rule *rule) {
    static const double steps[] = {[UNIT_VOLTS] = 0.001, [UNIT_PERCENT] = 0.2,  [UNIT_CLOCKS] = 1,
                                   [UNIT_LINES] = 1,     [UNIT_FRAMES] = 0.001, [UNIT_BITS] = 0.01};
    if (rule->unit == UNIT_HERTZ)
        return rule->quantity == CLOCK_FREQUENCY ? 1000 : 0.01;
    if (rule->unit != UNIT_PICOSECONDS)
        return steps[rule->unit];
    if (rule->quantity == POWER_SEQUENCE)
        return 1e6;
    return rule->quantity == H_PERIOD_TIME || rule->quantity == PWM_ON_TIME || rule->quantity == PWM_OFF_TIME
               ? 1000
               : 10;
}

static bool changes_a_status(const Outcome *outcome) {
    assert_int_not_equal(outcome->kind, OUTCOME_ERROR);
    for (size_t i = 0; i < outcome->mismatch_count; i++) {
        if (strcmp(outcome->mismatches[i].key, "failing") == 0 ||
            strcmp(outcome->mismatches[i].key, "warning") == 0)
            return true;
    }
    return false;
}

/* Only the cases whose names hold both words are run, from the last or from the first. */
static bool is_caught(const Hunt *hunt, const Panel *mutant, const char *subject, const char *limit,
                      bool from_last) {
    for (size_t i = 0; i < hunt->suite.case_count; i++) {
        const SuiteCase *vector = &hunt->suite.cases[from_last ? hunt->suite.case_count - 1 - i : i];
        if (!strstr(vector->file->path, hunt->panel->name) || !strstr(vector->name, subject) ||
            !strstr(vector->name, limit))
            continue;
        Outcome outcome;
        run_case(vector, &(RunOptions){.judging_panel = mutant}, &outcome);
        const bool caught = changes_a_status(&outcome);
        outcome_free(&outcome);
        if (caught)
            return true;
    }
    return false;
}

static void try_mutant(Hunt *hunt, const char *name, const char *subject, const char *limit, int direction) {
    char *text = cJSON_PrintUnformatted(hunt->tree);
    Error error;
    Panel *mutant = panel_parse("mutant", text, strlen(text), &error);
    cJSON_free(text);
    /* A case past a limit follows the case at it, and is the one that a wider limit lets pass. */
    const bool widens = strstr(limit, "min") || strstr(limit, "high") ? direction < 0 : direction > 0;
    if (!mutant) /* Of a limit whose min is its max, one cannot pass the other: the file is refused. */
        assert_contains(error.message, "reversed");
    if (!mutant || is_caught(hunt, mutant, subject, limit, widens))
        hunt->caught_count++;
    else
        text_printf(&hunt->survived, "%s %s %s\n", hunt->panel->name, name, direction < 0 ? "down" : "up");
    panel_free(mutant);
}

/* A formula's figure is what it takes away, as in "h.period - 10". */
static cJSON *moved(const cJSON *limit, double step) {
    if (cJSON_IsNumber(limit))
        return cJSON_CreateNumber(limit->valuedouble + step);
    const char *minus = strrchr(limit->valuestring, '-');
    double less = 0;
    const bool has_figure = minus && minus[1] == ' ' && parse_number(minus + 2, &less);
    char formula[80];
    format_into(formula, sizeof formula, "%.*s - %.9g",
                has_figure ? (int)(minus - 1 - limit->valuestring) : 40, limit->valuestring, less - step);
    return cJSON_CreateString(formula);
}

static void move_both_ways(Hunt *hunt, cJSON *holder, const char *key, double step, const char *name,
                           const char *subject, const char *limit) {
    cJSON *original = cJSON_DetachItemFromObjectCaseSensitive(holder, key);
    for (int direction = -1; direction <= 1; direction += 2) {
        cJSON_AddItemToObject(holder, key, moved(original, direction * step));
        try_mutant(hunt, name, subject, limit, direction);
        cJSON_DeleteItemFromObjectCaseSensitive(holder, key);
    }
    cJSON_AddItemToObject(holder, key, original);
}

static void mutate_rule(Hunt *hunt, const Rule *rule, cJSON *node) {
    static const char *const keys[] = {"min", "above", "max", "below"};
    for (size_t i = 0; i < COUNT_OF(keys); i++) {
        const cJSON *limit = cJSON_GetObjectItemCaseSensitive(node, keys[i]);
        /* "1 / clock.frequency" has no figure of its own. */
        if (!limit || (cJSON_IsString(limit) && limit->valuestring[0] == '1'))
            continue;
        Unit unit;
        double scale;
        assert_true(parse_unit(cJSON_GetObjectItemCaseSensitive(node, "unit")->valuestring, &unit, &scale));
        char name[80];
        char subject[80];
        format_into(name, sizeof name, "%s %s", rule->id, keys[i]);
        format_into(subject, sizeof subject, "%s ", rule->id);
        move_both_ways(hunt, node, keys[i], step_of(rule) / scale, name, subject, i < 2 ? " min" : " max");
    }
}

static void mutate_levels(Hunt *hunt, cJSON *node) {
    static const char *const keys[][2] = {{"low_max", " low"},
                                          {"high_min", " high"},
                                          {"absolute_min", "absolute min"},
                                          {"absolute_max", "absolute max"}};
    const char *pins = cJSON_GetObjectItemCaseSensitive(node, "pins")->child->valuestring;
    for (size_t i = 0; i < COUNT_OF(keys); i++) {
        cJSON *limit = cJSON_GetObjectItemCaseSensitive(node, keys[i][0]);
        char name[80];
        format_into(name, sizeof name, "%s %s", pins, keys[i][0]);
        if (cJSON_IsNumber(limit)) {
            move_both_ways(hunt, node, keys[i][0], 0.001, name, "", keys[i][1]);
            continue;
        }
        move_both_ways(hunt, limit, "of_supply", 0.001, name, "", keys[i][1]);
        if (cJSON_HasObjectItem(limit, "plus"))
            move_both_ways(hunt, limit, "plus", 0.001, name, "", keys[i][1]);
    }
}

TEST(a_vector_notices_each_moved_limit) {
    Hunt hunt = {0};
    Error error;
    assert_ok(suite_load(&hunt.suite, (const char *[]){SOURCE_ROOT "/vectors"}, 1, &error), error);
    for (size_t i = 0; i < FIRST_PANEL_COUNT; i++) {
        Panel *panel = catalogue_panel(i, &error);
        assert_ok(panel, error);
        hunt.panel = panel;
        hunt.tree = cJSON_Duplicate(panel->layers.trees[0], true);
        for (size_t rule = 0; rule < panel->rule_count; rule++)
            mutate_rule(&hunt, &panel->rules[rule],
                        cJSON_GetArrayItem(cJSON_GetObjectItemCaseSensitive(hunt.tree, "rules"), (int)rule));
        const cJSON *inputs = cJSON_GetObjectItemCaseSensitive(hunt.tree, "inputs");
        for (cJSON *input = inputs ? inputs->child : NULL; input; input = input->next)
            mutate_levels(&hunt, input);
        cJSON_Delete(hunt.tree);
        panel_free(panel);
    }
    Text expected = {0};
    for (size_t i = 0; i < COUNT_OF(survivors); i++) {
        text_printf(&expected, "%s\n", survivors[i][0]);
        print_message("no signal can show %s: %s\n", survivors[i][0], survivors[i][1]);
    }
    print_message("%zu moved limits were noticed\n", hunt.caught_count);
    assert_string_equal(text_string(&hunt.survived), text_string(&expected));
    text_free(&expected);
    text_free(&hunt.survived);
    suite_free(&hunt.suite);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(a_vector_notices_each_moved_limit)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
