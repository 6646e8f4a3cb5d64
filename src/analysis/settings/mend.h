/* The changes that turn settings into others, as lines of the user's own files. */
#pragma once

#include "analysis/settings/dialect.h"

#define CORRECTION_LIMIT (FIELD_COUNT + 1)

typedef struct {
    Spot spot; /* Its text is the whole line. With none, `now` is a setting for the user to place. */
    Text now;
} Correction;

/* Start with {0}. The lines come first, in their order. */
typedef struct {
    Correction corrections[CORRECTION_LIMIT];
    size_t count;
} Mend;

/* `mapping` is the one to send instead, or NULL. What the dialect has no setting for is left out. */
bool mend_settings(Mend *mend, const Settings *settings, const double wanted[FIELD_COUNT],
                   const char *mapping, Error *error);
void mend_free(Mend *mend);
