/* A frame record: all the cycles from one frame start to the next, with the picture that they made and the
 * places of their violations. Cycles outside any frame make records too. */
#pragma once

#include "pipeline/link/timing.h"
#include "pipeline/raster/frame.h"
#include "pipeline/verdict/findings.h"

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
    Place place;
    Status status;
} Flaw;

typedef struct {
    uint64_t serial; /* Counts from 1. */
    int64_t index;   /* The frame's, or NO_INDEX. */
    Frame frame;
    bool picture_is_final;
    int64_t picture_ps; /* When the last pixel so far arrived; the record's start before the first. */
    double clock_hz;    /* Above 0 where it gives the cycles' times. */

    Span *spans; /* A record in use has at least one. */
    size_t span_count;
    Flaw *flaws;
    size_t flaw_count;

    size_t cycle_capacity; /* 0 in a copy, which has none of these. */
    uint32_t *words[WORD_LIMIT];
    uint32_t *unknown[WORD_LIMIT];
    uint32_t *offsets_ps; /* From the start of each cycle's span. */
} FrameRecord;

/* The most memory that a record of this panel takes. */
size_t record_size(const Panel *panel);

/* Free it with record_free, also when this fails. One without cycles can only be copied into. */
bool record_init(FrameRecord *record, const Panel *panel, bool with_cycles, Error *error);
void record_free(FrameRecord *record);

void record_begin(FrameRecord *record, uint64_t serial, int64_t index);

/* Adds as much of the run as there is room for, and returns how many cycles that was. */
size_t record_add_run(FrameRecord *record, const Run *run, int32_t column);

/* Takes the rows that have arrived since the last call. */
void record_update_picture(FrameRecord *record, const Frame *frame);

/* Copies all but the cycles' words and times. */
void record_copy(FrameRecord *to, const FrameRecord *from);

/* Fills the rows that have not arrived from an earlier picture, as the glass does. */
void record_fill_picture(FrameRecord *record, const Frame *earlier);

static inline int64_t record_start_ps(const FrameRecord *record) {
    return record->spans[0].start_ps;
}

static inline int64_t record_last_ps(const FrameRecord *record) {
    return record->spans[record->span_count - 1].last_ps;
}

static inline int64_t span_end_cycle(const Span *span) {
    return span->first_cycle + span->count;
}

static inline int64_t record_end_cycle(const FrameRecord *record) {
    return span_end_cycle(&record->spans[record->span_count - 1]);
}

static inline bool record_has_cycle(const FrameRecord *record, int64_t cycle) {
    return cycle >= record->spans[0].first_cycle && cycle < record_end_cycle(record);
}

/* Whether the panel uses the control, and it is known to be in its pulse. */
bool span_is_active(const Span *span, const Link *link, Control control);

/* These two take a cycle of the record. In a copy, the time is interpolated. */
const Span *record_span_of(const FrameRecord *record, int64_t cycle);
int64_t record_time_of(const FrameRecord *record, int64_t cycle);

/* The last cycle at or before the time; the first if there is none. */
int64_t record_cycle_at(const FrameRecord *record, int64_t time_ps);

/* The cycle that carried this clock of the picture, or NO_CYCLE. */
int64_t record_cycle_of_pixel(const FrameRecord *record, unsigned row, unsigned column);

/* The pins in one cycle. Not for a copy. */
PinState record_pins(const FrameRecord *record, int64_t cycle);

/* "frame 3", "frame 3 (not whole)" or "outside a frame". */
Label record_label(const FrameRecord *record);
