/* When start-up excuses a finding. The raster marks what lies before a frame start, but only the verdict
 * knows whether the lines there are legal. */
#pragma once

#include "panel/measurement.h"

/* Start with {0}. */
typedef struct {
    unsigned legal_lines; /* In a row. */
    bool line_is_broken;
    bool lines_settled; /* Start-up is over for the rules on the clock and the line. */
    bool settled_before_stop;
    bool any_frame_began;
    bool overran;
} StartUp;

void start_up_take_event(StartUp *start_up, VideoEvent event);

/* Of a rule that can fail. */
void start_up_take_violation(StartUp *start_up, Quantity quantity);

bool start_up_excuses(const StartUp *start_up, const Measurement *measurement);
