/* What the verdict has to say: a status for each rule, and the violations. */
#pragma once

#include "panel/measurement.h"
#include "panel/panel.h"

#define SENTENCE_SIZE 240

typedef enum {
    STATUS_PASS,
    STATUS_FAIL,
    STATUS_WARN,
    STATUS_WAIVED,
    STATUS_INCONCLUSIVE,
    STATUS_UNCHECKED,
    STATUS_COUNT,
} Status;

/* The values are the program's exit codes. */
typedef enum { VERDICT_PASS = 0, VERDICT_FAIL = 1, VERDICT_INCOMPLETE = 3 } Verdict;

/* Why a violation of a rule that fails is only a warning. */
typedef enum { NOT_EXCUSED, EXCUSED_START_UP } Excuse;

/* All the repeats of one violation, described at the first. */
typedef struct {
    const Rule *rule;
    Status status; /* Fail, warn or waived. */
    Excuse excuse;
    Place place;
    int64_t time_ps;
    double measured; /* In the rule's unit. */
    double worst;    /* Of all the repeats. */
    bool too_low;
    bool one_sided;  /* The first is a bound: the truth may be worse. */
    bool only_warns; /* By its rule, or as an assumed limit of a rule that otherwise fails. */
    Limit min;       /* As they were at the first, with a relative limit worked out. */
    Limit max;
    uint64_t count;
    const char *subject; /* Or NULL. */
    char detail[SENTENCE_SIZE];
} Violation;

typedef struct {
    const Rule *rule;
    Status status;
    bool required;
    bool is_far_from_known; /* It is then inconclusive, and required. */
    bool is_measured;
    double measured_min;
    double measured_max;
    double max;                 /* The upper limit. A relative one is as last worked out, or NaN. */
    char reason[SENTENCE_SIZE]; /* What would decide an inconclusive or unchecked rule. */
} RuleFinding;

typedef struct {
    RuleFinding *rules; /* In the panel's order. */
    size_t rule_count;
    Violation *violations; /* Failures first, each kind in time order. */
    size_t violation_count;
    size_t counts[STATUS_COUNT];
    double usual[QUANTITY_COUNT]; /* What most measurements were, rule or no rule; NaN if none. */
    char covers[SENTENCE_SIZE];   /* What a pass stands for, if it has no whole frame; else "". */
    PanelOrigin origin;
} Findings;

void findings_free(Findings *findings);

static inline bool status_is_decided(Status status) {
    return status < STATUS_INCONCLUSIVE;
}

/* `seen_enough` says whether the input has all that a pass needs. */
Verdict findings_verdict(const Findings *findings, bool seen_enough);

/* Whether it is the start-up part of a fault that goes on afterwards, and so needs no line of its own. */
bool violation_repeats_another(const Findings *findings, const Violation *violation);

/* Whether two undecided rules can be listed together. */
bool findings_share_reason(const RuleFinding *first, const RuleFinding *second);

/* As JSON reports spell them. */
const char *status_name(Status status);
const char *verdict_name(Verdict verdict);
