/* One panel in a simulation, from its parameters to its printed report. */
#pragma once

#include "hdl/options.h"
#include "hdl/pinout.h"

#define EXIT_ERROR 2

typedef struct {
    const char *instance;
    const char *panel;
    const char *options;
    Pinout pinout;
} SessionParameters;

typedef struct {
    vpanel *panel;
    unsigned used_words;
    Pins pins;
    int64_t time_ps;
    int64_t order; /* Counts the moments at which the pins were given. */
    bool has_news; /* One of the three below has been set. Whoever acts on that clears it. */
    bool has_its_frames;
    bool must_stop;
    bool has_error;

    char *instance;
    SessionOptions options;
    int64_t whole_frames;
} Session;

/* Prints the reason if it fails. */
Session *session_open(const SessionParameters *parameters);

/* The pins may be the same as before. */
void session_change(Session *session, int64_t time_ps, const Pins *pins);

/* Prints the reason, and ends the session's part in the simulation. */
void session_fail(Session *session, const char *message);

/* Prints and saves the reports, frees the session, and returns the exit code of `vpanel check`. */
int session_finish(Session *session, int64_t end_ps);
