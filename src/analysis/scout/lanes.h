/* For an LVDS panel with no datasheet: its links by the lanes that the trace has, and its bit mapping by the
 * picture. */
#pragma once

#include "pipeline/link/cycles.h"
#include "pipeline/wiring/wiring.h"

/* VESA's order and JEIDA's, for one number of lanes. */
typedef struct {
    const Mapping *mappings[2];
    uint64_t roughness[2]; /* The steps between neighbouring pixels, added up. */
    int last[2][COLOUR_COUNT];
    uint64_t seen_positions;
    size_t pixel_count;
} MappingTrial;

/* Gives the panel the links that the trace has, and the trial the mappings that fit them. `lane_count` gets
 * one more than the number of the last lane that is wired. */
bool lanes_learn_links(Panel *panel, const SignalTable *table, const WiringRequest *request,
                       MappingTrial *trial, unsigned *lane_count, Error *error);

void lanes_try_mappings(MappingTrial *trial, const CycleBatch *batch);

const Mapping *lanes_likely_mapping(const MappingTrial *trial);
