/* Runs a checker on a scene, and asks what it found. */
#pragma once

#include "analysis/check/checker.h"
#include "support/scene.h"

#define RIG_FRAME_LIMIT 8

typedef struct {
    Panel *panel;
    WiringRequest wiring;
    Policy policy;
    double clock_hz;
    size_t batch_size; /* Changes in each batch; 0 for as many as fit. */

    Checker *checker;
    Result result;
    uint8_t pictures[RIG_FRAME_LIMIT][SCENE_HEIGHT][SCENE_WIDTH]
                    [3]; /* Of the whole frames, by their index. */
    size_t partial_count;
} Rig;

/* `name` is "synced", "fixed" or "lvds". */
Panel *small_panel(const char *name);
Rig *rig_create(const char *name);
void rig_free(Rig *rig);

/* May be called again, with the same or another scene. The scene must outlive the result. */
void rig_run(Rig *rig, Scene *scene);

const RuleFinding *rig_rule(const Rig *rig, const char *id);

/* The rule's first entry. */
const Violation *rig_violation(const Rig *rig, const char *id);

/* The ids with this status, in the panel's order and joined by spaces. Valid until the next call. */
const char *rig_rules_with(const Rig *rig, Status status);

/* As 0xRRGGBB. */
uint32_t rig_pixel(const Rig *rig, int frame, int y, int x);

/* Whether the frame shows the scene's picture in the colour bits of `mask`. */
bool rig_shows_scene(const Rig *rig, int frame, uint32_t mask);

#define assert_failing(rig, ids) assert_string_equal(rig_rules_with(rig, STATUS_FAIL), ids)
#define assert_status(rig, id, expected) assert_string_equal(status_name(rig_rule(rig, id)->status), expected)
#define assert_verdict(rig, expected) assert_string_equal(verdict_name((rig)->result.verdict), expected)
