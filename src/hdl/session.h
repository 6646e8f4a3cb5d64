/* One panel in a simulation, from its parameters to its printed report. */
#pragma once

#include "hdl/feed.h"
#include "hdl/options.h"

#define EXIT_ERROR 2

typedef struct {
    const char *instance;
    const char *panel;
    const char *options;
    Pinout pinout;
    int tick_exponent; /* A tick of the simulator's time is this power of ten of a second. */
    bool is_verilator; /* Its changes have no x or z, and come by Session.relay, not by session_change. */
} SessionParameters;

/* Why the simulation might finish now. */
typedef enum { WISH_NONE, WISH_HAS_ITS_FRAMES, WISH_STOP } Wish;

typedef struct {
    Relay relay;

    char *instance;
    SessionOptions options;

    /* What follows is the relay thread's while that is busy, and lies in other cache lines than the relay. */
    vpanel *panel;
    Feed feed;
    int64_t whole_frames;
    Text news; /* Violations that have not been printed yet. */
    Wish wish;
    bool has_error;
} Session;

/* Prints the reason if it fails. */
Session *session_open(const SessionParameters *parameters);

/* As feed_word. */
void session_change(Session *session, uint64_t ticks, unsigned word, uint32_t level, uint32_t unknown);

/* Prints the violations that are new. Returns each wish once. */
Wish session_tell(Session *session);

/* Prints and saves the reports, frees the session, and returns the exit code of `vpanel check`. */
int session_finish(Session *session, uint64_t end_ticks);
