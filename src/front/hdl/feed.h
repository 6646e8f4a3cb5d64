/* Turns a simulator's words and ticks into the timed changes of a panel's ports. */
#pragma once

#include "front/hdl/pinout.h"
#include "front/hdl/relay.h"
#include "front/hdl/toggle_clock.h"

typedef struct {
    vpanel *panel;
    unsigned used_words; /* A bit for each. */
    bool keeps_only_order;
    bool clock_toggles;   /* In a relay's blocks. See toggle_clock.h. */
    uint64_t ps_per_tick; /* One of these two is 1. */
    uint64_t ticks_per_ps;

    unsigned given_words;
    uint32_t level[PINOUT_WORDS];
    uint32_t unknown[PINOUT_WORDS];
    uint64_t ticks;
    int64_t moment_count;
    ToggleClock toggles;
} Feed;

/* A tick is this power of ten of a second. */
void feed_set_tick(Feed *feed, int exponent);

/* Each of these fails if the panel refuses, which then has the message. */

/* Where `unknown` is set, a level of 0 is x and 1 is z. The word may be the same as before. */
bool feed_word(Feed *feed, uint64_t ticks, unsigned word, uint32_t level, uint32_t unknown);

/* Takes a relay's block, and has it checked at once. */
bool feed_block(Feed *feed, const RelayEntry *entries, size_t count);

bool feed_finish(Feed *feed, uint64_t end_ticks);
