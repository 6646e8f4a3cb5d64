#include "harness/vectors/runner.h"

#include <pthread.h>
#include <unistd.h>

#define THREAD_LIMIT 256

/* Outcomes that may wait for an earlier one. It bounds the memory that their pictures take. */
#define WINDOW_SIZE THREAD_LIMIT

typedef struct {
    const Suite *suite;
    const RunOptions *options;
    pthread_mutex_t lock;
    pthread_cond_t changed;
    size_t window;
    size_t started_count;
    size_t taken_count;
    bool quit;
    Outcome outcomes[WINDOW_SIZE]; /* One is ready once it has a `vector`. */
} Queue;

static void *work(void *context) {
    Queue *queue = context;
    pthread_mutex_lock(&queue->lock);
    while (!queue->quit && queue->started_count < queue->suite->case_count) {
        if (queue->started_count - queue->taken_count == queue->window) {
            pthread_cond_wait(&queue->changed, &queue->lock);
            continue;
        }
        const size_t index = queue->started_count++;
        pthread_mutex_unlock(&queue->lock);
        Outcome outcome;
        run_case(&queue->suite->cases[index], queue->options, &outcome);
        pthread_mutex_lock(&queue->lock);
        queue->outcomes[index % WINDOW_SIZE] = outcome;
        pthread_cond_broadcast(&queue->changed);
    }
    pthread_mutex_unlock(&queue->lock);
    return NULL;
}

static Outcome wait_for_next(Queue *queue) {
    pthread_mutex_lock(&queue->lock);
    Outcome *slot = &queue->outcomes[queue->taken_count % WINDOW_SIZE];
    while (!slot->vector)
        pthread_cond_wait(&queue->changed, &queue->lock);
    const Outcome outcome = *slot;
    *slot = (Outcome){0};
    queue->taken_count++;
    pthread_cond_broadcast(&queue->changed);
    pthread_mutex_unlock(&queue->lock);
    return outcome;
}

static bool take_all(Queue *queue, OutcomeListener listener, Error *error) {
    const atomic_bool *stop = queue->options->stop;
    bool taken = true;
    for (size_t i = 0; taken && i < queue->suite->case_count; i++) {
        Outcome outcome = wait_for_next(queue);
        taken = (!stop || !atomic_load(stop) ||
                 FAIL(error, "stopped after %zu of %zu cases", i, queue->suite->case_count)) &&
                listener.take(listener.context, &outcome, error);
        outcome_free(&outcome);
    }
    pthread_mutex_lock(&queue->lock);
    queue->quit = true;
    pthread_cond_broadcast(&queue->changed);
    pthread_mutex_unlock(&queue->lock);
    return taken;
}

bool run_suite(const Suite *suite, const RunOptions *options, OutcomeListener listener, Error *error) {
    const long cores = sysconf(_SC_NPROCESSORS_ONLN);
    const size_t asked = options->thread_count > 0 ? options->thread_count : (size_t)MAX(cores, 1);
    const size_t wanted = MIN(MIN(asked, THREAD_LIMIT), suite->case_count);
    Queue queue = {suite, options, PTHREAD_MUTEX_INITIALIZER, PTHREAD_COND_INITIALIZER,
                   .window = MIN(16 * wanted, WINDOW_SIZE)};
    pthread_t threads[THREAD_LIMIT];
    size_t count = 0;
    while (count < wanted && pthread_create(&threads[count], NULL, work, &queue) == 0)
        count++;
    const bool ran = (count > 0 || wanted == 0 || FAIL(error, "cannot start a thread")) &&
                     take_all(&queue, listener, error);
    for (size_t i = 0; i < count; i++)
        pthread_join(threads[i], NULL);
    for (size_t i = 0; i < WINDOW_SIZE; i++)
        outcome_free(&queue.outcomes[i]);
    return ran;
}
