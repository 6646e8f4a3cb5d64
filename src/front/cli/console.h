/* The program's standard output and error, and the signals that stop it. */
#pragma once

#include "base/text.h"
#include "pipeline/trace/batch.h"

#include <stdatomic.h>

/* Whether to colour what goes to this descriptor: only on a terminal, and not with NO_COLOR. */
bool console_colours(int descriptor);

/* Writes the text to standard output and frees it. */
bool console_print(Text *text, Error *error);

/* Writes the text to standard error, over any progress bar, and frees it. */
void console_tell(Text *text);

/* Shows a bar on standard error, if that is a terminal and the work has gone on for a while.
 * With a total of 0 it shows the amount done, in `unit`s. */
void console_progress(uint64_t done, uint64_t total, const char *unit);
void console_progress_through(const TraceBatch *batch);
void console_end_progress(void);

/* From this call on, the first Ctrl-C, SIGTERM and SIGHUP only set the flag. The program may set it too. */
atomic_bool *console_stop_flag(void);

/* Whether SIGTERM or SIGHUP has come. Unlike Ctrl-C, they do not say that the user has seen enough. */
bool console_is_cancelled(void);

/* Lets such a signal have its usual effect after all. */
void console_die_if_cancelled(void);
