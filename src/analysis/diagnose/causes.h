/* The searches for each kind of cause. One that returns a bool says whether it found one. */
#pragma once

#include "analysis/diagnose/diagnose.h"
#include "analysis/diagnose/texture.h"

/* Whether a rule on the quantity was broken and not waived, other than by an excused start-up. */
bool evidence_breaks(const Evidence *evidence, Quantity quantity);

/* Whether a rule on the quantity has this status. */
bool evidence_has_status(const Evidence *evidence, Quantity quantity, Status status);

bool find_timing_mode(const Evidence *evidence, Hints *hints);
bool find_clock_enable(const Evidence *evidence, Hints *hints);
void find_clock_edge(const Evidence *evidence, Hints *hints);

/* For a trace with no cycles to try anything on. */
void find_unclocked_polarity(const Evidence *evidence, Hints *hints);

/* Looks for the rewiring that mends the timing. `mended` is then its trial. */
bool find_link_fault(const Evidence *evidence, const Trial *present, Trial *mended, Hints *hints);

/* `usual` and `broken` are indexed by Quantity. */
void find_nearest_mode(const Wiring *wiring, const double *usual, const bool *broken, Hints *hints);

/* The picture as the panel takes it. */
typedef struct {
    const Evidence *evidence;
    const Trial *trial;
    const Picture *picture;
    const Mapping *mapping;
    Decoder decoder;
} Shown;

bool find_colour_order(const Shown *shown, Hints *hints);
bool find_scrambling(const Shown *shown, Hints *hints);
void find_exchanged_links(const Shown *shown, Hints *hints);
void find_missing_depth(const Shown *shown, Hints *hints);
void find_stuck_bits(const Shown *shown, Hints *hints);
void find_picture_shift(const Shown *shown, Hints *hints);

/* The order with a far smoother picture than `order`, among those that leave DE's lane as it has it.
 * Otherwise `order`. */
LaneOrder smoothest_lane_order(const Picture *picture, const Mapping *mapping, LaneOrder order);

/* Whether a source could send this mapping to the panel with no harm to the timing. */
bool mapping_is_alternative(const Panel *panel, const Mapping *present, const Mapping *other);
