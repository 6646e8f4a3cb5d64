/* Holds the mode that a probe found against a panel's rules. */
#pragma once

#include "analysis/probe/probe.h"

/* Fills in all of the fit but its panel. */
void fit_panel(PanelFit *fit, const Probe *probe);
