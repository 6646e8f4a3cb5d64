/* Each fault of each panel breaks its rule, and exactly the others that the generator announces. */
#include "harness/stimulus/predict.h"
#include "harness/stimulus/trial.h"
#include "support/catalogue.h"

/* Every limit that cannot be broken alone, and what breaks with it. docs/vectors.md gives the reasons. */
static const char *const companions[][3] = {
    {"dm-tft700-513", "clock.stopped", "clock.frequency clock.period"},
    {"dm-tft700-513", "signal.stuck", "v.period v.refresh"},
    {"dm-tft700-513", "power.vdd-to-video:low", "supply.vdd"},
    {"dm-tft700-513", "power.video-to-vdd-off:low", "supply.vdd"},
    {"dm-tft700-513", "pwm.frequency:high", "pwm.off-time"},
    {"tcg043wqlbaann-gn00", "clock.stopped", "clock.frequency clock.period h.period-time"},
    {"tcg043wqlbaann-gn00", "signal.stuck", "v.period v.front-porch"},
    {"tcg043wqlbaann-gn00", "clock.frequency:low", "h.period-time"},
    {"tcg043wqlbaann-gn00", "h.period:low", "h.back-porch"},
    {"tcg043wqlbaann-gn00", "h.period:high", "h.period-time h.back-porch"},
    {"tcg043wqlbaann-gn00", "v.period:low", "v.back-porch"},
    {"tcg043wqlbaann-gn00", "v.period:high", "v.front-porch"},
    {"tcg043wqlbaann-gn00", "power.control-unpowered", "power.disp-off-to-video-off"},
    {"tcg057vg1cb-h50", "clock.stopped", "clock.frequency clock.period"},
    {"tcg057vg1cb-h50", "signal.stuck", "v.period"},
    {"tcg057vg1cb-h50", "sync.polarity", "h.sync-width v.sync-phase"},
    {"tcg084svlbadnn-an30", "clock.stopped", "clock.frequency clock.period"},
    {"tcg084svlbadnn-an30", "signal.stuck", "v.period v.refresh"},
    {"tcg084svlbadnn-an30", "v.period:high", "v.refresh"},
    {"tcg084svlbadnn-an30", "v.refresh:high", "h.period-time"},
    {"tcg084svlbadnn-an30", "power.vdd-to-video:low", "supply.vdd"},
    {"tcg084svlbadnn-an30", "power.video-to-vdd-off:low", "supply.vdd"},
    {"tcg104xglpapnn-an31", "clock.stopped", "clock.frequency clock.period h.period-time"},
    {"tcg104xglpapnn-an31", "signal.stuck", "v.period v.refresh"},
    {"tcg104xglpapnn-an31", "power.video-to-vdd-off:low", "supply.vdd"},
    {"tcg104xglpapnn-an31", "pwm.frequency:high", "pwm.off-time"},
};

static const char *companions_of(const Panel *panel, const char *fault) {
    for (size_t i = 0; i < COUNT_OF(companions); i++) {
        if (strcmp(companions[i][0], panel->name) == 0 && strcmp(companions[i][1], fault) == 0)
            return companions[i][2];
    }
    return "";
}

static void assert_small_step(const Rule *rule, const Findings *findings) {
    const Violation *violation = findings->violations;
    while (violation->rule != rule)
        violation++;
    const double limit = violation->too_low ? violation->min.value : violation->max.value;
    const double step = fabs(violation->measured - limit);
    if (rule->unit == UNIT_CLOCKS || rule->unit == UNIT_LINES)
        assert_true(step <= 1);
    else if (rule->unit == UNIT_PICOSECONDS)
        assert_true(step <= 5);
    else if (rule->unit == UNIT_VOLTS)
        assert_near(step, limit == 0 ? 0.101 : 0.001, 1e-6);
    else if (rule->unit != UNIT_NONE)
        assert_true(step <= limit * (rule->unit == UNIT_HERTZ ? 2e-6 : 0.01));
}

static void try_fault(const Panel *panel, const Rule *rule, const char *side) {
    char setting[80];
    format_into(setting, sizeof setting, "fault=%s%s", rule->id, side);
    StimulusRequest request = request_of(panel, setting);
    Trial trial = {0};
    Error error;
    assert_ok(trial_plan_briefly(&trial, &request, &error), error);
    trial_check(&trial);
    Text seen = {0};
    Text announced = {0};
    Text others = {0};
    trial_add_broken(&trial, &seen);
    trial_add_announced(&trial, rule, &announced);
    for (const Rule *each = panel->rules; each < panel->rules + panel->rule_count; each++) {

        if (each != rule && predict_broken(&trial.plan, each))
            text_add_item(&others, " ", each->id);
    }
    if (strcmp(text_string(&seen), text_string(&announced)) != 0 ||
        strcmp(text_string(&others), companions_of(panel, strchr(setting, '=') + 1)) != 0)
        fail_msg("%s, %s: announced '%s', seen '%s'", panel->name, setting, text_string(&announced),
                 text_string(&seen));
    assert_small_step(rule, &trial.result.findings);
    text_free(&seen);
    text_free(&announced);
    text_free(&others);
    trial_free(&trial);
}

static void assert_refused(const Panel *panel, const Rule *rule, const char *reason) {
    StimulusRequest request = request_of(panel, "");
    request.fault = rule;
    Plan plan;
    Error error;
    assert_false(plan_create(&plan, &request, &error));
    assert_contains(error.message, reason);
}

TEST(each_fault_breaks_what_is_announced) {
    for (size_t i = 0; i < FIRST_PANEL_COUNT; i++) {
        Error error;
        Panel *panel = catalogue_panel(i, &error);
        assert_ok(panel, error);
        for (const Rule *rule = panel->rules; rule < panel->rules + panel->rule_count; rule++) {
            if (rule->quantity == POWER_SEQUENCE && !rule->sequence.known) {
                assert_refused(panel, rule, "cannot be judged");
            } else if (rule->quantity == H_SYNC_WIDTH && rule->min.value == 1 && isinf(rule->max.value)) {
                assert_refused(panel, rule, "it would have to be 0 clocks");
            } else if (quantity_info(rule->quantity)->has_own_limit) {
                try_fault(panel, rule, "");
            } else {
                if (isfinite(rule->min.value))
                    try_fault(panel, rule, ":low");
                if (isfinite(rule->max.value))
                    try_fault(panel, rule, ":high");
            }
        }
        panel_free(panel);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(each_fault_breaks_what_is_announced)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
