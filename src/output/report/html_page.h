/* The frame of a self-contained page: it has no script and loads nothing.
 *
 * Its styles follow the reader's dark mode, and suit a phone and paper. Beside the usual elements they know:
 *   .verdict with .pass, .fail or .incomplete    the banner; html_add_verdict writes one
 *   .card                                        a box around one finding
 *   .figures                                     a row of <figure>s that wraps
 *   .faint                                       text of less weight
 *   table.stack                                  a table whose rows become blocks on a phone */
#pragma once

#include "base/image.h"
#include "pipeline/verdict/findings.h"

/* Every `const char *` here is plain text, which is escaped. */
void html_begin(Text *page, const char *title);

/* Ends the page with the command that made it: words up to a NULL. `command` itself may be NULL. */
void html_end(Text *page, char *const *command);

/* Adds <TAG>text</TAG>. `tag` is markup, and may have attributes: "p class=faint". */
void html_add_element(Text *page, const char *tag, const char *text);

/* The same for a phrase that has been built, which it frees. */
void html_add_phrase(Text *page, const char *tag, Text *phrase);

/* A badge with a sign and a word, so that it does not rely on its colour. A NULL word is the status's own. */
void html_add_status(Text *page, Status status, const char *word);

void html_add_verdict(Text *page, Verdict verdict, const char *summary);

/* Adds a <figure> with the picture embedded as a PNG. It takes at most about `size_limit` bytes of the page:
 * a picture that needs more is scaled down, and the caption then says so. */
void html_add_figure(Text *page, const Image *image, const char *caption, size_t size_limit);
