#include "front/hdl/relay.h"

#include "base/cpu.h"

#include <stdlib.h>

/* Waking a thread takes microseconds, so its blocks are large. Otherwise they fit the fastest cache. */
#define THREADED_BLOCK (RELAY_LEAD_CHANGES / 2)
#define DIRECT_BLOCK 256

#define MOST_ENTRIES_ADDED 3

static void wait_for(sem_t *semaphore) {
    while (sem_wait(semaphore) != 0) /* A signal woke it. */
        continue;
}

static void *check_blocks(void *context) {
    Relay *relay = context;
    for (wait_for(&relay->handed_over); relay->handed; wait_for(&relay->handed_over)) {
        relay->sink.take(relay->sink.context, relay->handed, relay->handed_count);
        sem_post(&relay->checked);
    }
    return NULL;
}

static void start_block(Relay *relay, RelayEntry *block) {
    relay->filling = relay->entrance.next = block;
    relay->entrance.end = block + relay->block_size - MOST_ENTRIES_ADDED;
    relay->entrance.reach_ticks = 0;
}

bool relay_start(Relay *relay, RelaySink sink, bool wants_thread, uint64_t longest_wait_ticks, Error *error) {
    *relay = (Relay){.sink = sink, .longest_wait_ticks = longest_wait_ticks};
    relay->storage = allocate(wants_thread ? RELAY_LEAD_CHANGES : DIRECT_BLOCK, sizeof(RelayEntry), error);
    if (!relay->storage)
        return false;
    sem_init(&relay->handed_over, 0, 0);
    sem_init(&relay->checked, 0, 0);
    relay->has_thread = wants_thread && pthread_create(&relay->thread, NULL, check_blocks, relay) == 0;
    relay->block_size = relay->has_thread ? THREADED_BLOCK : DIRECT_BLOCK;
    start_block(relay, relay->storage);
    return true;
}

static void set_base(Relay *relay, uint64_t ticks) {
    RelayEntrance *entrance = &relay->entrance;
    if (entrance->next == relay->filling)
        relay->due_ticks = ticks + relay->longest_wait_ticks;
    *entrance->next++ = (RelayEntry)RELAY_NEW_BASE << 32;
    *entrance->next++ = entrance->base_ticks = ticks;
    entrance->reach_ticks = MIN(relay->due_ticks - ticks, RELAY_LONGEST_REACH_TICKS);
}

bool relay_add(Relay *relay, uint64_t ticks, unsigned word, uint32_t level) {
    RelayEntrance *entrance = &relay->entrance;
    if (ticks - entrance->base_ticks >= entrance->reach_ticks)
        set_base(relay, ticks);
    prefetch_after_writing(entrance->next);
    *entrance->next++ = ((ticks - entrance->base_ticks) << RELAY_WORD_BITS | word) << 32 | level;
    return ticks >= relay->due_ticks || entrance->next > entrance->end;
}

void relay_wait(Relay *relay) {
    if (relay->thread_is_busy)
        wait_for(&relay->checked);
    relay->thread_is_busy = false;
}

void relay_hand_over(Relay *relay) {
    const size_t count = (size_t)(relay->entrance.next - relay->filling);
    if (count == 0)
        return;
    if (!relay->has_thread) {
        relay->sink.take(relay->sink.context, relay->filling, count);
        start_block(relay, relay->filling);
        return;
    }
    relay->handed = relay->filling;
    relay->handed_count = count;
    relay->thread_is_busy = true;
    sem_post(&relay->handed_over);
    start_block(relay, relay->storage + (relay->filling == relay->storage ? relay->block_size : 0));
}

void relay_drain(Relay *relay) {
    if (!relay->storage)
        return;
    relay_wait(relay);
    relay_hand_over(relay);
    relay_wait(relay);
}

void relay_stop(Relay *relay) {
    if (!relay->storage)
        return;
    relay_drain(relay);
    if (relay->has_thread) {
        relay->handed = NULL;
        sem_post(&relay->handed_over);
        pthread_join(relay->thread, NULL);
    }
    sem_destroy(&relay->handed_over);
    sem_destroy(&relay->checked);
    free(relay->storage);
    *relay = (Relay){0};
}
