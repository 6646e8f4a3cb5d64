/* The judge's running score, which judge.c keeps and conclude.c reads. */
#pragma once

#include "base/vote.h"
#include "pipeline/verdict/judge.h"
#include "pipeline/verdict/start_up.h"

/* Kinds of violation kept apart for one rule in one phase. Any more are counted with the last. */
#define KIND_LIMIT 6

typedef enum {
    PHASE_EXCUSED,  /* Start-ups that have ended. */
    PHASE_START_UP, /* The one that has not. */
    PHASE_FIRM,
    PHASE_COUNT,
} Phase;

typedef struct {
    bool is_measured;
    double min;
    double max;
    bool is_undecided;
    bool undecided_by_order;   /* A pin and the clock changed in one sample. */
    Reading undecided;         /* The first. */
    const char *undecided_why; /* Where no instrument would decide it; else NULL. */
    Violation violations[KIND_LIMIT];
    size_t violation_count;
} Tally;

typedef struct RuleScore RuleScore;
struct RuleScore {
    const Rule *rule;
    RuleScore *next; /* On the same quantity. */
    Tally tallies[PHASE_COUNT];
    double last_max;
    double resolution_ps;
    bool ruled_out;
    Status ruled_out_status;
    bool cannot_pass;
    char reason[SENTENCE_SIZE];
};

struct Judge {
    const Panel *panel;
    Policy policy;
    JudgeListener listener;
    MeasurementSink sink;
    RuleScore *scores;
    RuleScore *first_on[QUANTITY_COUNT];
    Vote votes[QUANTITY_COUNT];
    StartUp start_up;
};

void tally_merge(Tally *into, const Tally *from);

/* The entry that counts violations like this one, or NULL. */
const Violation *tally_find(const Tally *tally, const Violation *like);

/* The same, or a new entry with a count of 0. */
Violation *tally_entry(Tally *tally, const Violation *like);

Status violation_status(const Judge *judge, const Violation *violation, bool excused);
