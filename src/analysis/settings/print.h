/* A mode written out whole in a dialect. */
#pragma once

#include "analysis/settings/dialect.h"

/* Adds whole lines, with the panel's polarities and a clock that is rounded harmlessly. What is not judged is
 * kept from `given`, which may be NULL. It fails if the dialect cannot give the panel what it needs. */
bool settings_print(Text *text, const Panel *panel, Mode mode, const Dialect *dialect, const Settings *given,
                    Error *error);
