/* Each limit of each datasheet part is broken by its fault, with exactly the others that the generator
 * announces. */
#include "harness/stimulus/predict.h"
#include "harness/stimulus/trial.h"
#include "support/catalogue.h"

#include <stdio.h>

typedef struct {
    size_t tried_count;
    Text surprises;
} Tally;

/* Why the generator may refuse: no signal can be so. */
static bool is_impossible(const Error *error) {
    return strstr(error->message, "it would have to be") ||
           strstr(error->message, "with the syncs alone no signal shows");
}

static void try_fault(Tally *tally, const Panel *panel, const Rule *rule, FaultSide side) {
    StimulusRequest request = request_of(panel, "");
    request.fault = rule;
    request.fault_side = side;
    Trial trial = {0};
    Error error;
    Text seen = {0};
    Text announced = {0};
    const bool is_planned = trial_plan_briefly(&trial, &request, &error);
    if (is_planned) {
        trial_check(&trial);
        trial_add_broken(&trial, &seen);
        trial_add_announced(&trial, rule, &announced);
        tally->tried_count++;
    }
    if (is_planned ? strcmp(text_string(&seen), text_string(&announced)) != 0 : !is_impossible(&error))
        text_printf(&tally->surprises, "%s %s, %s side %d: announced '%s', seen '%s'\n", panel->name,
                    panel->modes[panel->mode].name, rule->id, side,
                    is_planned ? text_string(&announced) : error.message, text_string(&seen));
    text_free(&seen);
    text_free(&announced);
    trial_free(&trial);
}

/* A rule that several modes share is tried in the first that can show it. */
static bool was_tried(const Panel *panel, const Rule *rule) {
    const WrittenRule *written = panel->written;
    while (written->rule.id != rule->id)
        written++;
    unsigned earlier = written->modes & low_bits((unsigned)panel->mode);
    for (size_t mode = 0; mode < panel->mode; mode++) {
        if (panel->modes[mode].placement.ignores_de && (quantity_info(rule->quantity)->needs & NEEDS_DE))
            earlier &= ~(1u << mode);
    }
    return earlier != 0;
}

static void try_mode(Tally *tally, const Panel *panel) {
    for (const Rule *rule = panel->rules; rule < panel->rules + panel->rule_count; rule++) {
        if (rule->quantity == NOT_JUDGED || was_tried(panel, rule))
            continue;
        if (quantity_info(rule->quantity)->has_own_limit) {
            try_fault(tally, panel, rule, SIDE_EITHER);
            continue;
        }
        if (isfinite(rule->min.value))
            try_fault(tally, panel, rule, SIDE_LOW);
        if (isfinite(rule->max.value))
            try_fault(tally, panel, rule, SIDE_HIGH);
    }
}

TEST(each_fault_breaks_what_is_announced) {
    Tally tally = {0};
    for (size_t i = FIRST_PANEL_COUNT; i < catalogue_count(); i++) {
        Panel *panel = sized_panel(i);
        for (size_t mode = 0; panel->origin == ORIGIN_DATASHEET && mode < panel->mode_count; mode++) {
            select_timing_mode(panel, mode);
            try_mode(&tally, panel);
        }
        panel_free(panel);
    }
    print_message("%zu faults were tried\n", tally.tried_count);
    fputs(text_string(&tally.surprises), stderr);
    assert_int_equal(tally.surprises.length, 0);
    assert_true(tally.tried_count > 1000);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(each_fault_breaks_what_is_announced)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
