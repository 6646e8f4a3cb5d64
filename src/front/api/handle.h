/* What is behind the public handle. */
#pragma once

#include "engine/job.h"
#include "front/api/snapshot.h"

#include <vpanel/vpanel.h>

/* Small pushes wait until there are this many. Few enough to stay in the first-level cache. */
#define WAITING_WORDS 2048
#define WAITING_CHANGES 512

typedef enum {
    STAGE_SETUP,
    STAGE_CYCLES,
    STAGE_CHANGES,
    STAGE_CALLBACK, /* The checker is running, so any call comes from one of its callbacks. */
    STAGE_FINISHED,
} Stage;

typedef enum { PORT_UNUSED, PORT_BITS, PORT_VOLTS } PortKind;

struct vpanel {
    Stage stage;
    size_t waiting_count; /* Words or changes. */
    int64_t time_ps;
    int64_t flush_time_ps; /* A change from this time on is checked at once. */
    uint8_t ports[VPANEL_PORT_LIMIT];
    union {
        uint32_t words[WAITING_WORDS];
        Change changes[WAITING_CHANGES];
    } waiting;

    Job job;
    atomic_bool stop;
    vpanel_info info;
    Text roles;
    SignalTable table; /* A channel for each port. */
    size_t pin_count;
    vpanel_callbacks callbacks;
    void (*close_window)(void *window); /* Set by the window's library, beside the job's watcher. */
    Image picture;                      /* For vpanel_frame_pixels. */
    Text line;                          /* For the violation callbacks. */

    Snapshot snapshot;
    Text report;
    Error error;
};

/* Each fails, with a message unless the handle is null, if the call may not be made now. */
static inline bool handle_is_idle(vpanel *panel) {
    return panel && (panel->stage != STAGE_CALLBACK ||
                     FAIL(&panel->error, "this call cannot be made from one of the panel's callbacks"));
}

static inline bool handle_is_in_setup(vpanel *panel, const char *function) {
    return handle_is_idle(panel) &&
           (panel->stage == STAGE_SETUP ||
            FAIL(&panel->error, "%s must come before anything is pushed or read", function));
}

/* Brings what the options and the trace can change of `info` up to date. */
void handle_describe_link(vpanel *handle);

/* Builds the checker, and moves on from STAGE_SETUP. */
bool handle_start(vpanel *panel);

/* Runs a batch through the checker, and so through the callbacks. */
void handle_feed(vpanel *panel, const TraceBatch *batch);

/* As vpanel_push_bits for each, but checks them where they lie. Their ports must carry bits. */
bool handle_push_changes(vpanel *panel, Change *changes, size_t count);

/* Starts the check if need be, and feeds it what is waiting. */
bool handle_catch_up(vpanel *panel);

/* After the end of the input: writes the frames and the reports that the options ask for. */
bool handle_save(vpanel *panel);
