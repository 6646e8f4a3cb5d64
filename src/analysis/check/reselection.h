/* Notices when the signal would give the panel another timing mode, clock edge or polarity than it began
 * with. */
#pragma once

#include "pipeline/link/cycles.h"
#include "pipeline/wiring/wiring.h"

typedef struct {
    const Wiring *wiring;
    bool has_traced_straps;
    uint32_t resting; /* In the first word: the controls whose rest selected the mode. */
    uint32_t levels;
    unsigned edge_count;
} Reselection;

void reselection_init(Reselection *reselection, const Wiring *wiring, bool mode_is_given);

/* Each gives the cause, or NULL if there is none. */
const char *reselection_by_pins(Reselection *reselection, const CycleBatch *batch);
const char *reselection_by_straps(const Reselection *reselection, const CycleBatch *batch);
