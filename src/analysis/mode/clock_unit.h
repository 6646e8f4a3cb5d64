/* The units in which settings hold a clock. */
#pragma once

#include "analysis/mode/mode.h"

/* MHz have six decimals, and the rest are whole. Picoseconds are the period. */
typedef enum { IN_HZ, IN_KHZ, IN_10_KHZ, IN_MHZ, IN_PS } ClockUnit;

double clock_to_hertz(double value, ClockUnit unit);
double clock_from_hertz(double hertz, ClockUnit unit);

/* With every digit, since the nearest rounder clock need not be legal. */
Label label_decimal(double value);

/* Rounds `multiple` times the clock to what the unit can hold, and to the side that breaks no further rule.
 * If both sides do, the mode becomes the nearest legal one. */
bool mode_round_clock(const Panel *panel, ClockUnit unit, unsigned multiple, Mode *mode, Error *error);
