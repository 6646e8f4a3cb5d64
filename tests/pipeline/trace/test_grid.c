#include "pipeline/trace/grid.h"
#include "support/listing.h"
#include "support/test.h"

#define EDGE_COUNT 300

static uint64_t next_random(uint64_t *seed) {
    *seed = *seed * UINT64_C(6364136223846793005) + 1442695040888963407;
    return *seed >> 33;
}

typedef struct {
    double true_ps[EDGE_COUNT];
    GridEvidence evidence;
} Capture;

static void make_capture(Capture *capture, size_t count, double rate_hz, double rounding_ps, uint64_t longest,
                         uint64_t *seed) {
    capture->evidence = (GridEvidence){.rounding_ps = rounding_ps};
    const double origin_ps = (double)(next_random(seed) % 1000000) - 500000;
    for (uint64_t i = 0, sample = 0; i < count; i++, sample += 1 + next_random(seed) % longest) {
        capture->true_ps[i] = origin_ps + (double)sample * 1e12 / rate_hz;
        grid_note_time(&capture->evidence, llround(round(capture->true_ps[i] / rounding_ps) * rounding_ps));
    }
    assert_int_equal(capture->evidence.count, count);
}

static Grid choose(const Capture *capture, double given_hz) {
    Trace trace = {0};
    const Grid grid = grid_choose(&trace, &(TraceOptions){.sample_rate_hz = given_hz}, 0, &capture->evidence);
    text_free(&trace.warnings);
    return grid;
}

/* An edge is up to a period before its sample, so an interval is off by that and by what rounding is left. */
static void assert_bound_holds(const Capture *capture, Grid grid, double rate_hz) {
    double lowest = INFINITY;
    double highest = -INFINITY;
    for (size_t i = 0; i < capture->evidence.count; i++) {
        const double off_ps = (double)grid_snap(&grid, capture->evidence.times_ps[i]) - capture->true_ps[i];
        lowest = fmin(lowest, off_ps);
        highest = fmax(highest, off_ps);
    }
    if (1e12 / rate_hz + highest - lowest > grid.resolution_ps + 0.01)
        test_abort(__FILE__, __LINE__, "at %.1f Hz, times are off by %.1f ps, but the resolution is %.1f ps",
                   rate_hz, highest - lowest, grid.resolution_ps);
}

TEST(the_resolution_is_a_true_bound_at_any_rate) {
    static Capture capture;
    uint64_t seed = 1;
    int taken_as_round = 0;
    for (int round = 0; round < 600; round++) {
        const double rate_hz = 1e6 + (double)(next_random(&seed) % 900000000);
        const double rounding_ps = pow(10, (double)(next_random(&seed) % 4));
        make_capture(&capture, EDGE_COUNT, rate_hz, rounding_ps, 2 + next_random(&seed) % 200, &seed);
        const Grid inferred = choose(&capture, 0);
        if (inferred.period_ps > 0)
            taken_as_round++;
        else
            assert_bound_holds(&capture, inferred, rate_hz);
        assert_bound_holds(&capture, choose(&capture, rate_hz), rate_hz);
    }
    assert_true(taken_as_round <= 6); /* These rates are not round, but one may be too near to tell. */
}

TEST(few_times_err_towards_a_coarser_grid) {
    static Capture capture;
    uint64_t seed = 2;
    for (int round = 0; round < 600; round++) {
        const double rate_hz = 1e6 * (double)(1 + next_random(&seed) % 200);
        make_capture(&capture, 2 + next_random(&seed) % 10, rate_hz, 1000, 50, &seed);
        assert_true(choose(&capture, 0).resolution_ps >= 1e12 / rate_hz - 1000);
    }
}

TEST(the_usual_rates_are_recovered_from_nanoseconds) {
    static const double rates_hz[] = {1e6, 3.125e6, 12e6, 16e6, 24e6, 48e6, 100e6, 200e6, 500e6};
    static Capture capture;
    uint64_t seed = 3;
    for (size_t i = 0; i < COUNT_OF(rates_hz); i++) {
        make_capture(&capture, EDGE_COUNT, rates_hz[i], 1000, 20, &seed);
        const Grid grid = choose(&capture, 0);
        assert_near(grid.rate_hz, rates_hz[i], 1e-3);
        assert_near(grid.resolution_ps, 1e12 / rates_hz[i], 1.001);
    }
}

#define AT_24_MHZ "Time [s],a\n0.000000000,0\n0.000000042,1\n0.000000083,0\n0.000000250,1\n0.000000417,1\n"

TEST(a_given_rate_snaps_the_times_or_is_doubted) {
    assert_sampled_listing(AT_24_MHZ, 24e6,
                           "within 41668: 0 a=0; 41667 a=1; 83333 a=0; 250000 a=1; 416667 end\n");
    assert_sampled_listing(AT_24_MHZ, 25e6, "within 41000: 0 a=0; 42000 a=1; ");
    assert_sampled_listing(AT_24_MHZ, 25e6, "the times do not lie on the samples of 25 MHz");
    assert_listing(AT_24_MHZ, "too few times to tell the sample rate");
}

TEST(a_given_rate_far_above_the_grid_is_doubted) {
    Text file = {0};
    text_add(&file, "time_ns,a\n");
    for (int row = 0; row < 40; row++)
        text_printf(&file, "%d,%d\n", row * row * 10, row % 2);
    assert_sampled_listing(file.data, 5e8, "all multiples of 10 ns apart, as if the rate were lower");
    text_free(&file);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_resolution_is_a_true_bound_at_any_rate),
        cmocka_unit_test(few_times_err_towards_a_coarser_grid),
        cmocka_unit_test(the_usual_rates_are_recovered_from_nanoseconds),
        cmocka_unit_test(a_given_rate_snaps_the_times_or_is_doubted),
        cmocka_unit_test(a_given_rate_far_above_the_grid_is_doubted),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
