/* The display timings of a device tree: `panel-timing` nodes, and the children of `display-timings`. */
#pragma once

#include "analysis/mode/devicetree/tree.h"
#include "analysis/mode/given.h"

typedef struct {
    double min;
    double typical;
    double max;
    bool is_range; /* Three values were given, not one. */
    unsigned line;
} TimingEntry;

typedef struct {
    TimingEntry active;
    TimingEntry front_porch;
    TimingEntry sync;
    TimingEntry back_porch;
} TimingAxis;

/* It counts pixels. */
typedef struct {
    size_t node;
    size_t owner; /* The panel's or the display's node. */
    TimingEntry clock_hz;
    TimingAxis h;
    TimingAxis v;
    Polarities polarities;
} Timing;

/* `name` is a node's name, label or path, or the end of its path. With NULL there must be just one timing.
 * The error lists them. */
bool timing_read(const Tree *tree, const char *name, Timing *timing);

bool tree_has_timing(const Tree *tree);

Mode timing_typical_mode(const Timing *timing);
