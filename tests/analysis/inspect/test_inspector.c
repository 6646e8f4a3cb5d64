#include "analysis/inspect/raster_map.h"
#include "support/inspected.h"

#define LARGE_HISTORY ((size_t)1 << 30)

static const Excerpt *excerpt_of(const char *rule) {
    const Occurrence *first = inspector_first_of(inspector, rig_violation(rig, rule));
    if (!first || !first->excerpt)
        test_abort(__FILE__, __LINE__, "%s has no excerpt", rule);
    return first->excerpt;
}

static const Step *step_at(const Waveform *view, const char *name, int64_t time_ps) {
    for (const Track *track = view->tracks; track < view->tracks + view->track_count; track++) {
        const Step *step = track->steps;
        while (step + 1 < track->steps + track->step_count &&
               step[1].at <= waveform_share(view, (double)time_ps))
            step++;
        if (strcmp(track->name, name) == 0)
            return step;
    }
    test_abort(__FILE__, __LINE__, "no track %s", name);
}

static void assert_edge(const Waveform *view, const char *name, int64_t time_ps, uint32_t level_after) {
    assert_int_equal(step_at(view, name, time_ps - 100)->value, !level_after);
    assert_int_equal(step_at(view, name, time_ps + 100)->value, level_after);
    assert_int_equal(step_at(view, name, time_ps + 100)->kind, STEP_LEVEL);
}

static void stage_short_line(int frames, int frame) {
    stage("lvds", scene_mode, frames);
    scene_remove_cycles(scene, scene_cycle(scene, frame, 2, 9), 3);
    scene_as_serial(scene);
}

TEST(a_short_line_is_measured_from_edge_to_edge_however_the_trace_is_cut) {
    stage_short_line(2, 1);
    for (size_t batch_size = 7; batch_size <= BATCH_CHANGES; batch_size *= 30) {
        inspect_all(LARGE_HISTORY, batch_size);
        const Waveform *view = excerpt_of("h.period")->views;
        assert_int_equal(view->measures->to_ps - view->measures->from_ps, 17 * SCENE_PERIOD_PS);
        assert_string_equal(view->measures->label.text, "17 clocks");
        assert_edge(view, "de", view->measures->from_ps, 1);
        assert_edge(view, "de", view->measures->to_ps, 1);
        assert_near(view->limit_ps[0], 18 * SCENE_PERIOD_PS, 1);
        assert_near(view->limit_ps[1], 24 * SCENE_PERIOD_PS, 1);
        assert_int_equal(step_at(view, "de", waveform_to_ps(view) - 1)->kind, STEP_LEVEL);
    }
}

TEST(a_hold_time_is_shown_on_the_pins_own_edges) {
    stage("synced", scene_mode, 1);
    scene->timing.delay_ps[2] = 7000;
    scene_as_parallel(scene, "");
    inspect_all(LARGE_HISTORY, 100);
    const Waveform *view = excerpt_of("de.hold")->views;
    assert_int_equal(view->measures->to_ps - view->measures->from_ps, 7000);
    assert_edge(view, "clk", view->measures->from_ps, 1);
    assert_edge(view, "de", view->measures->to_ps, 1);
}

TEST(a_count_of_lines_runs_from_the_frame_start) {
    SceneMode mode = scene_mode;
    mode.v_start = 2;
    stage("synced", mode, 1);
    scene_as_parallel(scene, "");
    inspect_all(LARGE_HISTORY, 100);
    const Waveform *view = excerpt_of("v.back-porch")->views;
    assert_edge(view, "vsync", view->measures->from_ps, 0);
    assert_int_equal(view->measures->to_ps - view->measures->from_ps, 40 * SCENE_PERIOD_PS);
}

TEST(the_history_is_bounded_and_keeps_the_frames_that_matter) {
    stage_short_line(15, 4);
    inspect_all(0, 300);
    assert_int_equal(inspector->history.count, FEWEST_RECORDS);
    static const int kept[] = {0, 4, 12, 13, 14};
    for (size_t i = 0; i < COUNT_OF(kept); i++) {
        uint8_t rgb[SCENE_HEIGHT][SCENE_WIDTH][3];
        const Frame *frame = &record_of_frame(kept[i])->frame;
        frame_render(frame, &frame->setting, (uint8_t *)rgb);
        assert_true(frame->whole);
        assert_int_equal(rgb[3][5][0] << 16 | rgb[3][5][1] << 8 | rgb[3][5][2], scene_pixel(kept[i], 3, 5));
    }
}

TEST(repeats_are_bounded_and_the_first_of_each_kind_stays) {
    stage("synced", scene_mode, 18);
    for (size_t i = 0; i < COUNT_OF(scene->timing.delay_ps); i++)
        scene->timing.delay_ps[i] = 1000;
    scene_as_parallel(scene, "");
    for (size_t history_size = 0; history_size <= LARGE_HISTORY; history_size += LARGE_HISTORY) {
        inspect_all(history_size, 200);
        assert_in_range(inspector->occurrence_count, history_size ? OCCURRENCE_LIMIT : 10,
                        history_size ? OCCURRENCE_LIMIT : OCCURRENCE_LIMIT / 2);
        for (size_t i = 0; i < rig->result.findings.violation_count; i++)
            assert_non_null(inspector_first_of(inspector, &rig->result.findings.violations[i]));
        for (size_t i = 1; i < inspector->occurrence_count; i++)
            assert_true(inspector->occurrences[i - 1].violation.time_ps <=
                        inspector->occurrences[i].violation.time_ps);
    }
}

TEST(a_repeat_has_the_relative_limit_of_its_own_line) {
    stage("fixed", scene_mode, 1);
    scene_remove_cycles(scene, scene_cycle(scene, 0, 2, 9), 4);
    scene_remove_cycles(scene, scene_cycle(scene, 0, 1, 9), 3);
    scene_as_parallel(scene, "");
    inspect_all(LARGE_HISTORY, 100);
    Text limits = {0};
    for (size_t i = 0; i < inspector->occurrence_count; i++) {
        const Violation *violation = &inspector->occurrences[i].violation;
        if (violation->rule->quantity == H_ENABLE_WIDTH)
            text_add_item(&limits, ", ", limit_label(&violation->max, UNIT_CLOCKS).text);
    }
    assert_string_equal(text_string(&limits), "7 clocks, 6 clocks");
    text_free(&limits);
}

TEST(a_pixel_leads_to_its_cycle_and_its_pins) {
    stage("synced", scene_mode, 2);
    scene_as_parallel(scene, "");
    inspect_all(LARGE_HISTORY, 11);
    const FrameRecord *record = record_of_frame(1);
    const int64_t cycle = record_cycle_of_pixel(record, 2, 5);
    assert_int_equal(record_pins(record, cycle).level[0], scene->words[scene_cycle(scene, 1, 2, 5)]);
    assert_int_equal(record_time_of(record, cycle),
                     record->frame.row_start_ps[2] + INT64_C(5) * SCENE_PERIOD_PS);
    assert_int_equal(record_cycle_at(record, record_time_of(record, cycle) + 1), cycle);
    assert_int_equal(record_cycle_of_pixel(record, 2, 8), NO_CYCLE);
}

static RasterMap map;

static void assert_map_line(const FrameRecord *record, int y, const char *expected) {
    char line[64] = "";
    for (int x = 0; map_cycle_at(&map, x, y) != NO_CYCLE; x++)
        line[x] = "#+HVbf.x"[map_region_of(&map, record, record_span_of(record, map_cycle_at(&map, x, y)))];
    assert_string_equal(line, expected);
}

TEST(the_raster_names_syncs_porches_and_surplus_pixels) {
    SceneMode mode = scene_mode;
    mode.h_active = 9;
    stage("synced", mode, 1);
    scene_as_parallel(scene, "");
    inspect_all(LARGE_HISTORY, 50);
    const FrameRecord *record = record_of_frame(0);
    map_lay_out(&map, record, rig->result.wiring);
    assert_int_equal(map.height, 10);
    assert_map_line(record, 1, "HHHVVVVVVVVVVVVVVVVV");
    assert_map_line(record, 3, "HHHbbbbbbbbbbbbbbbbb");
    assert_map_line(record, 4, "HHHbbbbb########+fff");
    assert_map_line(record, 9, "HHHfffffffffffffffff");
}

static void note_flaw(void *context, unsigned x, unsigned y, unsigned length, Status status) {
    text_printf(context, "%s %u,%u+%u;", status_name(status), x, y, length);
}

TEST(a_short_line_is_short_in_the_raster_and_marked_at_its_end) {
    stage_short_line(2, 1);
    inspect_all(LARGE_HISTORY, 50);
    const FrameRecord *record = record_of_frame(1);
    map_lay_out(&map, record, rig->result.wiring);
    assert_map_line(record, 1, "########............");
    assert_map_line(record, 2, "########.........");
    assert_map_line(record, 4, "....................");
    Text flaws = {0};
    map_visit_flaws(&map, record, &flaws, note_flaw);
    assert_string_equal(text_string(&flaws), "fail 16,2+1;");
    text_free(&flaws);
}

TEST(a_flaw_in_the_first_pixel_is_marked_in_its_own_frame) {
    stage("lvds", scene_mode, 2);
    scene->unknown[scene_cycle(scene, 1, 0, 0)] = 1;
    scene_as_serial(scene);
    inspect_all(LARGE_HISTORY, 50);
    assert_failing(rig, "signal.unknown");
    assert_int_equal(record_of_frame(0)->flaw_count, 0);
    assert_int_equal(record_of_frame(1)->flaw_count, 1);
}

TEST(start_up_findings_fail_at_the_end_if_no_frame_has_started) {
    SceneMode mode = scene_mode;
    mode.h_active = 7;
    mode.v_sync = 0;
    stage("synced", mode, 1);
    scene_as_parallel(scene, "");
    inspect_all(LARGE_HISTORY, 50);
    assert_int_equal(inspector_first_of(inspector, rig_violation(rig, "h.active"))->violation.status,
                     STATUS_FAIL);
    assert_int_equal(record_of_frame(NO_INDEX)->flaws->status, STATUS_FAIL);
}

TEST(a_frame_has_the_lighting_of_its_own_time) {
    stage("synced", scene_mode, 3);
    scene_as_parallel(scene, "");
    scene_set(scene, "disp", 0, '1');
    scene_set(scene, "disp", (int64_t)scene_cycle(scene, 1, -2, 0) * SCENE_PERIOD_PS, '0');
    scene_set(scene, "disp", (int64_t)scene_cycle(scene, 2, -2, 0) * SCENE_PERIOD_PS, '1');
    inspect_all(LARGE_HISTORY, BATCH_CHANGES);
    for (int frame = 0; frame < 3; frame++)
        assert_int_equal(
            inspector_moment(inspector, record_start_ps(record_of_frame(frame))).lighting.disp_low,
            frame == 1);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_short_line_is_measured_from_edge_to_edge_however_the_trace_is_cut),
        cmocka_unit_test(a_hold_time_is_shown_on_the_pins_own_edges),
        cmocka_unit_test(a_count_of_lines_runs_from_the_frame_start),
        cmocka_unit_test(the_history_is_bounded_and_keeps_the_frames_that_matter),
        cmocka_unit_test(repeats_are_bounded_and_the_first_of_each_kind_stays),
        cmocka_unit_test(a_repeat_has_the_relative_limit_of_its_own_line),
        cmocka_unit_test(a_pixel_leads_to_its_cycle_and_its_pins),
        cmocka_unit_test(the_raster_names_syncs_porches_and_surplus_pixels),
        cmocka_unit_test(a_short_line_is_short_in_the_raster_and_marked_at_its_end),
        cmocka_unit_test(a_flaw_in_the_first_pixel_is_marked_in_its_own_frame),
        cmocka_unit_test(start_up_findings_fail_at_the_end_if_no_frame_has_started),
        cmocka_unit_test(a_frame_has_the_lighting_of_its_own_time),
    };
    return cmocka_run_group_tests(tests, NULL, clear_inspection);
}
