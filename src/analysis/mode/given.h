/* A mode as a user gives it, with the polarities that it states, and the verdict on it. */
#pragma once

#include "analysis/mode/bus.h"
#include "analysis/mode/mode.h"
#include "pipeline/verdict/findings.h"
#include "pipeline/verdict/policy.h"

typedef enum { LEVEL_NOT_STATED, LEVEL_LOW, LEVEL_HIGH } StatedLevel;

typedef struct {
    StatedLevel active[CONTROL_COUNT];
    StatedLevel after_driving_edge; /* Of the clock: high if the pins change as it rises. */
    StatedLevel after_sync_edge;    /* The same for the syncs, where that is stated apart. */
} Polarities;

typedef struct {
    Mode mode;
    Polarities polarities;
    StatedBus bus;
} GivenMode;

#define NO_CLOCK_REASON "the settings have no pixel clock: give it with --clock"

/* Free it with findings_free. */
typedef struct {
    Findings findings;
    Verdict verdict;
    const char *why_incomplete; /* Or NULL. */
} ModeVerdict;

/* Turns a mode that counts pixels into the panel's clocks. */
bool mode_from_pixels(const Panel *panel, Mode *mode, Error *error);

/* Where the pins that are driven select the timing mode, selects the one for this bus. */
void panel_select_by_bus(Panel *panel, const StatedBus *bus);

/* Whether the panel uses the control, and takes it the other way up. */
bool polarity_is_wrong(const Panel *panel, const Polarities *polarities, Control control);

/* Whether pins that change on this edge do so as the panel samples them. */
bool edge_is_wrong(const Panel *panel, StatedLevel after_driving_edge);
bool sync_edge_is_wrong(const Panel *panel, const Polarities *polarities);

/* Every rule that a mode does not settle is unchecked. */
bool mode_judge(const Panel *panel, const GivenMode *given, const Policy *policy, ModeVerdict *judged,
                Error *error);
