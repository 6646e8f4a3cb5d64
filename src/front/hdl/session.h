/* One panel in a simulation, from its parameters to its printed report. */
#pragma once

#include "front/hdl/feed.h"
#include "front/hdl/options.h"

typedef struct {
    const char *instance;
    const char *panel;
    const char *options;
    Pinout pinout;
    int tick_exponent; /* A tick of the simulator's time is this power of ten of a second. */
    bool is_verilator; /* Its changes have no x or z, and come by Session.relay, not by session_change. */
    uint64_t (*ticks_at_exit)(void); /* For a simulator that tells nobody of its end. May be NULL. */
} SessionParameters;

/* Why the simulation might finish now. */
typedef enum { WISH_NONE, WISH_HAS_ITS_FRAMES, WISH_STOP } Wish;

typedef struct {
    Relay relay;

    char *instance;
    SessionOptions options;
    uint64_t (*ticks_at_exit)(void);
    bool has_wished;
    bool has_reported;
    int status;               /* Once it has reported. */
    uint64_t overrun_changes; /* How far the simulation has gone on since then. */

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

/* From now on the relay's clock bit toggles: see toggle_clock.h. */
void session_expect_toggles(Session *session);

/* As feed_word. */
void session_change(Session *session, uint64_t ticks, unsigned word, uint32_t level, uint32_t unknown);

/* Prints lines under the panel's name. */
void session_note(const Session *session, const char *note);

/* Prints the violations that are new. Returns each wish once. */
Wish session_tell(Session *session);

/* Ends the check, prints and saves the reports, and returns the exit code of `vpanel check`. Later changes
 * are ignored, and a later call only returns the code. */
int session_report(Session *session, uint64_t end_ticks);

void session_close(Session *session);
