/* Fills a waveform that has been begun with the tracks of one source. */
#pragma once

#include "inspect/history.h"
#include "inspect/tap.h"

/* The cycles as the panel sampled them. The data is left out where they are too many to read. */
void cut_cycles(Waveform *waveform, const History *history, const Wiring *wiring);

/* The video pins, with their own times. */
void cut_pins(Waveform *waveform, const Tap *tap);

/* Supplies and controls, in the order of a power sequence. */
void cut_slow_signals(Waveform *waveform, const Tap *tap);

void cut_straps(Waveform *waveform, const Tap *tap);
