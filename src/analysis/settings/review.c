#include "analysis/settings/review.h"

#include "analysis/diagnose/nearest_mode.h"
#include "analysis/mode/reach.h"
#include "analysis/settings/hints.h"
#include "analysis/settings/takers.h"

#include <stdlib.h>

/* The clock is one that `unit` can hold. */
static bool find_nearest(const Review *review, ClockUnit unit, unsigned multiple, Mode *nearest,
                         Error *error) {
    Panel *within = panel_within_reach(review->panel, review->policy, review->max_clock_hz, error);
    *nearest = review->given.mode;
    nearest->clock_hz *= clock_unit_factor(nearest);
    if (nearest->clock_hz > review->max_clock_hz)
        nearest->clock_hz = review->max_clock_hz;
    const bool found = within && mode_nearest(within, nearest, nearest, error) &&
                       (multiple == 0 || mode_round_clock(within, unit, multiple, nearest, error));
    free(within);
    return found;
}

bool review_take_nearest(Review *review, Error *error) {
    Mode nearest;
    if (!find_nearest(review, IN_HZ, 0, &nearest, error))
        return false;
    review->given = (GivenMode){nearest, .bus = review->given.bus};
    return review->is_suggested = true;
}

bool review_suggest(Review *review, Error *error) {
    Mode *mode = &review->given.mode;
    review->is_suggested = true;
    if (mode->clock_hz > review->max_clock_hz)
        return FAIL(error, "--clock is above --max-clock");
    if (!isnan(mode->clock_hz))
        return mode_for_clock(review->panel, mode->clock_hz, mode, error);
    return mode_typical(review->panel, mode, error) &&
           (mode->clock_hz <= review->max_clock_hz || review_take_nearest(review, error));
}

/* The timing is judged as it will be once the polarities are mended, since a wrong one moves the porches. */
static bool needs_other_timing(const Review *review, bool *is_needed, Error *error) {
    const Mode *mode = &review->given.mode;
    ModeVerdict judged = {0};
    const bool is_judged =
        mode_judge(review->panel, &(GivenMode){.mode = *mode}, review->policy, &judged, error);
    bool is_refused = judged.findings.counts[STATUS_FAIL] > 0;
    for (size_t i = 0; i < judged.findings.rule_count; i++)
        is_refused |= judged.findings.rules[i].is_far_from_known;
    findings_free(&judged.findings);
    *is_needed = is_refused && mode_broken_rules(review->panel, mode, NULL) > 0 &&
                 !link_count_is_wrong(review->panel, &review->given.bus);
    return is_judged;
}

/* Changes the timing only if `nearest` is not NULL, and only the levels that are wrong. */
static bool mend(Review *review, const Mode *nearest, Error *error) {
    const Panel *panel = review->panel;
    const Settings *settings = review->settings;
    const Polarities *polarities = &review->given.polarities;
    const Mapping *mapping =
        review->given.bus.is_mirrored ? NULL : mapping_to_send(panel, &review->given.bus);
    const bool is_needed[FIELD_COUNT] = {
        [FIELD_HSYNC_LEVEL] = polarity_is_wrong(panel, polarities, HSYNC),
        [FIELD_VSYNC_LEVEL] = polarity_is_wrong(panel, polarities, VSYNC),
        [FIELD_DE_LEVEL] = polarity_is_wrong(panel, polarities, DE),
        [FIELD_DATA_EDGE] = edge_is_wrong(panel, polarities->after_driving_edge),
        [FIELD_SYNC_EDGE] = sync_edge_is_wrong(panel, polarities),
        [FIELD_REFRESH] = nearest && !isnan(settings->values[FIELD_REFRESH])};
    double wanted[FIELD_COUNT];
    values_of_mode(panel, nearest ? nearest : &review->given.mode, wanted);
    for (Field field = 0; field < FIELD_COUNT; field++)
        wanted[field] = is_needed[field] || (nearest && field <= FIELD_CLOCK) ? wanted[field] : NAN;
    return mend_settings(&review->mend, settings, wanted,
                         mapping && mapping_is_standard(mapping) ? mapping->name : NULL, error);
}

static bool advise(Review *review, Hints *hints, Error *error) {
    const Settings *settings = review->is_suggested ? NULL : review->settings;
    const bool is_rounded =
        settings && settings->of[FIELD_CLOCK].key.name && isnan(settings->overrides[FIELD_CLOCK]);
    bool is_needed;
    Mode nearest;
    Error why_not;
    if (!needs_other_timing(review, &is_needed, error))
        return false;
    hint_signal(review->panel, &review->given, settings, hints);
    const bool is_found =
        is_needed && find_nearest(review, is_rounded ? settings->of[FIELD_CLOCK].key.unit : IN_HZ,
                                  is_rounded ? review->panel->link.pixels_per_clock : 0, &nearest, &why_not);
    if (is_found) {
        hint_nearest_mode(review->panel, &review->given.mode, &nearest, hints);
    } else if (is_needed) {
        Text text = {.failed = error_is_about_memory(&why_not)};
        text_add(&text, why_not.message);
        hints_add(hints, "nearest-mode", &text);
    }
    return !settings || mend(review, is_found ? &nearest : NULL, error);
}

bool review_run(Review *review, Error *error) {
    Hints hints = {review->hints, 0, false};
    if (!review->is_suggested)
        hint_clock(&review->given.mode, review->settings, &hints);
    const bool done =
        review->panel ? mode_judge(review->panel, &review->given, review->policy, &review->judged, error) &&
                            advise(review, &hints, error)
                      : find_takers(&review->given, &review->takers, &review->doubtful_takers, error);
    review->hint_count = hints.count;
    return done && (!hints.failed || FAIL_MEMORY(error));
}

void review_free(Review *review) {
    findings_free(&review->judged.findings);
    mend_free(&review->mend);
    text_free(&review->takers);
    text_free(&review->doubtful_takers);
}
