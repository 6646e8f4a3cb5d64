/* Draws a waveform, for any pen. */
#pragma once

#include "inspect/pen.h"
#include "inspect/waveform.h"

double sketch_waveform_height(const Waveform *waveform, double width);
void sketch_waveform(const Pen *pen, const Waveform *waveform, double left, double top, double width);
