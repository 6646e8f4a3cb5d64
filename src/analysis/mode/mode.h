/* A video mode: what a panel would measure of it, and the modes that a panel takes. */
#pragma once

#include "panel/measurement.h"
#include "panel/panel.h"

/* The most clocks in a line, and lines in a frame: Linux keeps each in 16 bits. */
#define MODE_TOTAL_LIMIT 65535

#define AXIS_FIELD_COUNT 4
#define MODE_FIELD_COUNT 8

/* As in Linux, the back porch excludes the sync pulse. Horizontal values are clocks, so a dual link has half
 * as many as pixels. */
typedef struct {
    int active;
    int front_porch;
    int sync;
    int back_porch;
} Axis;

/* VSYNC starts together with an HSYNC pulse, and DE is active in the picture alone. */
typedef struct {
    double clock_hz; /* NaN in settings that leave it to the clock tree. */
    Axis h;
    Axis v;
} Mode;

static inline int axis_total(const Axis *axis) {
    return axis->active + axis->front_porch + axis->sync + axis->back_porch;
}

/* The counts of both axes, numbered in their order. */
int *mode_field(Mode *mode, size_t index);

static inline double mode_refresh_hz(const Mode *mode) {
    return mode->clock_hz / axis_total(&mode->h) / axis_total(&mode->v);
}

/* What a check would measure, in the quantity's unit. NaN if a mode does not settle it on this panel. */
double mode_value(const Panel *panel, const Mode *mode, Quantity quantity);

/* The same as the stages would report it. False if there is none. */
bool mode_measurement(const Panel *panel, const Mode *mode, Quantity quantity, Measurement *measurement);

/* Counts the rules that the mode breaks, those that only warn among them. `broken` is NULL, or has room for
 * RULE_LIMIT and gets them in the panel's order. */
size_t mode_broken_rules(const Panel *panel, const Mode *mode, const Rule **broken);

/* Whether the panel can tell where frames start: it needs sync pulses, or a long enough pause in DE. */
bool mode_starts_frames(const Panel *panel, const Mode *mode);

/* The typical mode, and the corners with the least and the most blanking. Each is legal as a whole, so a
 * value gives way where the limits cannot all be reached at once. They fail if no mode meets every rule. */
bool mode_typical(const Panel *panel, Mode *mode, Error *error);
bool mode_smallest(const Panel *panel, Mode *mode, Error *error);
bool mode_largest(const Panel *panel, Mode *mode, Error *error);

/* The legal mode that differs least from `wanted`. It keeps the clock if a mode that is known to work has it.
 * With no clock, it takes one that suits the counts. If `wanted` is not legal, times and frequencies keep 1 %
 * from their limits where they can. */
bool mode_nearest(const Panel *panel, const Mode *wanted, Mode *mode, Error *error);

/* The legal mode with this clock that is nearest to the typical one, with the same margin. The error
 * gives the clocks that work. */
bool mode_for_clock(const Panel *panel, double clock_hz, Mode *mode, Error *error);
