#include "analysis/scout/lanes.h"

#include "panel/select.h"

#include <stdlib.h>

#define PIXEL_LIMIT 1000000

/* With the wrong order a picture's lowest bits become its highest. Where both read alike, VESA's is taken. */
#define SMOOTHER_SHARE 0.7

static void set_links(Panel *panel, unsigned links, const char *mapping) {
    panel->stated_link.pixels_per_clock = links;
    panel->straps.fixed_mapping = mappings_find(&panel->mappings, mapping);
    panel_select_again(panel);
}

bool lanes_learn_links(Panel *panel, const SignalTable *table, const WiringRequest *request,
                       MappingTrial *trial, unsigned *lane_count, Error *error) {
    set_links(panel, 2, "vesa-30");
    Wiring *wiring = wiring_guess(panel, table, request, error);
    if (!wiring)
        return false;
    *lane_count = LANE_LIMIT;
    while (*lane_count > 0 && !wiring_has(wiring, role_at(ROLE_LANE, *lane_count - 1)))
        --*lane_count;
    wiring_free(wiring);
    const unsigned links = *lane_count > LINK_LANE_LIMIT ? 2 : 1;
    const unsigned lanes = *lane_count == 7 ? 3 : (*lane_count + links - 1) / links;
    const char *vesa = lanes > WORD_LANES ? "vesa-30" : lanes == 3 ? "jeida-18" : "vesa-24";
    const char *jeida = lanes > WORD_LANES ? "jeida-30" : lanes == 3 ? "jeida-18" : "jeida-24";
    set_links(panel, links, vesa);
    *trial =
        (MappingTrial){.mappings = {panel->straps.fixed_mapping, mappings_find(&panel->mappings, jeida)}};
    return true;
}

static void take_pixel(MappingTrial *trial, uint64_t bits) {
    trial->seen_positions |= bits;
    for (size_t order = 0; order < COUNT_OF(trial->mappings); order++) {
        const Mapping *mapping = trial->mappings[order];
        for (Colour colour = RED; colour < COLOUR_COUNT; colour++) {
            int value = 0;
            for (unsigned bit = 0; bit < mapping->depth; bit++)
                value |= (int)(bits >> mapping->colour[colour][bit] & 1) << bit;
            trial->roughness[order] += (uint64_t)abs(value - trial->last[order][colour]);
            trial->last[order][colour] = value;
        }
    }
}

void lanes_try_mappings(MappingTrial *trial, const CycleBatch *batch) {
    const uint32_t de = position_mask(trial->mappings[0]->control[DE]);
    const bool has_fifth_lane = trial->mappings[0]->lane_count > WORD_LANES;
    for (size_t i = 0; i < batch->count && trial->pixel_count < PIXEL_LIMIT; i++) {
        if (batch->words[0][i] & de)
            take_pixel(trial, (batch->words[0][i] & WORD_MASK) |
                                  (has_fifth_lane ? (uint64_t)batch->words[1][i] << WORD_BITS : 0));
        trial->pixel_count += (batch->words[0][i] & de) != 0;
    }
}

/* A picture with nothing on the fourth lane is from a source of six bits, whose order is JEIDA's. */
const Mapping *lanes_likely_mapping(const MappingTrial *trial) {
    const uint64_t seen = trial->seen_positions & mapping_colour_positions(trial->mappings[0]);
    const bool has_six_bits = seen != 0 && seen >> (WORD_LANES - 1) * SYMBOL_BITS == 0;
    return trial->mappings[has_six_bits ||
                           (double)trial->roughness[1] < SMOOTHER_SHARE * (double)trial->roughness[0]];
}
