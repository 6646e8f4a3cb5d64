#include "support/rig.h"

#include "support/test.h"

Panel *small_panel(const char *name) {
    char path[512];
    format_into(path, sizeof path, SOURCE_ROOT "/tests/support/panels/small-%s.json", name);
    Error error;
    Panel *panel = panel_load(path, &error);
    assert_ok(panel, error);
    return panel;
}

Rig *rig_create(const char *name) {
    Error error;
    Rig *rig = allocate(1, sizeof *rig, &error);
    assert_ok(rig, error);
    rig->panel = small_panel(name);
    return rig;
}

static void forget_run(Rig *rig) {
    result_free(&rig->result);
    checker_free(rig->checker);
    memset(rig->pictures, 0, sizeof rig->pictures);
    rig->partial_count = 0;
}

void rig_free(Rig *rig) {
    forget_run(rig);
    request_free(&rig->wiring);
    panel_free(rig->panel);
    free(rig);
}

static void keep_picture(void *context, const Frame *frame) {
    Rig *rig = context;
    rig->partial_count += !frame->whole;
    if (frame->whole && frame->index < RIG_FRAME_LIMIT)
        frame_render(frame, &frame->setting, (uint8_t *)rig->pictures[frame->index]);
}

void rig_run(Rig *rig, Scene *scene) {
    forget_run(rig);
    Error error;
    const CheckOptions options = {.panel = rig->panel,
                                  .wiring = &rig->wiring,
                                  .policy = rig->policy,
                                  .clock_hz = rig->clock_hz,
                                  .raster_listener = {rig, keep_picture, NULL}};
    rig->checker = checker_create(&options, &scene->table, "scene", &error);
    assert_ok(rig->checker, error);
    const size_t size = rig->batch_size > 0 ? rig->batch_size : BATCH_CHANGES;
    for (size_t done = 0; done < scene->change_count; done += size)
        checker_feed(rig->checker, &(TraceBatch){.changes = scene->changes + done,
                                                 .change_count = MIN(size, scene->change_count - done)});
    checker_feed(rig->checker, &(TraceBatch){.last = true, .end_time = scene->end_ps});
    assert_ok(checker_result(rig->checker, NULL, &rig->result, &error), error);
}

const RuleFinding *rig_rule(const Rig *rig, const char *id) {
    const Rule *rule = panel_rule(rig->panel, id);
    if (!rule)
        test_abort(__FILE__, __LINE__, "the panel has no rule %s", id);
    return &rig->result.findings.rules[rule - rig->panel->rules];
}

const Violation *rig_violation(const Rig *rig, const char *id) {
    for (size_t i = 0; i < rig->result.findings.violation_count; i++) {
        if (strcmp(rig->result.findings.violations[i].rule->id, id) == 0)
            return &rig->result.findings.violations[i];
    }
    test_abort(__FILE__, __LINE__, "no violation of %s", id);
}

const char *rig_rules_with(const Rig *rig, Status status) {
    static char ids[2048];
    size_t length = 0;
    ids[0] = '\0';
    for (size_t i = 0; i < rig->result.findings.rule_count; i++) {
        if (rig->result.findings.rules[i].status == status)
            length += format_into(ids + length, sizeof ids - length, "%s%s", length ? " " : "",
                                  rig->panel->rules[i].id);
    }
    return ids;
}

uint32_t rig_pixel(const Rig *rig, int frame, int y, int x) {
    const uint8_t *rgb = rig->pictures[frame][y][x];
    return (uint32_t)rgb[0] << 16 | (uint32_t)rgb[1] << 8 | rgb[2];
}

bool rig_shows_scene(const Rig *rig, int frame, uint32_t mask) {
    for (int y = 0; y < SCENE_HEIGHT; y++) {
        for (int x = 0; x < SCENE_WIDTH; x++) {
            if ((rig_pixel(rig, frame, y, x) ^ scene_pixel(frame, y, x)) & mask)
                return false;
        }
    }
    return true;
}
