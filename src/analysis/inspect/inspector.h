/* The model that the window and the page draw from: the latest frames, the violations one by one, and their
 * waveforms, all in bounded memory. It listens to a checker, so a check without it pays nothing. */
#pragma once

#include "analysis/check/checker.h"
#include "analysis/inspect/excerpt.h"

#define OCCURRENCE_LIMIT 256

/* Beside the first of each kind, a frame keeps this many of a rule's occurrences for as long as it is in the
 * history. Of those in one line it keeps one. */
#define REPEATS_PER_RECORD 8

#define NO_STOP INT64_MIN

typedef struct {
    uint64_t id;           /* Counts from 1. */
    Violation violation;   /* With this occurrence's time, place and value. */
    bool is_first;         /* Of its kind, which is the one that a report describes. */
    uint64_t record;       /* The serial of the one that it was found in, or 0. */
    Excerpt *excerpt;      /* NULL until the end of its batch. */
    bool excerpt_is_whole; /* The trace has passed its end. */
} Occurrence;

typedef struct {
    uint64_t record;
    unsigned count;
    int32_t line;
} Repeats;

typedef struct {
    History history;
    PinRecorder *recorder; /* NULL before the first batch. */
    bool keeps_repeats;
    bool finished;

    Occurrence occurrences[OCCURRENCE_LIMIT]; /* In time order. */
    size_t occurrence_count;
    uint64_t last_id;
    uint64_t tidied_record; /* The newest when the repeats of dropped records were last forgotten. */
    Repeats repeats[RULE_LIMIT];
} Inspector;

typedef struct {
    size_t history_size; /* In bytes: see history_init. */
    bool keeps_repeats;
} InspectorOptions;

/* The panel and, once it has seen one, the checker must outlive its use. */
Inspector *inspector_create(const Panel *panel, InspectorOptions options, Error *error);
void inspector_free(Inspector *inspector);

/* Call these from the checker's listeners. */
void inspector_take_run(Inspector *inspector, const Run *run, int32_t column);
void inspector_take_frame(Inspector *inspector, const Frame *frame);
void inspector_take_violation(Inspector *inspector, const Violation *entry, const Measurement *occurrence,
                              bool is_news);

/* Call this after each checker_feed. It fails if anything since the last call ran out of memory. */
bool inspector_take_batch(Inspector *inspector, Checker *checker, const TraceBatch *batch, Error *error);

static inline Recording inspector_recording(const Inspector *inspector) {
    return (Recording){&inspector->history, inspector->recorder};
}

/* Both give NULL if it has not been kept. */
const Occurrence *inspector_find(const Inspector *inspector, uint64_t id);
const Occurrence *inspector_first_of(const Inspector *inspector, const Violation *entry);

/* Stops are the times that one can step to: each record's start, and each change of the lighting that no
 * record covers. This is the nearest one after (+1) or before (-1) a time, or NO_STOP. */
int64_t inspector_next_stop(const Inspector *inspector, int64_t time_ps, int direction);

/* What the glass shows at a time. */
typedef struct {
    const FrameRecord *record; /* NULL where no video runs, or it has not been kept. */
    Lighting lighting;
} Moment;

Moment inspector_moment(const Inspector *inspector, int64_t time_ps);
