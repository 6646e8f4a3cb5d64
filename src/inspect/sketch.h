/* Drawings of the model, for any pen. */
#pragma once

#include "inspect/pen.h"
#include "inspect/waveform.h"

double sketch_waveform_height(const Waveform *waveform, double width);
void sketch_waveform(const Pen *pen, const Waveform *waveform, double left, double top, double width);

/* Whether a rule has a measured range and a limit to hold it against. */
bool gauge_exists(const RuleFinding *finding);

/* A bar with the legal range shaded and the measured range on top. */
void sketch_gauge(const Pen *pen, const RuleFinding *finding, Box box);
