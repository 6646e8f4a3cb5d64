/* The model's drawings as SVG within a page. Their colours come from the page's styles. */
#pragma once

#include "analysis/inspect/waveform.h"

/* Adds it twice, for a wide and for a narrow screen, so that its text keeps its size on both. */
void svg_add_waveform(Text *page, const Waveform *waveform, const char *description);

/* Only for a rule that has a gauge: see gauge_exists. */
void svg_add_gauge(Text *page, const RuleFinding *finding);
