#include "analysis/diagnose/causes.h"

#include <stdlib.h>

bool evidence_breaks(const Evidence *evidence, Quantity quantity) {
    const Findings *findings = evidence->findings;
    for (const Violation *violation = findings->violations;
         violation < findings->violations + findings->violation_count; violation++) {
        const bool counts = violation->status == STATUS_FAIL ||
                            (violation->status == STATUS_WARN && violation->excuse == NOT_EXCUSED);
        if (counts && violation->rule->quantity == quantity)
            return true;
    }
    return false;
}

bool evidence_has_status(const Evidence *evidence, Quantity quantity, Status status) {
    const Findings *findings = evidence->findings;
    for (size_t i = 0; i < findings->rule_count; i++) {
        if (findings->rules[i].rule->quantity == quantity && findings->rules[i].status == status)
            return true;
    }
    return false;
}

/* A stream in which the panel finds no line breaks no rule if it is short. */
static bool timing_is_suspect(const Evidence *evidence) {
    bool suspect = isnan(evidence->findings->usual[H_PERIOD]) || evidence_breaks(evidence, SIGNAL_STUCK) ||
                   evidence_breaks(evidence, SYNC_POLARITY);
    for (Quantity quantity = 0; quantity < QUANTITY_COUNT; quantity++)
        suspect |= quantity_is_of_mode(quantity) && evidence_breaks(evidence, quantity);
    return suspect;
}

static void diagnose_picture(const Evidence *evidence, const Trial *trial, Hints *hints) {
    /* A picture that is as expected needs no explaining, and x or z reads as a stuck 0. */
    if (!trial_has_lines(trial) || evidence_has_status(evidence, PICTURE_EXPECTED, STATUS_PASS) ||
        evidence_breaks(evidence, SIGNAL_UNKNOWN))
        return;
    Picture *picture = picture_create(trial);
    hints->failed |= !picture;
    if (!picture)
        return;
    const Rewiring none = rewiring_none();
    Shown shown = {evidence, trial, picture, trial->setting.mapping, .decoder.depth = 0};
    decoder_init(&shown.decoder, shown.mapping, &none);
    if (evidence->wiring->panel->link.clocks_per_pixel == 1 && !find_colour_order(&shown, hints) &&
        !find_scrambling(&shown, hints)) {
        find_exchanged_links(&shown, hints);
        find_missing_depth(&shown, hints);
        find_stuck_bits(&shown, hints);
    }
    find_picture_shift(&shown, hints);
    free(picture);
}

static void diagnose_mode(const Evidence *evidence, Hints *hints) {
    bool failed[QUANTITY_COUNT];
    for (Quantity quantity = 0; quantity < QUANTITY_COUNT; quantity++)
        failed[quantity] = evidence_has_status(evidence, quantity, STATUS_FAIL);
    find_nearest_mode(evidence->wiring, evidence->findings->usual, failed, hints);
}

static void diagnose_cycles(const Evidence *evidence, Hints *hints) {
    const Rewiring none = rewiring_none();
    const bool is_suspect = evidence->sample->has_moved && timing_is_suspect(evidence);
    /* In the wrong mode or on the wrong clock, every other hint would mislead. */
    if (is_suspect && (find_timing_mode(evidence, hints) || find_clock_enable(evidence, hints)))
        return;
    Trial present = {0};
    Trial mended = {0};
    hints->failed |=
        evidence->sample->has_moved && !trial_run(&present, evidence->wiring, evidence->sample, &none);
    find_clock_edge(evidence, hints);
    if (is_suspect && !hints->failed && find_link_fault(evidence, &present, &mended, hints)) {
        find_nearest_mode(evidence->wiring, mended.usual, mended.broken, hints);
    } else if (!hints->failed) {
        diagnose_picture(evidence, &present, hints);
        diagnose_mode(evidence, hints);
    }
    trial_free(&present);
    trial_free(&mended);
}

bool diagnose(const Evidence *evidence, Hint *items, size_t *count, Error *error) {
    Hints hints = {items, 0, false};
    if (evidence->sample->count > 0)
        diagnose_cycles(evidence, &hints);
    else
        find_unclocked_polarity(evidence, &hints);
    *count = hints.count;
    return !hints.failed || FAIL_MEMORY(error);
}
