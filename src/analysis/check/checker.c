#include "analysis/check/checker.h"

#include "analysis/check/coverage.h"
#include "analysis/check/reselection.h"
#include "analysis/check/sufficiency.h"
#include "analysis/diagnose/diagnose.h"
#include "pipeline/raster/unclocked.h"
#include "pipeline/wiring/router.h"

#include <stdlib.h>

struct Checker {
    const char *trace_name;
    double clock_hz;  /* Above 0 where it stands in for the trace's times. */
    bool has_seconds; /* Otherwise it is the panel's typical clock, and only labels places. */
    Text warnings;
    char clock_fault[SENTENCE_SIZE]; /* Why a recovered clock cannot be trusted, or "". */

    Wiring *wiring;
    Router *router;
    Receiver *receiver;
    Raster *raster;
    Unclocked unclocked;
    Power *power;
    Judge *judge;
    Expectation expectation;
    Sample sample;
    Reselection reselection;
    const char *why_reselected; /* From then on the video is not judged. */
    RasterListener listener;

    bool straight_rows;
    int64_t row_count;
    bool started;
    bool finished;
    int64_t start_time;
    int64_t end_time;
};

static void judge_sync_pause(Checker *checker) {
    SyncPause *pause = &checker->unclocked.pause;
    const MeasurementSink *sink = judge_sink(checker->judge);
    if (pause->count > 0 && !power_was_switched_off(checker->power, pause->from_ps, pause->to_ps)) {
        for (size_t i = 0; i < pause->count; i++)
            sink->measure(sink->context, &pause->measurements[i]);
    }
    pause->count = 0;
}

/* A clock stop asks what the power did meanwhile, and the power asks how long a frame is. A batch of syncs
 * alone holds whole frames, so there the video goes first. */
static void take_pins(void *context, const PinBatch *batch) {
    Checker *checker = context;
    const ClockState clock = receiver_clock_state(checker->receiver);
    const bool video_first = clock == CLOCK_ABSENT || clock == CLOCK_ALIASED;
    if (video_first)
        receiver_take_pins(checker->receiver, batch);
    power_take(checker->power, batch);
    if (!video_first)
        receiver_take_pins(checker->receiver, batch);
    judge_sync_pause(checker);
}

static void follow_selection(Checker *checker, const CycleBatch *batch) {
    const char *why = reselection_by_straps(&checker->reselection, batch);
    if (why && (isnan(judge_usual(checker->judge, H_PERIOD)) ||
                power_was_switched_off(checker->power, cycle_time_ps(batch, 0), cycle_time_ps(batch, 0))))
        why = NULL;
    checker->why_reselected = why ? why : reselection_by_pins(&checker->reselection, batch);
    if (checker->why_reselected)
        rule_out_video(checker->judge, checker->wiring->panel, checker->why_reselected);
}

static void take_cycles(void *context, const CycleBatch *batch) {
    Checker *checker = context;
    CycleBatch after_stop;
    if (batch->break_before == BREAK_CLOCK_STOP) {
        after_stop = *batch;
        after_stop.stop.switched_off = power_was_switched_off(checker->power, batch->stop.from_ps,
                                                              batch->stop.from_ps + batch->stop.length_ps);
        batch = &after_stop;
    }
    if (batch->count > 0 && !checker->why_reselected)
        follow_selection(checker, batch);
    if (batch->count > 0)
        sample_take(&checker->sample, batch);
    raster_take(checker->raster, batch);
}

static void ignore_measurement(UNUSED void *context, UNUSED const Measurement *measurement) {}

static void ignore_event(UNUSED void *context, UNUSED VideoEvent event) {}

/* With a recovered clock the raster measures the syncs, and only their pauses are left to their own edges. */
static const MeasurementSink deaf_sink = {.measure = ignore_measurement, .event = ignore_event};

static void take_unclocked(void *context, const PinBatch *batch) {
    unclocked_take(context, batch);
}

static void take_frame(void *context, const Frame *frame) {
    Checker *checker = context;
    if (checker->expectation.expected && frame->whole)
        expectation_check(&checker->expectation, frame, judge_sink(checker->judge));
    if (checker->listener.frame)
        checker->listener.frame(checker->listener.context, frame);
}

static void take_run(void *context, const Run *run, int32_t column) {
    const Checker *checker = context;
    checker->listener.run(checker->listener.context, run, column);
}

static double measured_frame_ps(void *context) {
    return PS_PER_SECOND / judge_usual(context, V_REFRESH);
}

static bool choose_clock(Checker *checker, const CheckOptions *options, Error *error) {
    const SignalTable *table = checker->wiring->table;
    const Rule *frequency = panel_rule_on(options->panel, CLOCK_FREQUENCY);
    const bool needs_clock = table->time_base >= TIME_ROWS;
    checker->clock_hz = needs_clock ? options->clock_hz : 0;
    checker->has_seconds = !needs_clock || options->clock_hz > 0;
    if (!needs_clock && options->clock_hz > 0 && !receiver_can_recover(checker->wiring))
        text_printf(&checker->warnings, "--clock is ignored: the trace has %s\n",
                    wiring_has(checker->wiring, ROLE_CLK) ? "its own times" : "no HSYNC pin to lock it to");
    if (options->clock_hz > RECOVERED_CLOCK_LIMIT_HZ && receiver_can_recover(checker->wiring))
        return FAIL(error, "%s: a clock of %s is past the limit of 1 GHz for one that is locked to HSYNC",
                    checker->trace_name, label_value(options->clock_hz, UNIT_HERTZ).text);
    if (!checker->has_seconds && !table->unit_is_default)
        return FAIL(error, "%s: the trace has no time base; give the pixel clock, as in --clock 25MHz",
                    checker->trace_name);
    if (!checker->has_seconds) {
        checker->clock_hz = frequency && frequency->typical > 0 ? frequency->typical : 1e6;
        text_printf(
            &checker->warnings,
            "the time unit is 1 s, as for a design with no `timescale: add one or give --clock. No time is judged, and places assume %s\n",
            label_value(checker->clock_hz, UNIT_HERTZ).text);
    }
    return text_ok(&checker->warnings, error);
}

static bool create_stages(Checker *checker, const CheckOptions *options, Error *error) {
    const Wiring *wiring = checker->wiring;
    Policy policy = options->policy;
    if (options->expected)
        policy.required[panel_rule_on(options->panel, PICTURE_EXPECTED) - options->panel->rules] = true;
    checker->judge = judge_create(options->panel, &policy, options->judge_listener, error);
    checker->router = router_create(wiring, (PinSink){checker, take_pins}, error);
    if (!checker->judge || !checker->router || !sample_init(&checker->sample, options->panel, error))
        return false;
    const MeasurementSink *sink = judge_sink(checker->judge);
    size_t input_count;
    const AnalogInput *inputs = router_analog_inputs(checker->router, &input_count);
    const bool recovers = options->clock_hz > 0 && receiver_can_recover(wiring);
    unclocked_init(&checker->unclocked, wiring, recovers ? &deaf_sink : sink);
    reselection_init(&checker->reselection, wiring, options->mode_is_given);
    checker->listener = options->raster_listener;
    if (options->expected &&
        !expectation_init(&checker->expectation, wiring, options->expected, options->tolerance, error))
        return false;
    const RasterListener listener = {checker,
                                     options->expected || checker->listener.frame ? take_frame : NULL,
                                     checker->listener.run ? take_run : NULL};
    checker->raster = raster_create(wiring, sink, listener, error);
    checker->power = power_create(wiring, inputs, input_count, checker->clock_hz, sink,
                                  (FrameClock){checker->judge, measured_frame_ps}, error);
    checker->receiver = receiver_create(wiring, recovers ? options->clock_hz : checker->clock_hz,
                                        (CycleSink){checker, take_cycles},
                                        (PinSink){&checker->unclocked, take_unclocked}, error);
    checker->straight_rows = router_is_straight(checker->router);
    return checker->raster && checker->power && checker->receiver;
}

Checker *checker_create(const CheckOptions *options, SignalTable *table, const char *trace_name,
                        Error *error) {
    Checker *checker = allocate(1, sizeof *checker, error);
    if (!checker)
        return NULL;
    checker->trace_name = trace_name;
    checker->wiring = wiring_create(options->panel, table, options->wiring, trace_name, error);
    if (!checker->wiring || !choose_clock(checker, options, error) ||
        !create_stages(checker, options, error) ||
        !rule_out_unwired(
            checker->judge, checker->wiring,
            (TraceClock){checker->has_seconds, receiver_clock_state(checker->receiver) != CLOCK_ABSENT},
            error)) {
        checker_free(checker);
        return NULL;
    }
    return checker;
}

void checker_free(Checker *checker) {
    if (!checker)
        return;
    image_free(&checker->expectation.seen);
    sample_free(&checker->sample);
    receiver_free(checker->receiver);
    power_free(checker->power);
    raster_free(checker->raster);
    router_free(checker->router);
    judge_free(checker->judge);
    wiring_free(checker->wiring);
    text_free(&checker->warnings);
    free(checker);
}

static void finish(Checker *checker, int64_t end_time) {
    checker->end_time = MAX(checker->end_time, end_time);
    router_finish(checker->router);
    power_finish(checker->power, checker->end_time);
    receiver_finish(checker->receiver, checker->end_time);
    raster_finish(checker->raster);
    power_conclude(checker->power);
    judge_sync_pause(checker);
    const ClockState clock = receiver_clock_state(checker->receiver);
    if (clock == CLOCK_ALIASED)
        rule_out_aliased(checker->judge, checker->wiring, receiver_safe_rate_hz(checker->receiver));
    else if (clock != CLOCK_ABSENT && raster_cycle_count(checker->raster) == 0)
        rule_out_clockless(checker->judge, checker->wiring);
    else if (clock == CLOCK_RECOVERED &&
             !receiver_recovery_holds(checker->receiver, checker->clock_fault, sizeof checker->clock_fault))
        rule_out_unlocked(checker->judge, checker->wiring, checker->clock_fault);
    if (power_flag_toggles(checker->power))
        rule_out_false_flag(checker->judge, checker->wiring->panel);
    if (raster_whole_frames(checker->raster) < 2)
        withhold_first_frame(checker->judge, checker->wiring->panel);
    checker->finished = true;
}

void checker_feed(Checker *checker, const TraceBatch *batch) {
    if (batch->change_count > 0) {
        checker->start_time = checker->started ? checker->start_time : batch->changes[0].time;
        checker->end_time = batch->changes[batch->change_count - 1].time;
        checker->started = true;
        router_feed(checker->router, batch->changes, batch->change_count);
    }
    if (batch->row_count > 0) {
        if (checker->straight_rows)
            receiver_take_rows(checker->receiver, batch->words, batch->row_count,
                               router_state(checker->router));
        else
            router_feed_rows(checker->router, batch->words, batch->row_count, checker->row_count);
        checker->end_time = checker->row_count += (int64_t)batch->row_count;
        checker->started = true;
    }
    if (batch->last)
        finish(checker, batch->end_time);
    else
        receiver_flush(checker->receiver);
}

static int64_t time_in_ps(const Checker *checker, int64_t time) {
    if (checker->wiring->table->time_base == TIME_UNSCALED)
        return time > checker->start_time
                   ? row_time_ps(raster_cycle_count(checker->raster), checker->clock_hz)
                   : 0;
    return checker->clock_hz > 0 ? row_time_ps(time, checker->clock_hz) : time;
}

bool checker_result(Checker *checker, const Text *warnings, Result *result, Error *error) {
    const Frame *frame = raster_frame(checker->raster);
    *result = (Result){
        .panel = checker->wiring->panel,
        .wiring = checker->wiring,
        .trace_name = checker->trace_name,
        .final = checker->finished,
        .whole_frames = raster_whole_frames(checker->raster),
        .cycles = raster_cycle_count(checker->raster),
        .start_ps = time_in_ps(checker, checker->start_time),
        .end_ps = time_in_ps(checker, checker->end_time),
        .resolution_ps = wiring_resolution_ps(checker->wiring, ROLE_CLK, ROLE_COUNT),
        .straps = frame->straps,
        .setting = frame->setting,
        .timeline = *power_timeline(checker->power),
    };
    text_printf(&result->warnings, "%s%s", warnings ? text_string(warnings) : "",
                text_string(&checker->warnings));
    if (*result->panel->modes[result->panel->mode].warning && result->cycles > 0)
        text_printf(&result->warnings, "%s\n", result->panel->modes[result->panel->mode].warning);
    if (raster_has_pixel_in_doubt(checker->raster) || *checker->clock_fault)
        text_add(
            &result->warnings,
            "the capture cannot tell which cycle some pixels belong to, so in the frames they may be out of place\n");
    if (power_flag_toggles(checker->power))
        text_add(
            &result->warnings,
            "the signal named video changes within lines, so it was not taken to say when video runs; with --signal video=none the clock says that\n");
    if (!text_ok(&result->warnings, error) ||
        !judge_conclude(checker->judge, checker->finished, &result->findings, error)) {
        result_free(result);
        return false;
    }
    if (!checker->has_seconds)
        result->findings.usual[CLOCK_FREQUENCY] = result->findings.usual[V_REFRESH] = NAN;
    const ClockState clock = receiver_clock_state(checker->receiver);
    const bool stop_in_doubt =
        raster_has_stop_in_doubt(checker->raster) || checker->unclocked.any_pause_in_doubt;
    const char *doubt = checker->why_reselected ? checker->why_reselected
                        : stop_in_doubt         ? STOP_DOUBT_REASON
                                                : checker->clock_fault;
    result->why_incomplete = checker->has_seconds ? why_insufficient(result, clock, doubt, checker->raster)
                                                  : "the trace has no time unit";
    if (!result->why_incomplete && result->whole_frames == 0)
        describe_cover(result, clock);
    result->verdict = findings_verdict(&result->findings, !result->why_incomplete);
    const Evidence evidence = {checker->wiring, &checker->sample, &result->findings,
                               checker->expectation.expected, checker->expectation.tolerance};
    if (checker->finished && !*checker->clock_fault && !checker->why_reselected &&
        !diagnose(&evidence, result->hints, &result->hint_count, error)) {
        result_free(result);
        return false;
    }
    return true;
}

void result_free(Result *result) {
    findings_free(&result->findings);
    text_free(&result->warnings);
}

const Wiring *checker_wiring(const Checker *checker) {
    return checker->wiring;
}

const Frame *checker_frame(const Checker *checker) {
    return raster_frame(checker->raster);
}
