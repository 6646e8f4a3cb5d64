#include "panel/catalogue.h"
#include "support/test.h"

/* Loads a built-in panel's file with one piece of text replaced, and expects this error. */
static void assert_mistake(const char *name, const char *original, const char *replacement,
                           const char *expected) {
    const char *file = catalogue_file(name);
    const char *place = strstr(file, original);
    assert_ok(place, (Error){"the text to replace is not in the file"});
    Text text = {0};
    text_printf(&text, "%.*s%s%s", (int)(place - file), file, replacement, place + strlen(original));
    Error error = {""};
    assert_null(panel_parse("mine.json", text.data, text.length, &error));
    assert_contains(error.message, expected);
    text_free(&text);
}

#define WQVGA "tcg043wqlbaann-gn00"
#define XGA "tcg104xglpapnn-an31"

TEST(every_built_in_panel_is_named_as_its_file) {
    Error error;

    for (size_t i = 0; i < catalogue_count(); i++) {
        Panel *panel = catalogue_panel(i, &error);
        assert_ok(panel, error);
        assert_string_equal(panel->name, catalogue_name(i));
        panel_free(panel);
    }
}

TEST(a_supply_is_valid_at_every_legal_level) {
    for (size_t i = 0; i < catalogue_count(); i++) {
        Error error;
        Panel *panel = catalogue_panel(i, &error);
        assert_ok(panel, error);
        for (SlowPin pin = PIN_VDD; pin < SUPPLY_COUNT; pin++) {
            const Rule *rule = panel_rule_on(panel, supply_quantity(pin, SUPPLY_IN_USE));
            const Supply *supply = &panel->electrical.supplies[pin];
            const double least = !rule ? NAN : supply->sign > 0 ? rule->min.value : -rule->max.value;
            if (rule && isfinite(least) && supply->valid_volts > least)
                fail_msg("%s: %s", panel->name, rule->id);
        }
        panel_free(panel);
    }
}

TEST(a_name_an_alias_or_a_unique_prefix_finds_a_panel) {
    Error error;
    const char *const names[] = {"dm-tft700-513", "DM", "TCG070wv"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        Panel *panel = panel_open(names[i], &error);
        assert_ok(panel, error);
        assert_string_equal(panel->name, "dm-tft700-513");
        panel_free(panel);
    }
    assert_null(panel_open("tcg0", &error));
    assert_contains(error.message,
                    "dm-tft700-513, tcg043wqlbaann-gn00, tcg057vg1cb-h50, tcg084svlbadnn-an30");
    assert_null(panel_open("", &error));
    assert_contains(error.message, "unknown panel");
}

TEST(limits_are_held_in_base_units) {
    Error error;
    Panel *panel = panel_open("dm-tft700", &error);
    assert_ok(panel, error);
    assert_true(panel_rule(panel, "clock.frequency")->max.value == 36520000);
    assert_near(panel_rule(panel, "clock.period")->min.value, 27382.256, 1e-3);
    assert_true(panel_rule(panel, "level.lvds-swing")->min.value == 0.25);
    assert_true(panel_rule(panel, "signal.stuck")->max.value == 1088 * 550);
    panel_free(panel);
}

TEST(straps_select_the_mapping_and_the_scan) {
    Error error;
    Panel *panel = panel_open("dm-tft700", &error);
    assert_ok(panel, error);
    StrapSetting setting =
        straps_resolve(&panel->straps, &(StrapLevels){{STRAP_OPEN, STRAP_HIGH, STRAP_OPEN}});
    assert_string_equal(setting.mapping->name, "jeida-24");
    assert_string_equal(scan_name(&setting), "rotate-180");
    setting = straps_resolve(&panel->straps, &(StrapLevels){{STRAP_HIGH, STRAP_HIGH, STRAP_HIGH}});
    assert_string_equal(setting.mapping->name, "vesa-24");
    assert_true(setting.undefined == 3 && setting.mirror_x);
    panel_free(panel);
}

TEST(a_mistake_is_reported_with_its_key) {
    assert_mistake(WQVGA, "\"format\": 1", "\"format\": 3", "mine.json: format: version 3 is newer");
    assert_mistake(WQVGA, "\"format\": 1,", "", "format: missing");
    assert_mistake(WQVGA, "\"width\"", "\"Width\"", "Width: unknown key");
    assert_mistake(WQVGA, "\"width\": 480", "\"width\": 4097",
                   "width: 4097 is not a whole number from 1 to 4096");
    assert_mistake(WQVGA, "\"width\": 480", "\"width\": 480, \"width\": 481",
                   "width: this key is given twice");
    assert_mistake(WQVGA, "\"rising\"", "\"up\"", "link.sampling_edge: expected one of rising, falling");
    assert_mistake(WQVGA, "\"min\": 5,", "\"min\": \"5\",", "rules[0].min: expected a number");
    assert_mistake(WQVGA, "\"min\": 5,", "\"min\": 13,",
                   "rules[0].min: the limits of clock.frequency are reversed");
    assert_mistake(WQVGA, "\"MHz\"", "\"ns\"", "rules[0].unit: 'ns' is not a unit for clock.frequency");
    assert_mistake(WQVGA, "\"datasheet\"", "\"guess\"", "rules[0].basis: expected one of datasheet");
    assert_mistake(WQVGA, "data.hold", "data.setup", "id: there is already a rule data.setup");
    assert_mistake(WQVGA, "clock.duty", "clock.dutty", "rules[2].id: vpanel measures nothing called");
    assert_mistake(WQVGA, "\"height\": 272,", "\"height\": 272", "mine.json:8:3: not valid JSON");
}

TEST(a_rule_that_could_never_be_measured_is_refused) {
    assert_mistake(XGA, "\"h.period\"", "\"h.front-porch\"",
                   "cannot be measured on a panel with this link and placement");
    assert_mistake(WQVGA, "\"min\": 12, \"unit\"", "\"unit\"", "data.setup has no limit");
}

TEST(mistakes_in_mappings_and_straps_are_refused) {
    assert_mistake(XGA, "G0 R5 R4", "G0 R5 R5", "mappings.jeida-18[0]: R5 is placed twice");
    assert_mistake(XGA, "G0 R5 R4", "G0 R5 -", "no lane carries R4");
    assert_mistake(XGA, "G0 R5 R4", "G0 R5", "a lane names seven bits");
    assert_mistake(XGA, "DE VS HS", "HS VS DE", "must carry DE, HS and VS in the same bits");
    assert_mistake(XGA, "\"vesa-24\"", "\"vesa-25\"", "strap_tables[0][1].mapping: expected one of vesa-24");
    assert_mistake(XGA, "\"MODE\": \"high\"", "\"MODE\": \"open\"",
                   "strap_tables[0]: no row is for the default levels");
}

TEST(mistakes_in_sequences_are_refused) {
    assert_mistake(XGA, "\"vdd-starts\"", "\"vdd-wakes\"", "or write one of vdd-off, vdd-starts");
    assert_mistake(XGA, "\"vdd-starts\"", "\"disp-on\"",
                   "disp-on is no event of this panel; declare its pin");
    assert_mistake(XGA, "\"vdd-starts\"", "\"vdd-valid\"", ".to: the same event");
    assert_mistake(XGA, "\"min\": 0.1,", "\"min\": 21,", ".min: the limits of power.vdd-rise are reversed");
    assert_mistake(XGA, "\"from\": null", "\"from\": \"vin-valid\"", ".to: expected a string");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_built_in_panel_is_named_as_its_file),
        cmocka_unit_test(a_name_an_alias_or_a_unique_prefix_finds_a_panel),
        cmocka_unit_test(a_supply_is_valid_at_every_legal_level),
        cmocka_unit_test(limits_are_held_in_base_units),
        cmocka_unit_test(straps_select_the_mapping_and_the_scan),
        cmocka_unit_test(a_mistake_is_reported_with_its_key),
        cmocka_unit_test(a_rule_that_could_never_be_measured_is_refused),
        cmocka_unit_test(mistakes_in_mappings_and_straps_are_refused),
        cmocka_unit_test(mistakes_in_sequences_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
