/* Honest verdicts on sampled input. */
#include "support/stage.h"

#define ROUNDS 400

static uint64_t random_state = 1;

static double random_between(double low, double high) {
    random_state = random_state * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
    return low + (high - low) * (double)(random_state >> 11) / 0x1p53;
}

static int random_step(int value, double chance) {
    return random_between(0, 1) < chance ? value + (int)random_between(-3, 4) : value;
}

/* Near and across the limits, so that about half of the signals are legal. */
static void stage_at_random(const char *panel) {
    SceneMode mode = scene_mode;
    mode.h_total = random_step(mode.h_total, 0.3);
    mode.h_start = random_step(mode.h_start, 0.2);
    mode.h_active = random_step(mode.h_active, 0.1);
    mode.v_total = random_step(mode.v_total, 0.3);
    stage(panel, mode, 2);
    SceneTiming *timing = &scene->timing;
    timing->period_ps = 1e12 / random_between(7.8e6, 12.2e6);
    timing->duty = random_between(0.39, 0.61);
    timing->skew_ps = random_between(-0.02, 0.02) * timing->period_ps;
    for (size_t pin = 0; pin < 4; pin++)
        timing->delay_ps[pin] = random_between(0, 1) < 0.15
                                    ? random_between(0, timing->period_ps)
                                    : random_between(20000, timing->period_ps - 10000);
}

TEST(a_legal_signal_never_fails_and_a_broken_rule_never_passes) {
    const char *const panels[] = {"synced", "fixed", "synced", "fixed", "lvds"};
    size_t legal_count = 0;
    size_t caught_count = 0;
    for (int round = 0; round < ROUNDS; round++) {
        stage_at_random(panels[round % (int)COUNT_OF(panels)]);
        play();
        const bool legal = rig->result.findings.counts[STATUS_FAIL] == 0;
        Status truth[RULE_LIMIT] = {STATUS_PASS};
        for (size_t i = 0; i < rig->panel->rule_count; i++)
            truth[i] = rig->result.findings.rules[i].status;
        const int64_t sample_ps = (int64_t)exp(random_between(log(500), log(400000)));
        /* No rate can tell a clock above the panel's limit from its alias below it: see docs/capturing.md. */
        if (scene->timing.period_ps < 1e12 / 12e6 && 2.0 * (double)sample_ps > 0.8 * scene->timing.period_ps)
            continue;
        scene_sample(scene, sample_ps, (int64_t)random_between(0, (double)sample_ps));
        play();
        if (legal && rig->result.verdict == VERDICT_FAIL)
            test_abort(__FILE__, __LINE__, "round %d, %d ps: false alarm on %s", round, (int)sample_ps,
                       rig_rules_with(rig, STATUS_FAIL));
        for (size_t i = 0; i < rig->panel->rule_count; i++) {
            if (truth[i] == STATUS_FAIL && rig->result.findings.rules[i].status == STATUS_PASS)
                test_abort(__FILE__, __LINE__, "round %d, %d ps: false pass of %s", round, (int)sample_ps,
                           rig->panel->rules[i].id);
        }
        legal_count += legal;
        caught_count += rig->result.verdict == VERDICT_FAIL;
    }
    assert_in_range(legal_count, ROUNDS / 4, 3 * ROUNDS / 4);
    assert_in_range(caught_count, ROUNDS / 8, ROUNDS);
}

static void play_sampled(const char *panel, double hold_ps, int64_t sample_ps, const char *omitted) {
    stage(panel, scene_mode, 2);
    scene->timing.delay_ps[3] = hold_ps;
    scene_as_parallel(scene, omitted);
    scene_sample(scene, sample_ps,
                 hold_ps > 90000 ? sample_ps - 1 : 1); /* A late change shares the next edge's sample. */
    play();
}

TEST(the_rate_that_an_inconclusive_rule_advises_decides_it) {
    play_sampled("synced", 24000, 10000, "");
    assert_status(rig, "data.hold", "inconclusive");
    const char *advice = strstr(rig_rule(rig, "data.hold")->reason, "sampling at ");
    assert_ok(advice, (Error){"no advice"});
    char rate[32];
    format_into(rate, sizeof rate, "%.*s", (int)(strstr(advice, " would") - advice - 12), advice + 12);
    double rate_hz = 0;
    assert_true(parse_frequency(rate, &rate_hz));
    play_sampled("synced", 24000, (int64_t)(1e12 / rate_hz), "");
    assert_status(rig, "data.hold", "pass");
}

TEST(a_change_in_the_clocks_sample_may_be_a_legal_setup_time) {
    play_sampled("fixed", 94000, 10000, ""); /* 6 ns before the edge, where 5 are needed. */
    assert_status(rig, "data.hold", "inconclusive");
    assert_status(rig, "data.setup", "inconclusive");
    play_sampled("fixed", 0, 4000, "");
    assert_status(rig, "data.hold", "fail");
}

TEST(an_alias_is_never_a_wrong_frequency) {
    play_sampled("synced", 50000, 130000, "");
    assert_verdict(rig, "incomplete");
    assert_status(rig, "clock.frequency", "inconclusive");
    assert_false(rig_rule(rig, "clock.frequency")->is_measured);
    assert_status(rig, "h.period-time", "pass");
    assert_near(rig_rule(rig, "v.period")->measured_min, 10, 0);
}

TEST(without_a_clock_the_syncs_are_still_timed) {
    play_sampled("synced", 50000, 10000, "clk");
    assert_verdict(rig, "pass");
    assert_string_equal(rig_rules_with(rig, STATUS_PASS), "h.period-time v.period sync.polarity");
    assert_string_equal(rig_rule(rig, "h.period")->reason, "the trace has no clk");
}

TEST(without_de_the_picture_is_drawn_but_no_frame_is_whole) {
    play_sampled("synced", 50000, 5000, "de");
    assert_verdict(rig, "incomplete");
    assert_status(rig, "v.period", "pass");
    assert_string_equal(rig_rule(rig, "h.active")->reason, "the trace has no de");
    assert_true(rig->partial_count >= 2);
}

TEST(a_limit_that_follows_the_clock_is_shown_for_its_mean_period) {
    for (int64_t phase_ps = 0; phase_ps < 3000; phase_ps += 500) {
        stage("fixed", scene_mode, 1);
        scene->timing.delay_ps[0] = 96500;
        scene_as_parallel(scene, "");
        scene_sample(scene, 3000, phase_ps);
        play();
        assert_near(rig_violation(rig, "hsync.phase")->max.value, 90000, 200);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_limit_that_follows_the_clock_is_shown_for_its_mean_period),
        cmocka_unit_test(a_legal_signal_never_fails_and_a_broken_rule_never_passes),
        cmocka_unit_test(the_rate_that_an_inconclusive_rule_advises_decides_it),
        cmocka_unit_test(a_change_in_the_clocks_sample_may_be_a_legal_setup_time),
        cmocka_unit_test(an_alias_is_never_a_wrong_frequency),
        cmocka_unit_test(without_a_clock_the_syncs_are_still_timed),
        cmocka_unit_test(without_de_the_picture_is_drawn_but_no_frame_is_whole),
    };
    return cmocka_run_group_tests(tests, NULL, clear_stage);
}
