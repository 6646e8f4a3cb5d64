/* Controls and lanes that are upside down. */
#include "analysis/diagnose/advice.h"
#include "analysis/diagnose/link_faults.h"
#include "pipeline/raster/frame.h"

#include <stdlib.h>
#include <string.h>

#define HABITUAL_LINES 4

static size_t active_cycles(const Sample *sample, Control control) {
    const uint32_t mask = sample->panel->link.control_mask[control];
    size_t high = 0;
    for (size_t i = 0; i < sample->count; i++)
        high += (sample->words[0][i] & mask) != 0;
    return sample->panel->link.active_low[control] ? sample->count - high : high;
}

static bool has_edges(const Sample *sample, Control control) {
    const size_t active = active_cycles(sample, control);
    return active > 0 && active < sample->count;
}

/* Inverting a short pulse only moves where the line starts, which may mend a porch by chance. So a sync
 * counts as inverted only if it is active for most of the time. */
static uint64_t mostly_active_syncs(const Repair *repair) {
    const Sample *sample = repair->evidence->sample;
    const size_t picture_cycles = (size_t)panel_line_clocks(repair->panel) * repair->panel->height;
    uint64_t positions = 0;
    for (Control control = HSYNC; control <= VSYNC; control++) {
        const size_t active = active_cycles(sample, control);
        if (active > MAX(sample->count, control == VSYNC ? picture_cycles / 2 : 0) / 2 &&
            active < sample->count)
            positions |= repair->panel->link.control_mask[control];
    }
    return positions;
}

/* `repair` is NULL if nothing was tried. */
static void report_controls(const Evidence *evidence, const Repair *repair, uint64_t positions,
                            const char *caveat, Hints *hints) {
    const Link *link = &evidence->wiring->panel->link;
    const bool several = __builtin_popcountll(positions) > 1;
    Text text = {0};
    describe_polarities(&text, link, positions);
    if (repair && trial_has_lines(repair->mended)) {
        text_printf(&text, ": with %s inverted, ", several ? "them" : "it");
        repair_describe_outcome(&text, repair);
    } else {
        text_printf(&text, ": %s active for most of the time", several ? "they are" : "it is");
    }
    text_add(&text, ".");
    advise_polarities(&text, link, positions);
    text_add(&text, caveat);
    uint64_t roles = 0;
    for (Control control = HSYNC; control < CONTROL_COUNT; control++)
        roles |= positions & link->control_mask[control] ? role_bit(role_at(ROLE_CONTROL, control)) : 0;
    if (link->type == LINK_PARALLEL)
        advise_inverting(&text, evidence->wiring, roles);
    hints_add(hints, "sync-polarity", &text);
}

static void report_lanes(const Repair *repair, unsigned lanes, const char *clue) {
    const bool several = __builtin_popcount(lanes) > 1;
    Text text = {0};
    text_add(&text, several ? "lanes" : "lane");
    for (unsigned lane = 0; lane < LINK_LANE_LIMIT; lane++) {
        if (lanes >> lane & 1)
            text_printf(&text, "%s %u",
                        !(lanes & low_bits(lane)) ? ""
                        : lanes >> lane > 1       ? ","
                                                  : " and",
                        lane);
    }
    text_printf(&text, " %s inverted: turned back, %s", several ? "are" : "is", clue);
    repair_describe_outcome(&text, repair);
    text_printf(&text, ". Exchange the + and - wires of %s pair, or invert it in the transmitter.",
                several ? "each" : "the");
    advise_inverting(&text, repair->evidence->wiring, (uint64_t)lanes << ROLE_LANE);
    hints_add(repair->hints, "lane-polarity", &text);
}

/* The lanes whose colour bits are all 1 in the blanking, if those of every other lane are all 0; else -1. */
static int lanes_high_in_blanking(const Repair *repair) {
    const Activity gaps = activity_between_rows(repair->mended, 0, 1);
    int lanes = 0;
    for (unsigned lane = 0; lane < repair->mapping->lane_count; lane++) {
        const uint64_t colours = mapping_colour_positions(repair->mapping) & lane_positions(lane);
        if (!(gaps.ones & colours) == !(gaps.zeros & colours))
            return -1;
        lanes |= (gaps.ones & colours ? 1 : 0) << lane;
    }
    return lanes;
}

/* Above 0 if the picture is far smoother with the positions inverted, and below 0 if it is without. */
static int smoother_when_inverted(const Repair *repair, uint64_t positions) {
    Picture *picture = picture_create(repair->mended);
    repair->hints->failed |= !picture;
    Texture textures[2] = {0};
    for (size_t i = 0; picture && i < 2; i++) {
        const Rewiring rewiring = rewiring_inverting(i ? positions : 0);
        Decoder decoder;
        decoder_init(&decoder, repair->mapping, &rewiring);
        textures[i] = picture_texture(picture, &decoder);
    }
    free(picture);
    return texture_is_far_smoother(&textures[1], &textures[0]) -
           texture_is_far_smoother(&textures[0], &textures[1]);
}

/* On LVDS the timing cannot tell an inverted DE from an inverted lane, but the lane's colour bits can. */
static void report_de_or_lane(const Repair *repair, uint64_t positions) {
    const unsigned lane = repair->mapping->control[DE] / SYMBOL_BITS;
    const uint32_t *masks = repair->panel->link.control_mask;
    const uint64_t controls_on_lane = (masks[HSYNC] | masks[VSYNC] | masks[DE]) & lane_positions(lane);
    const int high_lanes = lanes_high_in_blanking(repair);
    const bool may_be_lane = positions == controls_on_lane;
    const int smoother = may_be_lane ? smoother_when_inverted(repair, lane_positions(lane)) : 0;
    if (may_be_lane && high_lanes > 0 && (high_lanes >> lane & 1))
        report_lanes(repair, (unsigned)high_lanes, "the blanking is black and ");
    else if (smoother > 0)
        report_lanes(repair, 1u << lane, "the picture is far smoother and ");
    else
        report_controls(repair->evidence, repair, positions,
                        may_be_lane && high_lanes < 0 && smoother == 0
                            ? " The lane that carries DE may instead have its + and - wires exchanged."
                            : "",
                        repair->hints);
}

bool find_inverted_de(const Repair *repair) {
    const uint64_t positions = mostly_active_syncs(repair) | repair->panel->link.control_mask[DE];
    const Rewiring rewiring = rewiring_inverting(positions);
    if (!has_edges(repair->evidence->sample, DE) || !repair_try(repair, &rewiring) ||
        !repair_has_worked(repair))
        return false;
    if (repair->panel->link.type == LINK_LVDS)
        report_de_or_lane(repair, positions);
    else
        report_controls(repair->evidence, repair, positions, "", repair->hints);
    return true;
}

static bool mends_a_rule(const Repair *repair) {
    bool mends = false;
    for (Quantity quantity = 0; quantity < QUANTITY_COUNT; quantity++)
        mends |= repair->present->broken[quantity] && !repair->mended->broken[quantity];
    return mends && !repair->mended->broken[H_ACTIVE] &&
           repair->mended->broken_count <= repair->present->broken_count;
}

/* The syncs that break the rule on polarity as a habit, and not only in a pulse that hung. */
static uint64_t syncs_found_wrong(const Evidence *evidence) {
    const Findings *findings = evidence->findings;
    uint64_t positions = 0;
    if (!evidence_breaks(evidence, SYNC_POLARITY) || findings->usual[SYNC_POLARITY] != 1)
        return 0;
    for (const Violation *violation = findings->violations;
         violation < findings->violations + findings->violation_count; violation++) {
        for (Control sync = HSYNC; violation->rule->quantity == SYNC_POLARITY && sync <= VSYNC; sync++) {
            if (violation->subject && strcmp(violation->subject, control_title(sync)) == 0 &&
                (sync == VSYNC || violation->count >= HABITUAL_LINES))
                positions |= evidence->wiring->panel->link.control_mask[sync];
        }
    }
    return positions;
}

bool find_inverted_syncs(const Repair *repair) {
    const Rewiring rewiring = rewiring_inverting(mostly_active_syncs(repair));
    if (!rewiring.inverted)
        return false;
    const bool mends = repair_try(repair, &rewiring) && mends_a_rule(repair);
    if (repair->hints->failed || !(mends || (rewiring.inverted & syncs_found_wrong(repair->evidence))))
        return false;
    report_controls(repair->evidence, repair, rewiring.inverted, "", repair->hints);
    return true;
}

void find_unclocked_polarity(const Evidence *evidence, Hints *hints) {
    const uint64_t positions = syncs_found_wrong(evidence);
    if (positions)
        report_controls(evidence, NULL, positions, "", hints);
}
