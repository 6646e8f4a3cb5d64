/* A mode as a user gives it, with the polarities that it states, and the verdict on it. */
#pragma once

#include "analysis/mode/mode.h"
#include "pipeline/verdict/findings.h"
#include "pipeline/verdict/policy.h"

typedef enum { LEVEL_NOT_STATED, LEVEL_LOW, LEVEL_HIGH } StatedLevel;

typedef struct {
    StatedLevel active[CONTROL_COUNT];
    StatedLevel after_driving_edge; /* Of the clock: high if the pins change as it rises. */
} Polarities;

/* Reads an X11 modeline, with or without its first word and its name. The mode counts pixels. */
bool modeline_parse(const char *modeline, Mode *mode, Polarities *polarities, Error *error);

/* Turns a mode that counts pixels into the panel's clocks. */
bool mode_from_pixels(const Panel *panel, Mode *mode, Error *error);

/* Whether the panel uses the control, and takes it the other way up. */
bool polarity_is_wrong(const Panel *panel, const Polarities *polarities, Control control);

/* Every rule that a mode does not settle is unchecked. Free the findings with findings_free. */
bool mode_judge(const Panel *panel, const Mode *mode, const Polarities *polarities, const Policy *policy,
                Findings *findings, Error *error);
