/* Every built-in panel takes the generator's signal in each of its timing modes, and shows its picture. */
#include "harness/stimulus/trial.h"
#include "support/catalogue.h"

static void assert_shows_own_signal(const Panel *panel) {
    const StimulusRequest request = request_of(panel, "pattern=noise");
    Image picture = {0};
    Trial trial = {.expected = &picture};
    Text broken = {0};
    Error error;
    assert_ok(plan_create(&trial.plan, &request, &error) && lines_picture(&trial.plan, &picture, &error),
              error);
    trial_check(&trial);
    trial_add_broken(&trial, &broken);
    if (trial.result.verdict != VERDICT_PASS || broken.length > 0 || trial.result.hint_count > 0 ||
        trial.matching_frames != 1)
        fail_msg("%s %s: verdict %d, broken '%s', %d matching frames", panel->name,
                 panel->modes[panel->mode].name, trial.result.verdict, text_string(&broken),
                 trial.matching_frames);
    image_free(&picture);
    trial_free(&trial);
}

TEST(every_mode_of_every_panel_passes_with_its_picture) {
    for (size_t i = 0; i < catalogue_count(); i++) {
        Panel *panel = sized_panel(i);
        for (size_t mode = 0; mode < panel->mode_count; mode++) {
            select_timing_mode(panel, mode);
            assert_shows_own_signal(panel);
        }
        panel_free(panel);
    }
}

TEST(every_power_sequence_can_be_met) {
    for (size_t i = 0; i < catalogue_count(); i++) {
        Panel *panel = sized_panel(i);
        if (electrical_has(&panel->electrical, PIN_VDD)) {
            const StimulusRequest request = request_of(panel, "power link=none");
            Trial trial = {0};
            Text broken = {0};
            Error error;
            assert_ok(plan_create(&trial.plan, &request, &error), error);
            trial_check(&trial);
            trial_add_broken(&trial, &broken);
            if (broken.length > 0)
                fail_msg("%s breaks %s", panel->name, text_string(&broken));
            trial_free(&trial);
        }
        panel_free(panel);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(every_mode_of_every_panel_passes_with_its_picture),
                                       cmocka_unit_test(every_power_sequence_can_be_met)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
