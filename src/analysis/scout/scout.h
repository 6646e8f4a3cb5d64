/* Reads the start of a trace, ahead of the check, for what the panel takes from the signal itself: a timing
 * mode by the pins that are driven, straps that are in the trace, and whatever its source leaves unstated. */
#pragma once

#include "analysis/check/checker.h"

typedef struct Scout Scout;

/* Whether anything of the panel could depend on a trace. */
bool scout_may_be_needed(const Panel *panel, bool mode_is_given);

/* Whether the trace has an LVDS link, by its names and the request. The pins that feed a serialiser do not
 * count against it. */
bool scout_finds_lanes(const Panel *parallel, Panel *lvds, const SignalTable *table,
                       const WiringRequest *request);

/* Selects what the wiring alone suggests, and marks the channels that any selection may want. `panel` is the
 * options'. All must outlive the scout. */
Scout *scout_create(Panel *panel, const CheckOptions *options, SignalTable *table, Error *error);
void scout_free(Scout *scout);

void scout_feed(Scout *scout, const TraceBatch *batch);
bool scout_has_seen_enough(const Scout *scout);

/* Makes the panel what the trace has shown it to be. */
bool scout_conclude(Scout *scout, Error *error);
