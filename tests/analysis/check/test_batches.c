/* The result must not depend on where the input is cut. */
#include "output/report/json.h"
#include "support/stage.h"

static void spoil(void) {
    scene->words[scene_cycle(scene, 0, 1, 7)] &= ~AT_DE;
    scene->words[scene_cycle(scene, -1, 3, 0)] &= ~AT_DE;
    scene->unknown[scene_cycle(scene, 1, 2, 2)] = 0x10;
    scene->pause_ps[scene_cycle(scene, 1, 0, 3)] = 40000;
    scene->pause_ps[scene_cycle(scene, 2, 1, 1)] = 2e9;
    scene->timing.delay_ps[3] = 8000;
    scene->timing.skew_ps = 4000;
    scene_remove_cycles(scene, scene_cycle(scene, 4, 1, 9), 3);
    for (size_t cycle = scene_cycle(scene, 3, 0, -5); cycle < scene->cycle_count; cycle++)
        scene->words[cycle] &= ~AT_DE;
}

static Text describe_run(void) {
    Text text = {0};
    play();
    report_json(&text, &rig->result);
    for (size_t i = 0; i < sizeof rig->pictures; i++)
        text_printf(&text, "%02x", ((const uint8_t *)rig->pictures)[i]);
    return text;
}

static void assert_same_in_any_batches(void) {
    static const size_t sizes[] = {1, 2, 3, 7, 64, 1001};
    Text whole = describe_run();
    assert_true(rig->result.findings.violation_count > 0);
    for (size_t i = 0; i < COUNT_OF(sizes); i++) {
        rig->batch_size = sizes[i];
        Text cut = describe_run();
        assert_string_equal(text_string(&cut), text_string(&whole));
        text_free(&cut);
    }
    rig->batch_size = 0;
    text_free(&whole);
}

TEST(simulations_and_captures_give_one_result_in_any_batches) {
    const char *const panels[] = {"synced", "fixed", "lvds"};
    for (size_t i = 0; i < COUNT_OF(panels); i++) {
        stage(panels[i], scene_mode, 6);
        spoil();
        assert_same_in_any_batches();
        for (size_t change = 0; change < scene->change_count; change++)
            scene->changes[change].unknown = 0;
        scene_sample(scene, i < 2 ? 7000 : 1100, 137);
        assert_same_in_any_batches();
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(simulations_and_captures_give_one_result_in_any_batches),
    };
    return cmocka_run_group_tests(tests, NULL, clear_stage);
}
