#include "support/test.h"

#include "analysis/mode/clock_unit.h"
#include "panel/catalogue.h"
#include "support/catalogue.h"
#include "support/rig.h"

static int random_between(uint32_t *seed, int low, int high) {
    *seed = *seed * 1664525 + 1013904223;
    return low + (int)(*seed >> 8) % (high - low + 1);
}

static Axis random_axis(uint32_t *seed, unsigned active, int most) {
    const int front_porch = random_between(seed, 0, most);
    const int sync = random_between(seed, 1, most);
    return (Axis){(int)active, front_porch, sync, random_between(seed, 0, most)};
}

static bool is_legal(const Panel *panel, const Mode *mode) {
    return mode_broken_rules(panel, mode, NULL) == 0 && mode_starts_frames(panel, mode);
}

TEST(the_corners_of_every_panel_are_legal_and_in_order) {
    for (size_t i = 0; i < FIRST_PANEL_COUNT; i++) {
        Error error;
        Mode modes[3];
        Panel *panel = catalogue_panel(i, &error);
        assert_ok(panel && mode_smallest(panel, &modes[0], &error) &&
                      mode_typical(panel, &modes[1], &error) && mode_largest(panel, &modes[2], &error),
                  error);
        for (size_t corner = 0; corner < COUNT_OF(modes); corner++)
            assert_true(is_legal(panel, &modes[corner]));
        assert_near(modes[1].clock_hz, panel_rule_on(panel, CLOCK_FREQUENCY)->typical, 0);
        assert_near(axis_total(&modes[1].h), panel_rule_on(panel, H_PERIOD)->typical, 0);
        assert_near(axis_total(&modes[1].v), panel_rule_on(panel, V_PERIOD)->typical, 0);
        assert_near(axis_total(&modes[0].h), panel_rule_on(panel, H_PERIOD)->min.value, 0);
        assert_true(axis_total(&modes[2].h) > axis_total(&modes[1].h));
        panel_free(panel);
    }
}

TEST(the_nearest_mode_is_legal_and_its_own_nearest) {
    uint32_t seed = 1;
    for (size_t i = 0; i < catalogue_count(); i++) {
        Error error;
        Panel *panel = sized_panel(i);
        for (int round = 0; round < (i < FIRST_PANEL_COUNT ? 60 : 1); round++) {
            Mode wanted = {random_between(&seed, 4000, 80000) * 1e3,
                           .h = random_axis(&seed, panel->width, 150)};
            wanted.v = random_axis(&seed, panel->height, 40);
            Mode nearest;
            Mode again;
            assert_ok(mode_nearest(panel, &wanted, &nearest, &error) &&
                          mode_nearest(panel, &nearest, &again, &error),
                      error);
            assert_true(is_legal(panel, &nearest));
            assert_memory_equal(&again, &nearest, sizeof nearest);
        }
        panel_free(panel);
    }
}

/* Moves the clock as far as the mode stays legal. */
static void push_clock_to_limit(const Panel *panel, Mode *mode, double direction) {
    for (int power = 26; power > -8; power--) {
        const Mode pushed = {mode->clock_hz + ldexp(direction, power), mode->h, mode->v};
        if (pushed.clock_hz > 0 && is_legal(panel, &pushed))
            *mode = pushed;
    }
}

TEST(a_mode_on_its_limit_is_legal_as_every_style_rounds_it) {
    uint32_t seed = 3;
    for (size_t i = 0; i < catalogue_count(); i++) {
        Error error;
        Mode mode;
        Panel *panel = sized_panel(i);
        assert_ok(mode_typical(panel, &mode, &error), error);
        for (int round = 0; round < (i < FIRST_PANEL_COUNT ? 40 : 2); round++) {
            mode.h = random_axis(&seed, panel->width, 150);
            assert_ok(mode_nearest(panel, &mode, &mode, &error), error);
            push_clock_to_limit(panel, &mode, round % 2 ? 1 : -1);
            for (ClockUnit unit = IN_HZ; unit <= IN_KHZ; unit++) {
                Mode printed = mode;
                assert_ok(mode_round_clock(panel, unit, panel->link.pixels_per_clock, &printed, &error),
                          error);
                assert_true(is_legal(panel, &printed));
                assert_near(fmod(printed.clock_hz * panel->link.pixels_per_clock, unit == IN_KHZ ? 1000 : 1),
                            0, 0);
                assert_near(printed.clock_hz, mode.clock_hz, 1000);
            }
        }
        panel_free(panel);
    }
}

static int change_between(const Axis *first, const Axis *second) {
    return abs(first->front_porch - second->front_porch) + abs(first->sync - second->sync) +
           abs(first->back_porch - second->back_porch);
}

TEST(no_legal_line_is_nearer) {
    Error error;
    Mode typical;
    uint32_t seed = 2;
    Panel *panel = small_panel("synced");
    assert_ok(mode_typical(panel, &typical, &error), error);
    for (int round = 0; round < 20; round++) {
        const Mode wanted = {typical.clock_hz, random_axis(&seed, panel->width, 12), typical.v};
        Mode nearest;
        assert_ok(mode_nearest(panel, &wanted, &nearest, &error), error);
        int least = INT32_MAX;
        for (int code = 0; code < 16 * 16 * 16; code++) {
            const Mode other = {typical.clock_hz,
                                {typical.h.active, 1 + code % 16, 1 + code / 16 % 16, code / 256},
                                typical.v};
            if ((other.h.back_porch > 0 || wanted.h.back_porch == 0) && is_legal(panel, &other))
                least = MIN(least, change_between(&wanted.h, &other.h));
        }
        assert_near(nearest.clock_hz, wanted.clock_hz, 0);
        assert_true(least < INT32_MAX && change_between(&wanted.h, &nearest.h) <= least);
    }
    panel_free(panel);
}

static Panel *panel_with(const char *rules) {
    char file[1024];
    Error error;
    const size_t length = format_into(
        file, sizeof file,
        "{\"format\": 1, \"name\": \"p\", \"width\": 100, \"height\": 50, \"base_colour\": \"black\", \"placement\": {\"type\": \"de-only\"}, \"link\": {\"type\": \"lvds\", \"mapping\": \"vesa-24\"}, \"rules\": [%s]}",
        rules);
    Panel *panel = panel_parse("test", file, length, &error);
    assert_ok(panel, error);
    return panel;
}

TEST(a_panel_with_no_timing_rule_has_a_mode_at_60_hz) {
    Error error;
    Mode mode;
    Panel *panel = panel_with("{\"id\": \"signal.stuck\", \"basis\": \"assumed\"}");
    assert_ok(mode_typical(panel, &mode, &error), error);
    assert_true(is_legal(panel, &mode));
    assert_near(mode_refresh_hz(&mode), 60, 0.2);
    panel_free(panel);
}

TEST(rules_that_contradict_each_other_are_an_error) {
    Error error;
    Mode mode;
    Panel *panel =
        panel_with("{\"id\": \"clock.frequency\", \"max\": 1, \"unit\": \"MHz\", \"basis\": \"assumed\"},"
                   "{\"id\": \"h.period-time\", \"max\": 50, \"unit\": \"us\", \"basis\": \"assumed\"}");
    assert_false(mode_typical(panel, &mode, &error));
    assert_contains(error.message, "no mode meets all");
    panel_free(panel);
}

TEST(a_style_that_cannot_hold_the_one_legal_clock_is_an_error) {
    Error error;
    Mode mode;
    Panel *panel = panel_with(
        "{\"id\": \"clock.frequency\", \"min\": 1.0002, \"max\": 1.0004, \"unit\": \"MHz\", \"basis\": \"assumed\"}");
    assert_ok(mode_typical(panel, &mode, &error) && mode_round_clock(panel, IN_MHZ, 1, &mode, &error), error);
    assert_false(mode_round_clock(panel, IN_KHZ, 1, &mode, &error));
    assert_contains(error.message, "in whole kHz");
    panel_free(panel);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_corners_of_every_panel_are_legal_and_in_order),
        cmocka_unit_test(the_nearest_mode_is_legal_and_its_own_nearest),
        cmocka_unit_test(a_mode_on_its_limit_is_legal_as_every_style_rounds_it),
        cmocka_unit_test(a_style_that_cannot_hold_the_one_legal_clock_is_an_error),
        cmocka_unit_test(no_legal_line_is_nearer),
        cmocka_unit_test(a_panel_with_no_timing_rule_has_a_mode_at_60_hz),
        cmocka_unit_test(rules_that_contradict_each_other_are_an_error),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
