/* The signals of raw streams, for whoever feeds such words without a file. */
#pragma once

#include "pipeline/trace/signals.h"

bool raw_declare_rgb(SignalTable *table, Error *error);
bool raw_declare_lvds(SignalTable *table, unsigned lane_count, Error *error);
