/* Gathers a fast simulator's changes in blocks, which a second thread can check while the simulator runs on.
 * The threads meet only when a block is handed over, so a simulation prints and stops the same way each time.
 */
#pragma once

#include "base/cpu.h"
#include "base/error.h"

#include <pthread.h>
#include <semaphore.h>

/* How many changes the simulator may be ahead of the check by, with a second thread. */
#define RELAY_LEAD_CHANGES 131072

typedef struct {
    uint64_t ticks;
    uint32_t level;
    uint32_t word;
} WordChange;

typedef struct {
    void *context;
    void (*take)(void *context, const WordChange *changes, size_t count);
} RelaySink;

typedef struct {
    WordChange *next;
    WordChange *end;
    uint64_t due_ticks; /* From then on, even a block that is not full is handed over. */
    uint64_t longest_wait_ticks;
    WordChange *filling;
    WordChange *storage;
    size_t block_size;

    RelaySink sink;
    bool has_thread;
    bool thread_is_busy;
    pthread_t thread;
    sem_t handed_over;
    sem_t checked;
    const WordChange *handed; /* NULL ends the thread. */
    size_t handed_count;
} Relay;

/* The relay must stay where it is. If no thread can be had, it works without. */
bool relay_start(Relay *relay, RelaySink sink, bool wants_thread, uint64_t longest_wait_ticks, Error *error);

/* Gives the sink what is left, and frees the rest. A relay that is all zeros is left alone. */
void relay_stop(Relay *relay);

/* Returns true when it is time for relay_wait and relay_hand_over. */
static inline bool relay_add(Relay *relay, WordChange change) {
    prefetch_after_writing(relay->next);
    *relay->next++ = change;
    return relay->next == relay->end || change.ticks >= relay->due_ticks;
}

/* From its return until the next hand-over, the sink is idle. */
void relay_wait(Relay *relay);
void relay_hand_over(Relay *relay);
