/* Draws a waveform, for any painter. */
#pragma once

#include "analysis/inspect/painter.h"
#include "analysis/inspect/waveform.h"

double sketch_waveform_height(const Waveform *waveform, double width);
void sketch_waveform(const Painter *painter, const Waveform *waveform, double left, double top, double width);
