#include "front/hdl/simulation.h"

#include "front/hdl/cancel.h"

#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#define SESSION_LIMIT 64

/* A main that looks at gotFinish() only between frames, or winds down first, must end by itself. */
#define OVERRUN_CHANGES_PER_PIXEL 8
#define LEAST_OVERRUN_CHANGES 1000000

/* The lock is for models that run on threads of their own. A slot is used by one model alone. */
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static Session *sessions[SESSION_LIMIT];
static bool lacks_frames[SESSION_LIMIT];
static bool finish_was_asked;
static bool hook_is_set;
static int exit_status;

/* An error counts for more than a failure, and that for more than an incomplete check. */
static void note_status(int status) {
    static const int weights[] = {
        [VPANEL_PASS] = 0, [VPANEL_INCOMPLETE] = 1, [VPANEL_FAIL] = 2, [EXIT_ERROR] = 3};
    if (weights[status] > weights[exit_status])
        exit_status = status;
}

/* A destructor runs after the simulator's own exit handlers, which may have a waveform file to close. */
__attribute__((destructor)) static void impose_exit_status(void) {
    if (cancel_has_come())
        note_status(VPANEL_INCOMPLETE);
    if (exit_status == EXIT_SUCCESS)
        return;
    (void)fflush(NULL);
    _exit(exit_status);
}

static void finish_all(void) {
    for (int number = 0; number < SESSION_LIMIT && exit_status != EXIT_ERROR; number++) {
        Session *session = sessions[number];
        if (!session)
            continue;
        if (!session->ticks_at_exit && !finish_was_asked && !session->feed.keeps_only_order)
            session_note(session, "the simulation did not tell of its end, as final() does in Verilator, so "
                                  "the check ends at the last change of a pin");
        simulation_finish(session, session->ticks_at_exit ? session->ticks_at_exit() : 0);
    }
}

Session *simulation_open(const SessionParameters *parameters) {
    pthread_mutex_lock(&lock);
    int number = 0;
    while (number < SESSION_LIMIT && sessions[number])
        number++;
    if (number == SESSION_LIMIT)
        (void)fprintf(stderr, "vpanel: a simulation can have at most %d panels\n", SESSION_LIMIT);
    Session *session = number < SESSION_LIMIT ? session_open(parameters) : NULL;
    /* After the first window has opened, so that this runs before the exit handlers of its libraries. */
    hook_is_set = hook_is_set || atexit(finish_all) == 0;
    if (!session || !hook_is_set) {
        note_status(EXIT_ERROR);
        pthread_mutex_unlock(&lock);
        exit(EXIT_ERROR);
    }
    cancel_catch_signals();
    sessions[number] = session;
    lacks_frames[number] = session->options.finish_after_frames > 0;
    finish_was_asked = false;
    pthread_mutex_unlock(&lock);
    return session;
}

int simulation_number(const Session *session) {
    int number = 0;
    pthread_mutex_lock(&lock);
    while (sessions[number] != session)
        number++;
    pthread_mutex_unlock(&lock);
    return number;
}

Session *simulation_session(int number) {
    return sessions[number];
}

/* Where several panels wait for frames, the last of them ends the simulation. */
bool simulation_poll(Session *session) {
    const Wish wish = session_tell(session);
    if (wish == WISH_NONE)
        return false;
    const int number = simulation_number(session);
    pthread_mutex_lock(&lock);
    lacks_frames[number] = false;
    bool any_lacks_frames = false;
    for (size_t i = 0; i < SESSION_LIMIT; i++)
        any_lacks_frames |= lacks_frames[i];
    const bool asks = !finish_was_asked && (wish == WISH_STOP || !any_lacks_frames);
    finish_was_asked |= asks;
    pthread_mutex_unlock(&lock);
    return asks;
}

static void report(Session *session, uint64_t end_ticks) {
    const int status = session_report(session, end_ticks);
    pthread_mutex_lock(&lock);
    note_status(status);
    pthread_mutex_unlock(&lock);
}

bool simulation_is_overrun(const Session *session) {
    if (!session->has_wished)
        return false;
    pthread_mutex_lock(&lock);
    const bool is_overrun = finish_was_asked || session->has_reported;
    pthread_mutex_unlock(&lock);
    return is_overrun;
}

/* Verilator exits at a second $finish, and closes its dumps first. Where it does not, the next call exits. */
bool simulation_overrun(Session *session, uint64_t ticks) {
    const vpanel_info *info = vpanel_get_info(session->panel);
    const uint64_t limit =
        MAX((uint64_t)info->width * info->height * OVERRUN_CHANGES_PER_PIXEL, LEAST_OVERRUN_CHANGES);
    if (session->overrun_changes > limit)
        exit(EXIT_SUCCESS);
    session->overrun_changes += session->relay.block_size;
    relay_drain(&session->relay);
    report(session, ticks);
    if (session->overrun_changes > limit)
        session_note(session, "ending the process, whose main does not stop at gotFinish()");
    return session->overrun_changes > limit;
}

void simulation_finish(Session *session, uint64_t end_ticks) {
    const int number = simulation_number(session);
    pthread_mutex_lock(&lock);
    sessions[number] = NULL;
    lacks_frames[number] = false;
    pthread_mutex_unlock(&lock);
    report(session, end_ticks);
    session_close(session);
}
