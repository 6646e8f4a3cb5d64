/* What came of one case. Every report of a suite is made from these. */
#pragma once

#include "base/image.h"
#include "harness/vectors/suite.h"

typedef enum { OUTCOME_PASSED, OUTCOME_FAILED, OUTCOME_ERROR, OUTCOME_KIND_COUNT } OutcomeKind;

/* One expectation that did not hold. */
typedef struct {
    char key[128]; /* Within "expect": "failing", "measured.h.period". */
    Text expected; /* Both as a person reads them. */
    Text seen;

    /* What would make it hold, if anything would: JSON in place of `item`, or a PNG in place of a file. */
    const cJSON *item;
    Text new_content;
    Text png_path;
} Mismatch;

typedef struct {
    const SuiteCase *vector;
    OutcomeKind kind;
    Text error;           /* With OUTCOME_ERROR: the file, the key and the cause. */
    Mismatch *mismatches; /* With OUTCOME_FAILED. */
    size_t mismatch_count;
    size_t mismatch_capacity;
    Text findings; /* With OUTCOME_FAILED: the check's violations and warnings, one a line. */
    Text report;   /* The check's JSON, if it was asked for. */

    /* The first frame that differed. A picture that there is not has a NULL `rgb`: a CRC gives only `seen`.
     * The difference is the seen frame, dimmed, with each differing pixel in magenta. */
    int64_t frame;
    Image expected;
    Image seen;
    Image difference;
} Outcome;

/* A new mismatch at a place in the vector, which is valid until the next. NULL with the node's error set. */
Mismatch *outcome_add_mismatch(Outcome *outcome, JsonNode place);

/* Says that the place should hold this JSON instead, and takes over the text. */
bool outcome_add_change(Outcome *outcome, JsonNode place, Text *json);

/* Adds why the case did not pass, in lines, with each expected value beside the seen one. */
void outcome_describe(Text *text, const Outcome *outcome);

void mismatch_free(Mismatch *mismatch);
void outcome_free(Outcome *outcome);
