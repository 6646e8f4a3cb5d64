/* The signals whose names suggest a pin, grouped by scope and prefix. */
#pragma once

#include "pipeline/wiring/names.h"
#include "pipeline/wiring/wiring.h"

typedef struct Candidate Candidate;
struct Candidate {
    const Signal *signal;
    NameReading name;
    unsigned depth;
    bool used_by_user;
    bool among_clocks;      /* Its scope has more than one clock. */
    const Candidate *group; /* The first with the same scope and prefix. */
    size_t group_size;
    int standing; /* How likely its group is the panel's connector: larger is better, and 0 is unlikely. */
};

typedef struct {
    Candidate *items;
    size_t count;
    size_t capacity;
} Candidates;

/* Free `items` afterwards, also when this fails. */
bool candidates_collect(Candidates *candidates, const Wiring *wiring, Error *error);

/* NULL if the signal's name suggests nothing. */
const Candidate *candidates_find(const Candidates *candidates, const Signal *signal);

/* Whether the two names suggest the same pin. */
bool candidate_is_named_like(const Candidate *candidate, const Signal *signal, const Panel *panel);

bool candidates_share_scope(const Candidate *first, const Candidate *second);

/* The other wire of a pair, or NULL. */
const Candidate *candidate_partner(const Candidate *candidate);
