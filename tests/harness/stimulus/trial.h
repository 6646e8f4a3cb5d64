/* Generates a stimulus and checks it. */
#pragma once

#include "analysis/check/pump.h"
#include "harness/stimulus/generator.h"
#include "harness/stimulus/lines.h"
#include "harness/stimulus/predict.h"
#include "panel/catalogue.h"
#include "support/test.h"

typedef struct {
    Plan plan;
    Trace *trace;
    Checker *checker;
    Result result;
    const Image *expected; /* Set it to count the whole frames that show it. */
    int matching_frames;
} Trial;

/* Takes settings as "name=value name ...". */
static inline StimulusRequest request_of(const Panel *panel, const char *settings) {
    StimulusRequest request;
    stimulus_request_init(&request, panel);
    char copy[256];
    format_into(copy, sizeof copy, "%s", settings);
    char *rest;
    for (char *name = strtok_r(copy, " ", &rest); name; name = strtok_r(NULL, " ", &rest)) {
        char *equals = strchr(name, '=');
        if (equals)
            *equals = '\0';
        Error error;
        assert_ok(stimulus_request_set(&request, name, equals ? equals + 1 : "", &error), error);
    }
    return request;
}

static inline void trial_take_frame(void *context, const Frame *frame) {
    Trial *trial = context;
    Image seen;
    Error error;
    assert_ok(image_init(&seen, frame->panel->width, frame->panel->height, &error), error);
    frame_render(frame, &frame->setting, seen.rgb);
    trial->matching_frames += frame->whole && image_compare(trial->expected, &seen, 0).count == 0;
    image_free(&seen);
}

/* Checks the trial's trace if it has one, and otherwise its plan as it is generated. */
static inline void trial_check(Trial *trial) {
    Error error;
    WiringRequest wiring = {0};
    CheckOptions options = {.panel = trial->plan.request.panel,
                            .wiring = &wiring,
                            .raster_listener = {trial, trial->expected ? trial_take_frame : NULL, NULL}};
    assert_ok(generator_check_options(&trial->plan, &wiring, &options.clock_hz, &error), error);
    assert_ok(trial->trace || (trial->trace = generator_open(&trial->plan, &error)), error);
    assert_ok(trial->checker = checker_create(&options, &trial->trace->table, "trial", &error), error);
    assert_ok(pump_trace(trial->trace, trial->checker, &(PumpOptions){.one_thread = true}, &error), error);
    assert_ok(checker_result(trial->checker, NULL, &trial->result, &error), error);
    request_free(&wiring);
}

static inline void trial_free(Trial *trial) {
    result_free(&trial->result);
    checker_free(trial->checker);
    trace_close(trial->trace);
}

/* The ids of the rules that failed or warned, in the panel's order. */
static inline void trial_add_broken(const Trial *trial, Text *ids) {
    for (size_t i = 0; i < trial->result.findings.rule_count; i++) {
        const RuleFinding *finding = &trial->result.findings.rules[i];
        if (finding->status == STATUS_FAIL || finding->status == STATUS_WARN ||
            (finding->status == STATUS_INCONCLUSIVE && finding->rule->is_known_good))
            text_add_item(ids, " ", finding->rule->id);
    }
}

/* Likewise, the fault's rule and those that the generator says will break with it. */
static inline void trial_add_announced(const Trial *trial, const Rule *fault, Text *ids) {
    const Panel *panel = trial->plan.request.panel;
    for (const Rule *rule = panel->rules; rule < panel->rules + panel->rule_count; rule++) {
        if (rule == fault || predict_broken(&trial->plan, rule))
            text_add_item(ids, " ", rule->id);
    }
}

/* A fault in one line of a timed link needs only the lines up to it. */
static inline bool trial_plan_briefly(Trial *trial, StimulusRequest *request, Error *error) {
    request->needs_edges = quantity_scope(request->fault->quantity) == SCOPE_LINE;
    if (!plan_create(&trial->plan, request, error))
        return false;
    if (trial->plan.scope == SCOPE_LINE || request->fault->quantity == STRAP_UNDEFINED)
        request->line_limit = first_picture_line(request->panel, &trial->plan.usual.mode) + 3;
    return plan_create(&trial->plan, request, error);
}

/* An LVDS panel of 8 x 4 pixels. `link` is the rest of its link's object. */
static inline Panel *lvds_panel(const char *link) {
    char text[1200];
    const size_t length = format_into(
        text, sizeof text,
        "{'format': 1, 'name': 'own', 'width': 8, 'height': 4, 'base_colour': 'black', 'link': {'type': 'lvds', %s},"
        "'placement': {'type': 'de-only'},"
        "'mappings': {'own': ['DE R0 R1 R2 R3 G0 G1', '- G2 G3 B0 B1 B2 B3']}, 'rules': ["
        "{'id': 'clock.frequency', 'min': 8, 'typ': 10, 'max': 12, 'unit': 'MHz', 'basis': 'datasheet'},"
        "{'id': 'h.period', 'min': 18, 'typ': 20, 'max': 24, 'unit': 'clk', 'basis': 'datasheet'},"
        "{'id': 'v.period', 'min': 8, 'typ': 10, 'max': 12, 'unit': 'line', 'basis': 'datasheet'}]}",
        link);
    for (char *quote = text; (quote = strchr(quote, '\''));)
        *quote = '"';
    Error error;
    Panel *panel = panel_parse("own.json", text, length, &error);
    assert_ok(panel, error);
    return panel;
}
