/* Gathers a fast simulator's changes in blocks, which a second thread can check while the simulator runs on.
 * The threads meet only at a hand-over, so a simulation prints and stops the same way each time. */
#pragma once

#include "base/error.h"

#include <pthread.h>
#include <semaphore.h>

/* How many changes the simulator may be ahead of the check by, with a second thread. */
#define RELAY_LEAD_CHANGES 131072

/* Entries are small, because moving them to the other core is most of their cost. A change has its level in
 * the low half. Its stamp, the high half, is its word's number and, above that, its ticks since the base. */
typedef uint64_t RelayEntry;

#define RELAY_WORD_BITS 3
#define RELAY_LONGEST_REACH_TICKS (UINT64_C(1) << (32 - RELAY_WORD_BITS))

/* In place of a word's number: the next entry is the base for those after it. Each block starts with one. */
#define RELAY_NEW_BASE 7

static inline uint32_t relay_stamp(RelayEntry entry) {
    return (uint32_t)(entry >> 32);
}

static inline unsigned relay_word(RelayEntry entry) {
    return relay_stamp(entry) % (1u << RELAY_WORD_BITS);
}

static inline uint32_t relay_ticks_since_base(RelayEntry entry) {
    return relay_stamp(entry) >> RELAY_WORD_BITS;
}

typedef struct {
    void *context;
    void (*take)(void *context, const RelayEntry *entries, size_t count);
} RelaySink;

/* vpanel_link.v adds most changes by itself, since a call is much of a small model's time. Models that users
 * have built therefore depend on this layout, and on that of an entry. */
typedef struct {
    RelayEntry *next;
    RelayEntry *end; /* From here on, `change` must be called. There is room for what that adds. */
    uint64_t base_ticks;
    uint64_t reach_ticks; /* It must also be called for a change this long after the base. */
    uint8_t (*change)(void *session, uint64_t ticks, unsigned word, unsigned level); /* Set in dpi.c. */
} RelayEntrance;

typedef struct {
    RelayEntrance entrance;
    uint64_t due_ticks; /* From then on, even a block that is not full is handed over. */
    uint64_t longest_wait_ticks;
    RelayEntry *filling;
    RelayEntry *storage;
    size_t block_size;

    RelaySink sink;
    bool has_thread;
    bool thread_is_busy;
    pthread_t thread;
    sem_t handed_over;
    sem_t checked;
    const RelayEntry *handed; /* NULL ends the thread. */
    size_t handed_count;
} Relay;

/* The relay must stay where it is. If no thread can be had, it works without. */
bool relay_start(Relay *relay, RelaySink sink, bool wants_thread, uint64_t longest_wait_ticks, Error *error);

/* Gives the sink what is left, and waits for it. A relay that is all zeros is left alone. */
void relay_drain(Relay *relay);

/* The same, and then frees the rest. */
void relay_stop(Relay *relay);

/* Returns true when it is time for relay_wait and relay_hand_over. */
bool relay_add(Relay *relay, uint64_t ticks, unsigned word, uint32_t level);

/* From its return until the next hand-over, the sink is idle. */
void relay_wait(Relay *relay);
void relay_hand_over(Relay *relay);
