/* Fills a waveform that has been begun with the tracks of one source. */
#pragma once

#include "analysis/inspect/history.h"
#include "analysis/inspect/pin_recorder.h"

/* The cycles as the panel sampled them. The data is left out where they are too many to read. */
void tracks_add_cycles(Waveform *waveform, const History *history, const Wiring *wiring);

/* The video pins, with their own times. */
void tracks_add_pins(Waveform *waveform, const PinRecorder *recorder);

/* Supplies and controls, in the order of a power sequence. */
void tracks_add_slow_signals(Waveform *waveform, const PinRecorder *recorder);

void tracks_add_straps(Waveform *waveform, const PinRecorder *recorder);
