/* What must hold for any mode, fault and format, on panels small enough to try many. */
#include "harness/stimulus/predict.h"
#include "harness/stimulus/trial.h"
#include "harness/stimulus/writer.h"
#include "support/rig.h"

#include <unistd.h>

#define PANEL_KINDS 7

static int random_below(uint64_t *seed, int limit) {
    *seed = *seed * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
    return (int)((*seed >> 33) % (uint64_t)limit);
}

static Panel *panel_of_kind(int kind) {
    static const char *const names[PANEL_KINDS] = {"synced",
                                                   "fixed",
                                                   "lvds",
                                                   "'mapping': 'vesa-30'",
                                                   "'mapping': 'jeida-24', 'links': 2",
                                                   "'mapping': 'jeida-30', 'links': 2",
                                                   "'mapping': 'own'"};
    return kind < 3 ? small_panel(names[kind]) : lvds_panel(names[kind]);
}

static LinkForm random_form(uint64_t *seed, const Panel *panel) {
    static const LinkForm parallel[] = {FORM_WORDS, FORM_PARALLEL, FORM_VOLTS};
    static const LinkForm lvds[] = {FORM_WORDS, FORM_SYMBOLS, FORM_SERIAL, FORM_PAIRS, FORM_VOLTS};
    return panel->link.type == LINK_LVDS ? lvds[random_below(seed, 5)] : parallel[random_below(seed, 3)];
}

static StimulusRequest random_legal_request(uint64_t *seed, const Panel *panel) {
    StimulusRequest request = request_of(panel, "pattern=noise");
    Mode mode;
    do {
        mode.clock_hz = 8e6 + random_below(seed, 4000001);
        mode.h = (Axis){(int)panel_line_clocks(panel), random_below(seed, 9), 0, 0};
        mode.h.sync = 1 + random_below(seed, 6);
        mode.h.back_porch = random_below(seed, 9);
        mode.v = (Axis){(int)panel->height, random_below(seed, 5), 0, 0};
        mode.v.sync = 1 + random_below(seed, 3);
        mode.v.back_porch = random_below(seed, 4);
    } while (mode_broken_rules(panel, &mode, NULL) > 0 || !mode_starts_frames(panel, &mode));
    const int fields[] = {mode.h.active, mode.h.front_porch, mode.h.sync, mode.h.back_porch,
                          mode.v.active, mode.v.front_porch, mode.v.sync, mode.v.back_porch};
    memcpy(request.fields, fields, sizeof fields);
    request.clock_hz = mode.clock_hz;
    request.frames = 1 + random_below(seed, 3);
    request.pattern.seed = random_below(seed, 1000);
    for (size_t i = 0; i < panel->straps.count; i++)
        request.straps.of[i] = (StrapLevel)random_below(seed, 2);
    return request;
}

TEST(a_random_legal_mode_passes_and_returns_its_picture) {
    uint64_t seed = 1;
    for (int kind = 0; kind < PANEL_KINDS; kind++) {
        Panel *panel = panel_of_kind(kind);
        for (int round = 0; round < 30; round++) {
            StimulusRequest request = random_legal_request(&seed, panel);
            request.form = random_form(&seed, panel);
            Image picture;
            Error error;
            Trial trial = {.expected = &picture};
            assert_ok(plan_create(&trial.plan, &request, &error) &&
                          lines_picture(&trial.plan, &picture, &error),
                      error);
            trial_check(&trial);
            if (trial.result.verdict != VERDICT_PASS || trial.result.findings.violation_count > 0 ||
                trial.matching_frames != request.frames)
                fail_msg("panel %d, round %d, %s: %s, %d of %d frames", kind, round,
                         link_form_names[request.form], verdict_name(trial.result.verdict),
                         trial.matching_frames, request.frames);
            assert_near(trial.result.findings.usual[H_PERIOD], axis_total(&trial.plan.usual.mode.h), 0);
            assert_near(trial.result.findings.usual[V_PERIOD], axis_total(&trial.plan.usual.mode.v), 0);
            image_free(&picture);
            trial_free(&trial);
        }
        panel_free(panel);
    }
}

/* Any rule of the video that has a place, on any side that it has. */
static StimulusRequest random_fault(uint64_t *seed, const Panel *panel) {
    StimulusRequest request = request_of(panel, "pattern=noise frames=4");
    do
        request.fault = &panel->rules[random_below(seed, (int)panel->rule_count)];
    while (quantity_scope(request.fault->quantity) == SCOPE_ALL);
    const bool has_two_sides = isfinite(request.fault->min.value) && isfinite(request.fault->max.value);
    request.fault_side = has_two_sides && random_below(seed, 2) ? SIDE_HIGH : SIDE_EITHER;
    request.frame = random_below(seed, 3);
    request.line =
        quantity_scope(request.fault->quantity) == SCOPE_LINE ? 1 + random_below(seed, 2) : NO_INDEX;
    request.needs_edges = true;
    return request;
}

TEST(a_random_fault_is_found_at_its_place) {
    uint64_t seed = 2;
    for (int kind = 0; kind < PANEL_KINDS; kind++) {
        Panel *panel = panel_of_kind(kind);
        for (int round = 0; round < (kind < 3 ? 100 : 10); round++) {
            const StimulusRequest request = random_fault(&seed, panel);
            Trial trial = {0};
            Error error;
            assert_ok(plan_create(&trial.plan, &request, &error), error);
            trial_check(&trial);
            const Findings *findings = &trial.result.findings;
            for (const RuleFinding *finding = findings->rules;
                 finding < findings->rules + findings->rule_count; finding++) {
                if ((finding->status == STATUS_FAIL || finding->status == STATUS_WARN) !=
                    predict_broken(&trial.plan, finding->rule))
                    fail_msg("panel %d, round %d, fault %s: %s is %s", kind, round, request.fault->id,
                             finding->rule->id, status_name(finding->status));
            }
            const Violation *first = findings->violations;
            while (first->rule != request.fault)
                first++;
            if (first->place.frame != request.frame ||
                (request.line != NO_INDEX && first->place.line != request.line))
                fail_msg("panel %d, round %d: %s in frame %d line %d is found in frame %d line %d", kind,
                         round, request.fault->id, request.frame, request.line, (int)first->place.frame,
                         first->place.line);
            trial_free(&trial);
        }
        panel_free(panel);
    }
}

/* Writes the stimulus to a file, checks that, and describes what is broken, where and by how much. */
static void add_findings_in(Text *text, const WriterFormat *format, const StimulusRequest *request,
                            const Image *picture) {
    const Panel *panel = request->panel;
    char path[] = "/tmp/vpanel-format-XXXXXX";
    close(mkstemp(path));
    Trial trial = {.expected = picture};
    double rate_hz = 0;
    Error error;
    const TraceOptions options = {.format = format != &raw_writer           ? NULL
                                            : panel->link.type == LINK_LVDS ? "raw-lvds"
                                                                            : "raw-rgb",
                                  .lane_count = panel_lane_count(panel)};
    assert_ok(writer_plan(&trial.plan, format, request, &rate_hz, &error) &&
                  writer_run(format, &trial.plan, rate_hz, path, (WriterWatcher){0}, &error) &&
                  (trial.trace = trace_open(path, &options, &error)),
              error);
    unlink(path);
    trial_check(&trial);
    const Findings *findings = &trial.result.findings;
    text_printf(text, "%d of %d frames;", trial.matching_frames, (int)trial.result.whole_frames);
    for (const Violation *each = findings->violations;
         each < findings->violations + findings->violation_count; each++)
        text_printf(text, " %s=%g at %d:%d", each->rule->id, each->measured, (int)each->place.frame,
                    each->place.line);
    trial_free(&trial);
}

TEST(each_format_gives_the_same_findings) {
    static const char *const faults[] = {"", "fault=h.period:low frame=1 line=2",
                                         "fault=h.period:high line=1", "fault=v.period:high frame=1"};
    static const WriterFormat *const formats[] = {&raw_writer, &vcd_writer, &sigrok_writer};
    uint64_t seed = 3;
    for (int round = 0; round < PANEL_KINDS * 4; round++) {
        Panel *panel = panel_of_kind(round / 4);
        StimulusRequest request = request_of(panel, faults[round % 4]);
        request.pattern = (Pattern){PATTERN_NOISE, random_below(&seed, 1000), NULL};
        request.frames = 3;
        Plan plan;
        Image picture;
        Error error;
        assert_ok(plan_create(&plan, &request, &error) && lines_picture(&plan, &picture, &error), error);
        Text findings[COUNT_OF(formats)] = {0};
        for (size_t i = 0; i < COUNT_OF(formats); i++) {
            add_findings_in(&findings[i], formats[i], &request, &picture);
            assert_string_equal(text_string(&findings[i]), text_string(&findings[0]));
        }
        assert_contains(text_string(&findings[0]), request.fault ? request.fault->id : "3 of 3 frames;");
        for (size_t i = 0; i < COUNT_OF(formats); i++)
            text_free(&findings[i]);
        image_free(&picture);
        panel_free(panel);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_random_legal_mode_passes_and_returns_its_picture),
        cmocka_unit_test(a_random_fault_is_found_at_its_place),
        cmocka_unit_test(each_format_gives_the_same_findings),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
