/* Video for the small panels in support/panels, written here without the product's generator.
 * A test makes the cycles of a mode, spoils some, and lays them out as a parallel or a serial link. */
#pragma once

#include "pipeline/trace/batch.h"
#include "pipeline/trace/signals.h"

#define SCENE_WIDTH 8
#define SCENE_HEIGHT 4
#define SCENE_CYCLE_LIMIT 4000
#define SCENE_CHANGE_LIMIT 200000

/* Starts are counted from the start of the sync pulse. */
typedef struct {
    int h_total, h_sync, h_start, h_active;
    int v_total, v_sync, v_start, v_active;
} SceneMode;

/* Legal on all the small panels, at 10 MHz. */
extern const SceneMode scene_mode;

/* A cycle is a raw-rgb word. */
enum { AT_HSYNC = 1 << 24, AT_VSYNC = 1 << 25, AT_DE = 1 << 26, AT_COLOUR = 0xFFFFFF };

typedef struct {
    double period_ps;
    double duty;
    bool samples_on_fall;
    double delay_ps[4]; /* From the sampling edge to a change of HSYNC, VSYNC, DE and the colours. */
    /* Serial LVDS. */
    bool paired;
    const char *clock_word;
    double skew_ps; /* Of lane 1. */
} SceneTiming;

typedef struct {
    SceneMode mode;
    uint32_t words[SCENE_CYCLE_LIMIT];
    uint32_t unknown[SCENE_CYCLE_LIMIT];
    double pause_ps[SCENE_CYCLE_LIMIT]; /* Extra time before the cycle. */
    size_t cycle_count;
    SceneTiming timing;

    SignalTable table;
    Change changes[SCENE_CHANGE_LIMIT];
    size_t change_count;
    int64_t end_ps;
} Scene;

/* Starts three lines before the first VSYNC, and ends three lines after the VSYNC that follows the last
 * frame. */
Scene *scene_create(SceneMode mode, int frames);
void scene_free(Scene *scene);

/* The cycle of a pixel. A column or row outside the picture is in the blanking beside it. */
size_t scene_cycle(const Scene *scene, int frame, int row, int column);
uint32_t scene_pixel(int frame, int row, int column);

void scene_remove_cycles(Scene *scene, size_t first, size_t count);

/* Holds the pins of `mask` as they are in this cycle, up to the end. */
void scene_freeze(Scene *scene, size_t first, uint32_t mask);

/* Each lays the cycles out as signals and changes. `omitted` names signals to leave out, or is "". */
void scene_as_parallel(Scene *scene, const char *omitted);
void scene_as_serial(Scene *scene);

/* Adds a one-bit signal, or a change of it, to a laid-out scene. The level is '0', '1', 'x' or 'z'. */
void scene_set(Scene *scene, const char *name, int64_t time_ps, char level);

/* Makes it what an analyser would have recorded, with a sample every `period_ps` from `phase_ps` on. */
void scene_sample(Scene *scene, int64_t period_ps, int64_t phase_ps);
