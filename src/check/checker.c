#include "check/checker.h"

#include "check/coverage.h"
#include "diagnose/diagnose.h"
#include "link/receiver.h"
#include "raster/unclocked.h"
#include "wiring/router.h"

#include <stdlib.h>

struct Checker {
    const char *trace_name;
    double clock_hz;  /* Above 0 where it stands in for the trace's times. */
    bool has_seconds; /* Otherwise it is the panel's typical clock, and only labels places. */
    Text warnings;

    Wiring *wiring;
    Router *router;
    Receiver *receiver;
    Raster *raster;
    Unclocked unclocked;
    Power *power;
    Judge *judge;
    Expectation expectation;
    Sample sample;
    RasterListener listener;

    bool straight_rows;
    int64_t row_count;
    bool started;
    bool finished;
    int64_t start_time;
    int64_t end_time;
};

static void take_pins(void *context, const PinBatch *batch) {
    Checker *checker = context;
    receiver_take_pins(checker->receiver, batch);
    power_take(checker->power, batch);
}

static void take_cycles(void *context, const CycleBatch *batch) {
    Checker *checker = context;
    sample_take(&checker->sample, batch);
    raster_take(checker->raster, batch);
}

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
    if (!needs_clock && options->clock_hz > 0)
        text_add(&checker->warnings, "--clock is ignored: the trace has its own times\n");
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
    checker->judge = judge_create(options->panel, &options->policy, options->judge_listener, error);
    checker->router = router_create(wiring, (PinSink){checker, take_pins}, error);
    if (!checker->judge || !checker->router || !sample_init(&checker->sample, options->panel, error))
        return false;
    const MeasurementSink *sink = judge_sink(checker->judge);
    size_t input_count;
    const AnalogInput *inputs = router_analog_inputs(checker->router, &input_count);
    unclocked_init(&checker->unclocked, wiring, sink);
    checker->listener = options->raster_listener;
    checker->expectation = (Expectation){options->expected, options->tolerance, {0}};
    if (options->expected &&
        !image_init(&checker->expectation.seen, options->panel->width, options->panel->height, error))
        return false;
    const RasterListener listener = {checker,
                                     options->expected || checker->listener.frame ? take_frame : NULL,
                                     checker->listener.run ? take_run : NULL};
    checker->raster = raster_create(wiring, sink, listener, error);
    checker->power = power_create(wiring, inputs, input_count, checker->clock_hz, sink,
                                  (FrameClock){checker->judge, measured_frame_ps}, error);
    checker->receiver = receiver_create(wiring, checker->clock_hz, (CycleSink){checker, take_cycles},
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
        !rule_out_unwired(checker->judge, checker->wiring, checker->has_seconds, error)) {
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
    receiver_finish(checker->receiver, checker->end_time);
    raster_finish(checker->raster);
    power_finish(checker->power, checker->end_time);
    const ClockState clock = receiver_clock_state(checker->receiver);
    if (clock == CLOCK_ALIASED)
        rule_out_aliased(checker->judge, checker->wiring, receiver_safe_rate_hz(checker->receiver));
    else if (clock != CLOCK_ABSENT && raster_cycle_count(checker->raster) == 0)
        rule_out_clockless(checker->judge, checker->wiring);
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

static bool has_decided(const Findings *findings, bool only_sequence) {
    for (const RuleFinding *finding = findings->rules; finding < findings->rules + findings->rule_count;
         finding++) {
        if (finding->is_measured && status_is_decided(finding->status) &&
            !quantity_info(finding->rule->quantity)->has_own_limit &&
            (!only_sequence || finding->rule->quantity == POWER_SEQUENCE))
            return true;
    }
    return false;
}

static const char *find_why_incomplete(const Checker *checker, const Result *result) {
    const ClockState clock = receiver_clock_state(checker->receiver);
    if (!checker->has_seconds)
        return "the trace has no time unit";
    if (clock == CLOCK_ABSENT)
        return has_decided(&result->findings, false)
                   ? NULL
                   : "the trace has no clock, and no rule could be measured";
    if (clock == CLOCK_ALIASED)
        return has_decided(&result->findings, true) ? NULL : "the clock is sampled too slowly to be resolved";
    if (result->cycles == 0)
        return has_decided(&result->findings, true) ? NULL : "the clock never runs";
    if (result->whole_frames > 0)
        return NULL;
    return raster_has_needed_controls(checker->raster)
               ? "the trace holds no whole frame"
               : "the trace lacks a sync or enable that the panel needs";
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
    if (!text_ok(&result->warnings, error) ||
        !judge_conclude(checker->judge, checker->finished, &result->findings, error)) {
        result_free(result);
        return false;
    }
    if (!checker->has_seconds)
        result->findings.usual[CLOCK_FREQUENCY] = result->findings.usual[V_REFRESH] = NAN;
    result->why_incomplete = find_why_incomplete(checker, result);
    result->verdict = findings_verdict(&result->findings, !result->why_incomplete);
    const Evidence evidence = {checker->wiring, &checker->sample, &result->findings,
                               checker->expectation.expected, checker->expectation.tolerance};
    if (checker->finished && !diagnose(&evidence, result->hints, &result->hint_count, error)) {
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

Lighting checker_lighting(const Checker *checker) {
    return power_lighting(checker->power);
}
