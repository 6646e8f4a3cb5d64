/* What a user asks of the generator. `vpanel gen` and vectors share the settings and their names. */
#pragma once

#include "analysis/mode/given.h"
#include "harness/stimulus/pattern.h"
#include "pipeline/wiring/role.h"

#define GOAL_LIMIT 8

/* How the video is carried. */
typedef enum {
    FORM_WORDS, /* One row per cycle, with no edge times. */
    FORM_PARALLEL,
    FORM_SYMBOLS,
    FORM_SERIAL,
    FORM_PAIRS,
    FORM_VOLTS, /* The LVDS pairs, or a parallel link's clock, as voltages. */
    FORM_NONE,  /* Only the slow signals. */
    FORM_CHEAPEST,
} LinkForm;

/* Indexed by LinkForm, and ending with NULL. */
extern const char *const link_form_names[];

typedef enum { CORNER_TYPICAL, CORNER_SMALLEST, CORNER_LARGEST } Corner;
typedef enum { SIDE_EITHER, SIDE_LOW, SIDE_HIGH } FaultSide;

/* A value that a quantity is to have. */
typedef struct {
    Quantity quantity;
    const Rule *rule;
    double value;
} Goal;

typedef struct {
    const Panel *panel;
    LinkForm form;
    Corner corner;
    double clock_hz;              /* 0 is the corner's. */
    int fields[MODE_FIELD_COUNT]; /* Negative is the corner's. */
    bool without_de;
    unsigned inverted; /* A bit for each Control that has the other polarity than the panel's, */
    unsigned undriven; /* and for each that is tied to ground. */
    unsigned
        on_sampling_edge; /* A bit for each group of pins (timing.h) that changes as the panel samples. */
    int frames;           /* 0 is as few as show the rest. */
    int line_limit;       /* 0 is none. */

    Pattern pattern;        /* Its image is the caller's, and must outlive the plan. */
    const Mapping *mapping; /* NULL is the one that the straps select. */
    StrapLevels straps;
    unsigned straps_given;

    bool power;
    double pwm_hz;                /* 0 is not asked for. */
    double pwm_duty_percent;      /* Likewise. */
    double pin_volts[ROLE_COUNT]; /* NaN for a pin that is not given as a voltage. */

    Goal goals[GOAL_LIMIT];
    size_t goal_count;
    const Rule *fault;
    FaultSide fault_side;
    int frame; /* Where the goals and the fault apply, or NO_INDEX. */
    int line;

    /* What the stimulus is written to. */
    bool needs_edges;
    double resolution_ps; /* Above 0 for samples, which also have no x or z. */
} StimulusRequest;

void stimulus_request_init(StimulusRequest *request, const Panel *panel);

/* The names that stimulus_request_set takes, ending with NULL. */
extern const char *const stimulus_setting_names[];

/* Reads one setting; a flag takes "". The error gives the cause, and the caller adds the place. */
bool stimulus_request_set(StimulusRequest *request, const char *name, const char *value, Error *error);

/* These ask for what a source with such settings would send. A mapping that is asked for already stays;
 * otherwise `mapping` is room for the one that is sent, and must outlive the plan. */
void stimulus_request_take_polarities(StimulusRequest *request, const Polarities *polarities);
bool stimulus_request_take_mode(StimulusRequest *request, const GivenMode *given, Mapping *mapping,
                                Error *error);

/* Reads a number that is in the unit of JSON reports, or has its own: "1.2e-8", "12 ns". */
bool parse_value(const char *string, Unit unit, double *value, Error *error);
