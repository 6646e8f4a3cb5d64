#include "pipeline/verdict/figure.h"
#include "support/test.h"

#define MS 1e9

static const Rule inclusive = {.unit = UNIT_PICOSECONDS, .min.value = 1 * MS, .max.value = 50 * MS};
static const Rule exclusive = {
    .unit = UNIT_PICOSECONDS, .min.value = -INFINITY, .max = {50 * MS, .exclusive = true}};

#define assert_figure(label, expected) assert_string_equal((label).text, expected)

static Label of_range(double low, double high, Status status) {
    return figure_of_finding(
        &(RuleFinding){&inclusive, status, .is_measured = true, low, high, inclusive.max.value});
}

TEST(a_miss_in_the_dropped_digits_is_spelled_out) {
    assert_figure(figure_of_value(&inclusive, 50 * MS + 3, STATUS_FAIL), "50 ms + 3 ps");
    assert_figure(figure_of_value(&inclusive, 1 * MS - 3, STATUS_WAIVED), "1 ms - 3 ps");
    assert_figure(figure_of_value(&inclusive, 50.0001 * MS, STATUS_FAIL), "50.0001 ms");
}

TEST(a_figure_never_contradicts_its_status) {
    assert_figure(figure_of_value(&inclusive, 50 * MS + 1, STATUS_PASS), "50 ms");
    assert_figure(figure_of_value(&inclusive, 50 * MS + 3, STATUS_INCONCLUSIVE), "50 ms");
    assert_figure(figure_of_value(&exclusive, 50 * MS - 1, STATUS_FAIL), "50 ms");
    assert_figure(figure_of_value(&exclusive, 50 * MS - 3, STATUS_PASS), "50 ms - 3 ps");
}

TEST(each_end_of_a_range_has_its_own_difference) {
    assert_figure(of_range(2 * MS, 60 * MS, STATUS_FAIL), "2..60 ms");
    assert_figure(of_range(1 * MS - 3, 1 * MS - 3, STATUS_FAIL), "1 ms - 3 ps");
    assert_figure(of_range(50 * MS, 50 * MS + 3, STATUS_FAIL), "50 ms to 50 ms + 3 ps");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_miss_in_the_dropped_digits_is_spelled_out),
        cmocka_unit_test(a_figure_never_contradicts_its_status),
        cmocka_unit_test(each_end_of_a_range_has_its_own_difference),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
