/* The page's pictures: a few frames, each beside its raster with the violations marked. */
#pragma once

#include "analysis/inspect/inspector.h"

/* The history must have a record. The images take at most about `size_limit` bytes of the page. */
void html_add_frames(Text *page, const Result *result, const Inspector *inspector, size_t size_limit);
