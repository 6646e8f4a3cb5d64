/* The latest scenes, in a fixed amount of memory. Up to half of it goes to earlier ones that matter: the
 * first whole frame, and those in which a violation first appeared. */
#pragma once

#include "inspect/scene.h"

#define FEWEST_SCENES 6
#define MOST_SCENES 120

typedef struct {
    Scene scene;
    bool pinned;
} Kept;

typedef struct {
    const Panel *panel;
    Kept items[MOST_SCENES]; /* Oldest first. */
    size_t count;
    size_t capacity;
    size_t pinned_count;
    bool has_whole_frame;
    bool out_of_memory;
    size_t last_flaws[RULE_LIMIT]; /* For each rule, where its latest is in the newest scene. */
} History;

/* It keeps as many scenes as fit in `size_limit`, but at least FEWEST_SCENES. Start with {0}. */
void history_init(History *history, const Panel *panel, size_t size_limit);
void history_free(History *history);

void history_add_run(History *history, const Run *run, int32_t column);

/* `is_final` once the raster has handed the frame on. */
void history_add_picture(History *history, const Frame *frame, bool is_final);

void history_add_flaw(History *history, const Rule *rule, Status status, int64_t time_ps);

/* Keeps the scene for good, if there is room. */
void history_pin(History *history, const Scene *scene);

/* Each of these gives NULL if there is none. The scene is valid until the history changes. */
const Scene *history_newest(const History *history);
const Scene *history_find(const History *history, uint64_t serial);
const Scene *history_of_cycle(const History *history, int64_t cycle);
const Scene *history_at(const History *history, int64_t time_ps); /* The last to start by then. */

/* Whether the time lies among the scene's cycles, or between them and the scene that follows at once. */
bool history_covers(const History *history, const Scene *scene, int64_t time_ps);

/* The mean time of up to `count` cycles that end at this time, or 0 if they are not known. */
double history_period_ps(const History *history, int64_t time_ps, int64_t count);
