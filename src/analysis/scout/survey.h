/* The edges that the controls make at the start of a trace, whatever the panel will make of them. */
#pragma once

#include "pipeline/link/cycles.h"

/* Two frames of the most lines, with four edges in each. */
#define SURVEY_EDGE_LIMIT ((size_t)10 * PANEL_SIDE_LIMIT)

typedef struct {
    int64_t cycle; /* Or, with no clock, the time again. */
    int64_t time_ps;
    uint32_t levels; /* Of the controls from then on, in their places of the first word. */
} ControlState;

/* Start with {0} and the masks. It holds one unbroken stretch: a later one replaces it. */
typedef struct {
    uint32_t masks[CONTROL_COUNT]; /* 0 for one that is not traced. */
    bool has_cycles;
    bool has_own_times; /* Otherwise they follow from a clock that the user gave. */
    bool is_broken;     /* The next state does not follow on from the last. */
    ControlState states[SURVEY_EDGE_LIMIT];
    size_t count;
    ControlState end;
    unsigned edge_counts[CONTROL_COUNT];
    int64_t de_rises[2]; /* The last two, the newest first. */
    unsigned de_pauses;  /* Periods of DE that were far longer than the one before. */
    uint32_t slow_level; /* Once the video had begun. */
    uint32_t slow_unknown;
} Survey;

void survey_take_cycles(Survey *survey, const CycleBatch *batch);
void survey_take_pins(Survey *survey, const PinBatch *batch);

/* Whether it pulses, and does not just leave or enter a reset. */
bool survey_shows_pulses(const Survey *survey, Control control);

/* Whether it shows a whole frame from either edge of VSYNC or, if that rests, between pauses of DE. */
bool survey_shows_frame(const Survey *survey);

/* The longest time for which the control was low, or high, between two of its edges. */
int64_t survey_longest_phase(const Survey *survey, Control control, bool high);

/* The usual time from one of its edges to the next like it, or NaN. */
double survey_usual_period(const Survey *survey, Control control);
