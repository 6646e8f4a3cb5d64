/* What setting of the instrument would decide an inconclusive rule. */
#pragma once

#include "pipeline/verdict/score.h"

/* Writes the finding's reason. `resolution_ps` is that of the signals that show the rule. */
void advise_on_doubt(RuleFinding *finding, const Tally *tally, double resolution_ps);
