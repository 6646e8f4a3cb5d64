#include "pipeline/verdict/compare.h"
#include "support/test.h"

static Rule rule_between(double min, double max, bool exclusive) {
    return (Rule){
        .unit = UNIT_PICOSECONDS, .min = {min, FROM_ZERO, exclusive}, .max = {max, FROM_ZERO, exclusive}};
}

TEST(a_sampled_time_is_decided_only_if_all_of_its_range_is) {
    const Rule rule = rule_between(12000, 30000, false);
    static const struct {
        double time_ps;
        Comparison expected;
    } cases[] = {{10000, TOO_LOW},       {12000, UNDECIDED}, {14000, WITHIN_LIMITS},
                 {28000, WITHIN_LIMITS}, {30000, UNDECIDED}, {32000, TOO_HIGH}};
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_int_equal(compare_reading(&rule, reading_time(cases[i].time_ps, 2000)), cases[i].expected);
}

TEST(an_exact_time_at_an_exclusive_limit_breaks_it) {
    const Rule rule = rule_between(0, 100, true);
    assert_int_equal(compare_reading(&rule, reading_time(1, 0)), TOO_LOW);
    assert_int_equal(compare_reading(&rule, reading_time(2, 0)), WITHIN_LIMITS);
    assert_int_equal(compare_reading(&rule, reading_time(99, 0)), TOO_HIGH);
}

TEST(a_count_in_doubt_includes_its_ends) {
    const Rule rule = rule_between(480, 480, false);
    assert_int_equal(compare_reading(&rule, reading_count(480, 1, 0)), UNDECIDED);
    assert_int_equal(compare_reading(&rule, reading_count(479, 0, 1)), UNDECIDED);
    assert_int_equal(compare_reading(&rule, reading_count(479, 1, 0)), TOO_LOW);
}

TEST(a_relative_limit_without_its_origin_can_only_fail_low) {
    Rule rule = rule_between(2, -10, false);
    rule.max.origin = FROM_LINE_PERIOD;
    assert_int_equal(compare_reading(&rule, reading_count(1, 0, 0)), TOO_LOW);
    assert_int_equal(compare_reading(&rule, reading_count(5000, 0, 0)), NOT_COMPARED);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_sampled_time_is_decided_only_if_all_of_its_range_is),
        cmocka_unit_test(an_exact_time_at_an_exclusive_limit_breaks_it),
        cmocka_unit_test(a_count_in_doubt_includes_its_ends),
        cmocka_unit_test(a_relative_limit_without_its_origin_can_only_fail_low),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
