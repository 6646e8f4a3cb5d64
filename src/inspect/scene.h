/* A scene: all the cycles from one frame start to the next, with the picture that they made and the places of
 * their violations. Cycles outside any frame make scenes too. */
#pragma once

#include "link/timing.h"
#include "raster/frame.h"
#include "verdict/findings.h"

#define SPAN_LIMIT 32768
#define FLAW_LIMIT 32768
#define NO_CYCLE (-1)

/* Neighbouring cycles with one place, in which no control changes. */
typedef struct {
    int64_t first_cycle;
    int64_t start_ps;
    int64_t last_ps; /* Of its last cycle. */
    uint32_t count;
    int32_t line;    /* As in Place. */
    int32_t column;  /* Of its first cycle; NO_INDEX if they are not displayed. */
    uint8_t high;    /* A bit for each Control. */
    uint8_t unknown; /* Likewise. */
    bool has_unknown_words;
} Span;

/* Violations of one rule, close together. */
typedef struct {
    int64_t from_ps;
    int64_t to_ps;
    const Rule *rule;
    Status status;
} Flaw;

typedef struct {
    uint64_t serial; /* Counts from 1. */
    int64_t index;   /* The frame's, or NO_INDEX. */
    Frame frame;
    bool picture_is_final;
    int64_t picture_ps; /* When the last pixel so far arrived; the scene's start before the first. */
    double clock_hz;    /* Above 0 where it gives the cycles' times. */

    Span *spans; /* A scene in use has at least one. */
    size_t span_count;
    Flaw *flaws;
    size_t flaw_count;

    size_t cycle_capacity; /* 0 in a copy, which has none of these. */
    uint32_t *words[WORD_LIMIT];
    uint32_t *unknown[WORD_LIMIT];
    uint32_t *offsets_ps; /* From the start of each cycle's span. */
} Scene;

/* The most memory that a scene of this panel takes. */
size_t scene_size(const Panel *panel);

/* Free it with scene_free, also when this fails. One without cycles can only be copied into. */
bool scene_init(Scene *scene, const Panel *panel, bool with_cycles, Error *error);
void scene_free(Scene *scene);

void scene_begin(Scene *scene, uint64_t serial, int64_t index);

/* Adds as much of the run as there is room for, and returns how many cycles that was. */
size_t scene_add_run(Scene *scene, const Run *run, int32_t column);

/* Takes the rows that have arrived since the last call. */
void scene_update_picture(Scene *scene, const Frame *frame);

/* Copies all but the cycles' words and times. */
void scene_copy(Scene *to, const Scene *from);

/* Fills the rows that have not arrived from an earlier picture, as the glass does. */
void scene_fill_picture(Scene *scene, const Frame *earlier);

static inline int64_t scene_start_ps(const Scene *scene) {
    return scene->spans[0].start_ps;
}

static inline int64_t scene_last_ps(const Scene *scene) {
    return scene->spans[scene->span_count - 1].last_ps;
}

static inline int64_t span_end_cycle(const Span *span) {
    return span->first_cycle + span->count;
}

static inline int64_t scene_end_cycle(const Scene *scene) {
    return span_end_cycle(&scene->spans[scene->span_count - 1]);
}

static inline bool scene_has_cycle(const Scene *scene, int64_t cycle) {
    return cycle >= scene->spans[0].first_cycle && cycle < scene_end_cycle(scene);
}

/* Whether the panel uses the control, and it is known to be in its pulse. */
bool span_is_active(const Span *span, const Link *link, Control control);

/* These two take a cycle of the scene. In a copy, the time is interpolated. */
const Span *scene_span_of(const Scene *scene, int64_t cycle);
int64_t scene_time_of(const Scene *scene, int64_t cycle);

/* The last cycle at or before the time; the first if there is none. */
int64_t scene_cycle_at(const Scene *scene, int64_t time_ps);

/* The cycle that carried this clock of the picture, or NO_CYCLE. */
int64_t scene_cycle_of_pixel(const Scene *scene, unsigned row, unsigned column);

/* The pins in one cycle. Not for a copy. */
PinState scene_pins(const Scene *scene, int64_t cycle);

/* "frame 3", "frame 3 (not whole)" or "outside a frame". */
Label scene_label(const Scene *scene);
