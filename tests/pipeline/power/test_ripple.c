#include "base/units.h"
#include "pipeline/power/ripple.h"
#include "support/test.h"

#define SAMPLES 3000
#define STEP_PS (RIPPLE_WINDOW_PS / RIPPLE_STEPS)

static Ripple ripple;

/* A value is in the window if it still held in one of the window's steps. */
static double ripple_by_search(const int64_t *times_ps, const double *volts, size_t last) {
    size_t first = last;
    while (first > 0 && times_ps[first] / STEP_PS > times_ps[last] / STEP_PS - RIPPLE_STEPS)
        first--;
    double rise = 0;
    double fall = 0;
    double lowest = volts[first];
    double highest = volts[first];
    for (size_t i = first; i <= last; i++) {
        lowest = fmin(lowest, volts[i]);
        highest = fmax(highest, volts[i]);
        rise = fmax(rise, volts[i] - lowest);
        fall = fmax(fall, highest - volts[i]);
    }
    return fmin(rise, fall);
}

TEST(the_sliding_window_agrees_with_a_search) {
    static int64_t times_ps[SAMPLES];
    static double volts[SAMPLES];
    uint32_t random = 1;
    ripple_reset(&ripple);
    for (size_t i = 0; i < SAMPLES; i++) {
        random = random * 1664525 + 1013904223;
        const int64_t spacing_ps = i < 1500 ? STEP_PS * 2 : i < 2500 ? STEP_PS * 200 : STEP_PS * 1500;
        times_ps[i] = (i > 0 ? times_ps[i - 1] : 0) + (int64_t)(random >> 8) % 1000 * spacing_ps / 1000;
        volts[i] = (i > 0 ? volts[i - 1] : 3.3) + (double)(random >> 20) / 4096 * 0.02 - 0.01;
        assert_near(ripple_take(&ripple, times_ps[i], volts[i]), ripple_by_search(times_ps, volts, i), 1e-12);
    }
}

TEST(a_ramp_is_not_ripple) {
    ripple_reset(&ripple);
    for (int i = 0; i < 5000; i++)
        assert_near(ripple_take(&ripple, (i - 2500) * STEP_PS / 2, i * 0.001), 0, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_sliding_window_agrees_with_a_search),
        cmocka_unit_test(a_ramp_is_not_ripple),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
