/* What a signal's name suggests that it is. */
#pragma once

#include "panel/straps.h"
#include "pipeline/trace/signals.h"
#include "pipeline/wiring/role.h"

#define PREFIX_SIZE 40

typedef enum { POLARITY_NONE, POLARITY_PLUS, POLARITY_MINUS } Polarity;

typedef struct {
    Role role;   /* ROLE_LANE for every lane, and ROLE_COLOUR for packed colours. */
    bool packed; /* Red, green and blue in one bus. */
    int index;   /* The lane's or the bit's number, or -1. */
    Polarity polarity;
    bool pixel_clock; /* Named as one, and not only as a clock. */
    bool weak;        /* Such a name is common for other things too: it needs company. */
    char prefix[PREFIX_SIZE];
} NameReading;

/* False if the name suggests nothing, or the signal's width does not fit. */
bool name_read(const Signal *signal, const Panel *panel, NameReading *reading);

/* Whether the prefix is empty, or one that video signals usually have. */
bool prefix_is_usual(const char *prefix);

/* Whether a word of its name is in a list such as " vdd vcc ". */
bool name_mentions(const Signal *signal, const char *spaced_words);
