/* The power sequence as a waveform. */
#pragma once

#include "analysis/check/result.h"
#include "analysis/inspect/pin_recorder.h"

/* The slow signals, with the first events evenly spaced and the intervals between them. False if there is
 * nothing to show, as with a NULL recorder. */
bool timeline_waveform(Waveform *waveform, const PinRecorder *recorder, const Result *result);

/* The status that one measured interval has. */
Status interval_status(const TimedInterval *interval, const Findings *findings);

/* Its value, as figure.h words it. */
Label interval_figure(const TimedInterval *interval, const Findings *findings);
