/* What the node that owns a timing says about the panel's link. */
#pragma once

#include "analysis/mode/devicetree/timing.h"

typedef struct {
    char mapping[32]; /* "" for parallel RGB. */
    bool mirrored;    /* Each lane sends bit 0 first. */
    bool is_dual;
    unsigned colour_bits; /* Parallel; 0 if it is not stated. */
} TreeBus;

/* What is set in `bus` already stays. */
bool tree_bus_read(const Tree *tree, const Timing *timing, TreeBus *bus);
