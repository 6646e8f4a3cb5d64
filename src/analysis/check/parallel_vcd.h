/* Two threads each parse a piece of a VCD file, and take turns to check theirs. Unlike a reader that feeds a
 * checker, they share the work evenly, and no change has to move to another core. */
#pragma once

#include "analysis/check/pump.h"

bool parallel_vcd_suits(const Trace *trace);

/* For a trace that they suit. It leaves the rest of the file, at least its last piece, to trace_read. */
bool parallel_vcd_pump(Trace *trace, Checker *checker, const PumpOptions *options, Error *error);
