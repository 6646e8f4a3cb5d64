#include "inspect/history.h"

#include <string.h>

/* Violations of one rule become one flaw if they are at most this many cycles apart. */
#define FLAW_GAP_CYCLES 2.5

void history_init(History *history, const Panel *panel, size_t size_limit) {
    history->panel = panel;
    history->capacity = MIN(MAX(size_limit / scene_size(panel), FEWEST_SCENES), MOST_SCENES);
}

void history_free(History *history) {
    for (size_t i = 0; i < history->count; i++)
        scene_free(&history->items[i].scene);
    history->count = 0;
}

static Scene *newest(History *history) {
    return history->count > 0 ? &history->items[history->count - 1].scene : NULL;
}

static void reuse_oldest(History *history) {
    size_t oldest = 0;
    while (history->items[oldest].pinned)
        oldest++;
    const Kept reused = history->items[oldest];
    memmove(&history->items[oldest], &history->items[oldest + 1],
            (history->count - oldest - 1) * sizeof reused);
    history->items[history->count - 1] = reused;
}

static Scene *begin_scene(History *history, int64_t index) {
    const uint64_t serial = history->count > 0 ? newest(history)->serial + 1 : 1;
    Error ignored;
    if (history->count == history->capacity) {
        reuse_oldest(history);
    } else if (scene_init(&history->items[history->count].scene, history->panel, true, &ignored)) {
        history->count++;
    } else {
        scene_free(&history->items[history->count].scene);
        history->out_of_memory = true;
        return NULL;
    }
    scene_begin(newest(history), serial, index);
    return newest(history);
}

/* With no frame start to go by, a new scene begins with each new picture. */
static bool belongs(const Scene *scene, const Run *run, int32_t column) {
    return scene && scene->index == run->place.frame &&
           !(run->first == 0 && run->batch->break_before != BREAK_NONE) &&
           !(scene->index == NO_INDEX && scene->picture_is_final && column != NO_INDEX);
}

void history_add_run(History *history, const Run *run, int32_t column) {
    Run rest = *run;
    Scene *scene = belongs(newest(history), run, column) ? newest(history) : NULL;
    while (rest.first < rest.end && !history->out_of_memory) {
        scene = scene ? scene : begin_scene(history, run->place.frame);
        const size_t added = scene ? scene_add_run(scene, &rest, column) : 0;
        rest.first += added;
        column += column == NO_INDEX ? 0 : (int32_t)added;
        scene = NULL;
    }
}

void history_add_picture(History *history, const Frame *frame, bool is_final) {
    Scene *scene = newest(history);
    if (!scene || scene->picture_is_final || scene->index != frame->index)
        return;
    scene_update_picture(scene, frame);
    scene->picture_is_final = is_final;
    if (is_final && frame->whole && !history->has_whole_frame) {
        history->has_whole_frame = true;
        history_pin(history, scene);
    }
}

static double mean_period_ps(const Scene *scene) {
    const int64_t cycles = scene_end_cycle(scene) - scene->spans->first_cycle;
    return (double)(scene_last_ps(scene) - scene_start_ps(scene)) / (double)MAX(cycles - 1, 1);
}

void history_add_flaw(History *history, const Rule *rule, Status status, int64_t time_ps) {
    Scene *scene = newest(history);
    if (!scene)
        return;
    size_t *last = &history->last_flaws[rule - history->panel->rules];
    Flaw *flaw = &scene->flaws[*last];
    if (*last < scene->flaw_count && flaw->rule == rule && time_ps >= flaw->to_ps &&
        (double)(time_ps - flaw->to_ps) <= FLAW_GAP_CYCLES * mean_period_ps(scene)) {
        flaw->to_ps = time_ps;
    } else if (scene->flaw_count < FLAW_LIMIT) {
        *last = scene->flaw_count++;
        scene->flaws[*last] = (Flaw){time_ps, time_ps, rule, status};
    }
}

void history_pin(History *history, const Scene *scene) {
    for (Kept *kept = history->items; kept < history->items + history->count; kept++) {
        if (&kept->scene == scene && !kept->pinned && history->pinned_count < history->capacity / 2) {
            kept->pinned = true;
            history->pinned_count++;
        }
    }
}

const Scene *history_newest(const History *history) {
    return history->count > 0 ? &history->items[history->count - 1].scene : NULL;
}

const Scene *history_find(const History *history, uint64_t serial) {
    for (size_t i = history->count; i-- > 0;) {
        if (history->items[i].scene.serial == serial)
            return &history->items[i].scene;
    }
    return NULL;
}

const Scene *history_of_cycle(const History *history, int64_t cycle) {
    for (size_t i = history->count; i-- > 0;) {
        if (scene_has_cycle(&history->items[i].scene, cycle))
            return &history->items[i].scene;
    }
    return NULL;
}

const Scene *history_at(const History *history, int64_t time_ps) {
    for (size_t i = history->count; i-- > 0;) {
        if (scene_start_ps(&history->items[i].scene) <= time_ps)
            return &history->items[i].scene;
    }
    return NULL;
}

bool history_covers(const History *history, const Scene *scene, int64_t time_ps) {
    const Scene *next = history_find(history, scene->serial + 1);
    const int64_t last_ps = scene_last_ps(scene);
    const bool follows = next && scene_start_ps(next) - last_ps <= CLOCK_STOP_PS;
    const int64_t end_ps = follows ? scene_start_ps(next) - 1 : last_ps + llround(mean_period_ps(scene));
    return time_ps >= scene_start_ps(scene) && time_ps <= end_ps;
}

double history_period_ps(const History *history, int64_t time_ps, int64_t count) {
    const Scene *scene = history_at(history, time_ps);
    if (!scene)
        return 0;
    const int64_t last = scene_cycle_at(scene, time_ps);
    const Scene *earlier = count > 0 ? history_of_cycle(history, last - count) : NULL;
    if (!earlier)
        return mean_period_ps(scene);
    return (double)(scene_time_of(scene, last) - scene_time_of(earlier, last - count)) / (double)count;
}
