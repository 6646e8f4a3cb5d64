#include "analysis/inspect/gauge.h"
#include "analysis/inspect/signal_log.h"
#include "support/test.h"

static Waveform waveform;

static const Step *step_at(const Track *track, double share) {
    const Step *step = track->steps;
    while (step + 1 < track->steps + track->step_count && step[1].at <= share)
        step++;
    return step;
}

static SignalLog *new_log(bool is_voltage) {
    Error error;
    SignalLog *log = allocate(1, sizeof *log, &error);
    assert_ok(log, error);
    log->is_voltage = is_voltage;
    return log;
}

TEST(a_burst_becomes_busy_and_a_lone_glitch_stays) {
    waveform_begin(&waveform, 0, 1000000, "");
    Track *track = waveform_add_track(&waveform, "a", TRACK_BIT);
    track_add(&waveform, track, -5, STEP_LEVEL, 0);
    track_add(&waveform, track, 100000, STEP_LEVEL, 1);
    track_add(&waveform, track, 100010, STEP_LEVEL, 0);
    for (uint32_t i = 0; i <= 20000; i++)
        track_add(&waveform, track, 400000 + 10 * i, STEP_LEVEL, ~i & 1);
    assert_int_equal(track->step_count, 5);
    assert_int_equal(step_at(track, 0.100005)->value, 1);
    assert_int_equal(step_at(track, 0.39)->kind, STEP_LEVEL);
    assert_int_equal(step_at(track, 0.41)->kind, STEP_BUSY);
    assert_int_equal(step_at(track, 0.59)->kind, STEP_BUSY);
    assert_int_equal(step_at(track, 0.61)->value, 1);
}

TEST(at_any_density_the_steps_reach_the_end) {
    for (int64_t gap_ps = 2000; gap_ps < 12000; gap_ps += 97) {
        waveform_begin(&waveform, 0, 1000000, "");
        Track *track = waveform_add_track(&waveform, "a", TRACK_BUS);
        for (uint32_t i = 0; i * gap_ps < 1000000; i++)
            track_add(&waveform, track, i * gap_ps, STEP_LEVEL, i);
        assert_in_range(track->step_count, 2, STEP_LIMIT - 1);
    }
}

TEST(a_long_voltage_keeps_an_early_spike_and_its_latest_samples) {
    SignalLog *log = new_log(true);
    for (int64_t i = 0; i < 300000; i++)
        log_add(log, i * 1000, i == 30000 ? 5.0F : 3.25F + 0.125F * (float)(i % 2));
    waveform_begin(&waveform, 0, 300000000, "");
    const Track *whole = log_add_track(log, &waveform);
    for (const Step *step = whole->steps; step < whole->steps + whole->step_count; step++)
        assert_near(step->highest, step == step_at(whole, 0.1) ? 5 : 3.375, 0);
    waveform_begin(&waveform, 299990000, 299999500, "");
    assert_int_equal(log_add_track(log, &waveform)->step_count, 10);
    free(log);
}

TEST(knots_space_events_evenly) {
    waveform_begin(&waveform, 0, 10, "");
    waveform.knots_ps[waveform.knot_count++] = 1000010;
    assert_near(waveform_share(&waveform, 5), 0.25, 1e-9);
    assert_near(waveform_share(&waveform, 500010), 0.75, 1e-9);
}

typedef struct {
    Box legal;
    Box measured;
} Gauge;

static void ignore_line(void *context, double x1, double y1, double x2, double y2, Ink ink) {
    (void)context, (void)x1, (void)y1, (void)x2, (void)y2, (void)ink;
}

static void note_fill(void *context, Box box, Ink ink) {
    Gauge *gauge = context;
    if (ink != INK_GRID)
        *(ink == INK_PASS_SHADE ? &gauge->legal : &gauge->measured) = box;
}

static Gauge draw_gauge(double min, double max, double value, Status status) {
    const Rule rule = {.min.value = min, .max.value = max};
    const RuleFinding finding = {&rule, status, .is_measured = true, value, value, max};
    Gauge gauge = {0};
    sketch_gauge(&(Painter){&gauge, ignore_line, note_fill, NULL}, &finding, (Box){0, 0, 100, 10});
    assert_true(gauge.measured.x >= -2 && gauge.measured.x + gauge.measured.width <= 102);
    return gauge;
}

/* -1 if the measured bar lies before the legal range, 1 after it, and 0 if they touch. */
static int side_of(double min, double max, double value, Status status) {
    const Gauge gauge = draw_gauge(min, max, value, status);
    return gauge.measured.x + gauge.measured.width < gauge.legal.x
               ? -1
               : gauge.measured.x > gauge.legal.x + gauge.legal.width;
}

TEST(a_gauge_shows_even_the_smallest_excess_outside) {
    assert_int_equal(side_of(1114, 1400, 1113, STATUS_FAIL), -1);
    assert_int_equal(side_of(1114, 1400, 1114, STATUS_PASS), 0);
    assert_int_equal(side_of(1114, 1400, 1e12, STATUS_FAIL), 1);
    assert_int_equal(side_of(480, 480, 481, STATUS_FAIL), 1);
    assert_int_equal(side_of(0, INFINITY, -1, STATUS_FAIL), -1);
    assert_int_equal(side_of(-INFINITY, 0, 0, STATUS_PASS), 0);
}

TEST(a_gauge_with_only_an_upper_limit_runs_evenly_from_zero) {
    for (int percent = -25; percent <= 100; percent += 25) {
        const Gauge gauge = draw_gauge(-INFINITY, 0.1, percent / 1000.0, STATUS_PASS);
        assert_near(gauge.measured.x + gauge.measured.width / 2,
                    gauge.legal.x + gauge.legal.width * MAX(percent, 0) / 100, 1e-6);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_burst_becomes_busy_and_a_lone_glitch_stays),
        cmocka_unit_test(at_any_density_the_steps_reach_the_end),
        cmocka_unit_test(a_long_voltage_keeps_an_early_spike_and_its_latest_samples),
        cmocka_unit_test(knots_space_events_evenly),
        cmocka_unit_test(a_gauge_shows_even_the_smallest_excess_outside),
        cmocka_unit_test(a_gauge_with_only_an_upper_limit_runs_evenly_from_zero),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
