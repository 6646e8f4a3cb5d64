/* Finding the signal that a name means. */
#pragma once

#include "base/text.h"
#include "pipeline/trace/signals.h"

/* A name is a signal's whole name, or its end from a scope boundary on, in any letter case. Of several
 * matches the closest in spelling and then the outermost wins. A byte may be spelled \xNN. `*rival` is
 * another as good, or NULL. */
const Signal *lookup_signal(const SignalTable *table, const char *name, const Signal **rival);

/* Of the signals that share `bus`'s name, the one with this index: writers may split a bus into its bits. */
const Signal *lookup_part(const SignalTable *table, const Signal *bus, int32_t index);

/* The indices of all those parts together, as [left:right]. */
void lookup_range(const SignalTable *table, const Signal *bus, int32_t *left, int32_t *right);

unsigned signal_depth(const Signal *signal);

/* Adds the shortest name that fits this signal alone, as printable text, and in quotes if an expression needs
 * them. */
void lookup_add_name(Text *text, const SignalTable *table, const Signal *signal);
