/* All that is said of a given mode: the verdict, the hints and the mend, or the panels that take it. */
#pragma once

#include "analysis/diagnose/hint.h"
#include "analysis/settings/mend.h"

/* Set the first five, and the rest to 0. Free it with review_free. */
typedef struct {
    const Panel *panel; /* May be NULL. */
    const Policy *policy;
    const Settings *settings; /* That give the mode, or NULL. */
    GivenMode given;          /* In the panel's clocks. */
    double max_clock_hz;      /* Of the source; may be infinite. */

    bool is_suggested;
    ModeVerdict judged;
    Hint hints[HINT_LIMIT];
    size_t hint_count;
    Mend mend;
    Text takers;          /* With no panel: the names of those that take it, a line each, */
    Text doubtful_takers; /* and of those that do with a warning or a hint. */
} Review;

/* Replace the given mode: with one for its clock or, if that is NaN, the typical one; and with the nearest.
 */
bool review_suggest(Review *review, Error *error);
bool review_take_nearest(Review *review, Error *error);

bool review_run(Review *review, Error *error);
void review_free(Review *review);
