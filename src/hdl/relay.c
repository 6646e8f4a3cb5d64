#include "hdl/relay.h"

#include <stdlib.h>

/* Waking a thread takes microseconds, so its blocks are large. Without one, a block fits the fastest cache.
 */
#define THREADED_BLOCK (RELAY_LEAD_CHANGES / 2)
#define DIRECT_BLOCK 256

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

static void start_block(Relay *relay, WordChange *block) {
    relay->next = relay->filling = block;
    relay->end = block + relay->block_size;
}

bool relay_start(Relay *relay, RelaySink sink, bool wants_thread, uint64_t longest_wait_ticks, Error *error) {
    *relay = (Relay){.sink = sink, .due_ticks = longest_wait_ticks, .longest_wait_ticks = longest_wait_ticks};
    relay->storage = allocate(wants_thread ? RELAY_LEAD_CHANGES : DIRECT_BLOCK, sizeof(WordChange), error);
    if (!relay->storage)
        return false;
    sem_init(&relay->handed_over, 0, 0);
    sem_init(&relay->checked, 0, 0);
    relay->has_thread = wants_thread && pthread_create(&relay->thread, NULL, check_blocks, relay) == 0;
    relay->block_size = relay->has_thread ? THREADED_BLOCK : DIRECT_BLOCK;
    start_block(relay, relay->storage);
    return true;
}

void relay_wait(Relay *relay) {
    if (relay->thread_is_busy)
        wait_for(&relay->checked);
    relay->thread_is_busy = false;
}

void relay_hand_over(Relay *relay) {
    const size_t count = (size_t)(relay->next - relay->filling);
    if (count == 0)
        return;
    relay->due_ticks = relay->next[-1].ticks + relay->longest_wait_ticks;
    if (!relay->has_thread) {
        relay->sink.take(relay->sink.context, relay->filling, count);
        start_block(relay, relay->filling);
        return;
    }
    relay->handed = relay->filling;
    relay->handed_count = count;
    relay->thread_is_busy = true;
    sem_post(&relay->handed_over);
    start_block(relay, relay->filling == relay->storage ? relay->end : relay->storage);
}

void relay_stop(Relay *relay) {
    if (!relay->storage)
        return;
    relay_wait(relay);
    relay_hand_over(relay);
    relay_wait(relay);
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
