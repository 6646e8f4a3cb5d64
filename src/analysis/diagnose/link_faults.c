/* Lanes, words and syncs that are out of place. */
#include "analysis/diagnose/link_faults.h"

#include "analysis/diagnose/advice.h"

#include <stdlib.h>

bool repair_try(const Repair *repair, const Rewiring *rewiring) {
    const bool ran = trial_run(repair->mended, repair->evidence->wiring, repair->evidence->sample, rewiring);
    repair->hints->failed |= !ran;
    return ran && trial_has_lines(repair->mended);
}

static bool has_whole_rows(const Trial *trial) {
    return trial_has_lines(trial) && !trial->broken[H_ACTIVE] &&
           trial->usual[H_ACTIVE] == panel_line_clocks(trial->sample->panel);
}

bool repair_has_worked(const Repair *repair) {
    return trial_is_legal(repair->mended) ||
           (has_whole_rows(repair->mended) && !has_whole_rows(repair->present));
}

void repair_describe_outcome(Text *text, const Repair *repair) {
    if (trial_is_legal(repair->mended))
        text_add(text, "the timing is legal");
    else
        text_add(text, "the panel finds its lines, though the mode is still not legal");
}

/* A colour bit of a flat picture looks just like DE. The true DE has the syncs beside it or, if the source
 * sends none, is the only bit of its shape. */
static bool is_believable(const Repair *repair, const Rewiring *rewiring) {
    const uint8_t *control = repair->mapping->control;
    const Activity rows = activity_in_rows(repair->mended, 0, 1);
    const Activity gaps = activity_between_rows(repair->mended, 0, 1);
    const uint64_t like_de =
        ~activity_changing(rows) & ~activity_changing(gaps) &
        (repair->panel->link.active_low[DE] ? rows.zeros & gaps.ones : rows.ones & gaps.zeros);
    const uint64_t like_hsync = ~activity_changing(rows) & activity_changing(gaps);
    const uint64_t hsync = control[HSYNC] == NO_POSITION ? 0 : position_bit(rewiring->from[control[HSYNC]]);
    const uint64_t vsync = control[VSYNC] == NO_POSITION ? 0 : position_bit(rewiring->from[control[VSYNC]]);
    if (((hsync | vsync) & (activity_changing(rows) | like_de)) ||
        (like_hsync & position_bit(control[HSYNC])))
        return false;
    return (like_hsync & hsync) || __builtin_popcountll(like_de) == 1;
}

static bool mends(const Repair *repair, Rewiring rewiring) {
    return repair_try(repair, &rewiring) && repair_has_worked(repair) && is_believable(repair, &rewiring);
}

static void report_lane_order(const Repair *repair, LaneOrder order) {
    const unsigned de_lane = repair->mapping->control[DE] / SYMBOL_BITS;
    Picture *picture = picture_create(repair->mended);
    repair->hints->failed |= !picture;
    if (picture)
        order = smoothest_lane_order(picture, repair->mapping, order);
    free(picture);
    Text text = {0};
    describe_lane_order(&text, &order);
    text_printf(&text, ": DE arrives on lane %u, and taken from there ", order.from[de_lane]);
    repair_describe_outcome(&text, repair);
    text_add(&text, ".");
    advise_lane_order(&text, repair->evidence->wiring, &order);
    hints_add(repair->hints, "lane-order", &text);
}

static bool find_lane_order(const Repair *repair) {
    const unsigned de_lane = repair->mapping->control[DE] / SYMBOL_BITS;
    for (unsigned lane = 0; lane < repair->panel->link.lanes_per_link; lane++) {
        LaneOrder order = lane_order_plain();
        order.from[de_lane] = lane;
        order.from[lane] = de_lane;
        if (lane != de_lane && mends(repair, rewiring_of_lanes(&order))) {
            report_lane_order(repair, order);
            return true;
        }
    }
    return false;
}

/* An inverted 1100011 is high for three bits, and rises four bits late. */
static bool clock_is_inverted(const Repair *repair, unsigned shift) {
    const Findings *findings = repair->evidence->findings;
    for (size_t i = 0; i < findings->rule_count; i++) {
        if (findings->rules[i].rule->quantity == LVDS_CLOCK_PATTERN && findings->rules[i].is_measured)
            return shift == 4 && findings->rules[i].measured_max < 3.5;
    }
    return false;
}

static void report_word_phase(const Repair *repair, unsigned shift) {
    const Wiring *wiring = repair->evidence->wiring;
    const bool early = shift <= SYMBOL_BITS / 2;
    const Label bits = label_value(early ? shift : SYMBOL_BITS - shift, UNIT_BITS);
    Text text = {0};
    text_printf(&text, "each word starts %s %s than the panel takes it: with the boundary there, ", bits.text,
                early ? "earlier" : "later");
    repair_describe_outcome(&text, repair);
    if (clock_is_inverted(repair, shift)) {
        text_add(&text,
                 ". The clock lane is high for 3 bits of 7, so it is inverted: exchange its + and - wires.");
        advise_inverting(&text, wiring, role_bit(ROLE_CLK));
    } else {
        text_printf(&text,
                    ". Send the data %s %s, so that the clock lane reads 1100011 over bits 6 to 0 of a word.",
                    bits.text, early ? "later" : "earlier");
    }
    hints_add(repair->hints, "word-phase", &text);
}

static bool find_word_phase(const Repair *repair) {
    for (unsigned shift = 1; shift < SYMBOL_BITS; shift++) {
        if (mends(repair, rewiring_shifting(shift))) {
            report_word_phase(repair, shift);
            return true;
        }
    }
    return false;
}

static bool find_bit_order(const Repair *repair) {
    if (!mends(repair, rewiring_reversing()))
        return false;
    Text text = {0};
    text_add(&text, "each lane's seven bits come in reverse order: read from the other end, ");
    repair_describe_outcome(&text, repair);
    text_add(&text, ". Make the serialiser send bit 6 first.");
    hints_add(repair->hints, "bit-order", &text);
    return true;
}

static bool find_exchanged_syncs(const Repair *repair) {
    const uint8_t *control = repair->mapping->control;
    if (!repair->panel->link.control_mask[HSYNC])
        return false;
    const Rewiring rewiring = rewiring_exchanging(control[HSYNC], control[VSYNC]);
    if (!repair_try(repair, &rewiring) || !trial_is_legal(repair->mended) ||
        isnan(repair->mended->usual[H_PERIOD]))
        return false;
    Text text = {0};
    text_add(&text,
             "HSYNC and VSYNC are exchanged: the other way round, the timing is legal. Put them back.");
    hints_add(repair->hints, "sync-order", &text);
    return true;
}

bool find_link_fault(const Evidence *evidence, const Trial *present, Trial *mended, Hints *hints) {
    const Repair repair = {evidence, evidence->wiring->panel, present->setting.mapping, present, mended,
                           hints};
    if (trial_is_legal(present) && !isnan(present->usual[H_PERIOD]))
        return evidence_breaks(evidence, SYNC_POLARITY) && find_inverted_syncs(&repair);
    return find_inverted_de(&repair) ||
           (repair.panel->link.type == LINK_LVDS &&
            (find_lane_order(&repair) || find_word_phase(&repair) || find_bit_order(&repair))) ||
           find_exchanged_syncs(&repair) || find_inverted_syncs(&repair);
}
