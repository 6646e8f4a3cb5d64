/* A suite's outcomes as one self-contained page. */
#pragma once

#include "harness/vectors/outcome.h"

/* Start with {0}. */
typedef struct {
    Text cards;  /* The cases that did not pass. */
    Text passed; /* The items of a list. */
} SuitePage;

void suite_page_add(SuitePage *page, const Outcome *outcome);

/* Adds the document to `text`. `counts` is indexed by OutcomeKind; `command` is as for html_end. */
void suite_page_write(const SuitePage *page, const size_t *counts, char *const *command, Text *text);
void suite_page_free(SuitePage *page);

/* "412 cases: 410 passed, 1 failed, 1 error". */
void phrase_counts(Text *text, const size_t *counts);
