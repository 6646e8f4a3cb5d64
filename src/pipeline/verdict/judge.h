/* Holds every measurement against the panel's rules and keeps the score, in memory that does not grow. */
#pragma once

#include "pipeline/verdict/findings.h"
#include "pipeline/verdict/policy.h"

typedef struct {
    void *context;
    /* Gets every occurrence as it is found, with `violation` as its entry is so far. The status may yet
     * change, if no frame starts. `is_news` marks the first of its kind in the trace. May
     * be NULL. */
    void (*violation)(void *context, const Violation *violation, const Measurement *occurrence, bool is_news);
} JudgeListener;

typedef struct Judge Judge;

/* The panel must outlive the judge and its findings. */
Judge *judge_create(const Panel *panel, const Policy *policy, JudgeListener listener, Error *error);
void judge_free(Judge *judge);

const MeasurementSink *judge_sink(Judge *judge);

/* Says that this input cannot show the rule, and why. Its measurements are ignored from now on.
 * `status` is unchecked or inconclusive. The first reason stays. */
void judge_rule_out(Judge *judge, const Rule *rule, Status status, const char *reason);

/* Says that what was measured for the rule has turned out not to be trustworthy. */
void judge_discard(Judge *judge, const Rule *rule, Status status, const char *reason);

/* Says that this input can show a failure of the rule, but that finding none proves nothing. */
void judge_withhold_pass(Judge *judge, const Rule *rule, const char *reason);

/* The resolution of the signals that show the rule, for advice on a sample rate. */
void judge_set_resolution(Judge *judge, const Rule *rule, double resolution_ps);

/* The value that most measurements of the quantity have had so far, or NaN. */
double judge_usual(const Judge *judge, Quantity quantity);

/* The findings so far, to free with findings_free. Start-up findings fail only in the `final` ones,
 * and only if no frame started in time. */
bool judge_conclude(const Judge *judge, bool final, Findings *findings, Error *error);
