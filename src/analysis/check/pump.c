#include "analysis/check/pump.h"

#include "analysis/check/parallel_vcd.h"

#include <pthread.h>

/* Each thread wakes the other when half of the ring is ready for it: a wake for each batch costs more. */
#define RING_SIZE 8

typedef struct {
    Trace *trace;
    bool is_live; /* The next batch may be long in coming. */
    TraceBatch batches[RING_SIZE];
    pthread_mutex_t lock;
    pthread_cond_t changed;
    uint64_t read_count;
    uint64_t checked_count;
    bool reader_failed;
    bool checker_quit;
    Error reader_error;
} Ring;

static void *read_ahead(void *context) {
    Ring *ring = context;
    pthread_mutex_lock(&ring->lock);
    for (bool more = true; more;) {
        while (ring->read_count - ring->checked_count == RING_SIZE && !ring->checker_quit)
            pthread_cond_wait(&ring->changed, &ring->lock);
        if (ring->checker_quit)
            break;
        TraceBatch *batch = &ring->batches[ring->read_count % RING_SIZE];
        pthread_mutex_unlock(&ring->lock);
        const bool read = trace_read(ring->trace, batch, &ring->reader_error);
        more = read && !batch->last;
        pthread_mutex_lock(&ring->lock);
        ring->reader_failed = !read;
        ring->read_count += read;
        if (!more || ring->is_live || ring->read_count - ring->checked_count >= RING_SIZE / 2)
            pthread_cond_signal(&ring->changed);
    }
    pthread_mutex_unlock(&ring->lock);
    return NULL;
}

/* Gives the last batch back, if there was one, and waits for the next. NULL if the reader has failed. */
static const TraceBatch *next_batch(Ring *ring, bool gives_back) {
    pthread_mutex_lock(&ring->lock);
    ring->checked_count += gives_back;
    if (ring->read_count - ring->checked_count <= RING_SIZE / 2)
        pthread_cond_signal(&ring->changed);
    while (ring->read_count == ring->checked_count && !ring->reader_failed)
        pthread_cond_wait(&ring->changed, &ring->lock);
    const TraceBatch *batch =
        ring->read_count > ring->checked_count ? &ring->batches[ring->checked_count % RING_SIZE] : NULL;
    pthread_mutex_unlock(&ring->lock);
    return batch;
}

bool pump_batch(Checker *checker, const TraceBatch *batch, const PumpOptions *options, Error *error) {
    checker_feed(checker, batch);
    return !options->after_batch || options->after_batch(options->context, batch, error);
}

static bool check_ring(Ring *ring, Checker *checker, const PumpOptions *options, Error *error) {
    for (const TraceBatch *batch = next_batch(ring, false);; batch = next_batch(ring, true)) {
        if (!batch) {
            *error = ring->reader_error;
            return false;
        }
        if (!pump_batch(checker, batch, options, error))
            return false;
        if (batch->last)
            return true;
    }
}

static bool pump_next(Trace *trace, TraceBatch *batch, Checker *checker, const PumpOptions *options,
                      Error *error) {
    return trace_read(trace, batch, error) && pump_batch(checker, batch, options, error);
}

static bool pump_here(Trace *trace, TraceBatch *batch, Checker *checker, const PumpOptions *options,
                      Error *error) {
    while (!batch->last) {
        if (!pump_next(trace, batch, checker, options, error))
            return false;
    }
    return true;
}

static bool pump_ring(Ring *ring, Checker *checker, const PumpOptions *options, Error *error) {
    pthread_t reader;
    if (options->one_thread || pthread_create(&reader, NULL, read_ahead, ring) != 0)
        return pump_here(ring->trace, ring->batches, checker, options, error);
    const bool checked = check_ring(ring, checker, options, error);
    pthread_mutex_lock(&ring->lock);
    if (!checked && !ring->reader_failed && options->stop)
        atomic_store(options->stop, true);
    ring->checker_quit = true;
    pthread_cond_signal(&ring->changed);
    pthread_mutex_unlock(&ring->lock);
    pthread_join(reader, NULL);
    return checked;
}

bool pump_trace(Trace *trace, Checker *checker, const PumpOptions *options, Error *error) {
    Ring ring = {.trace = trace,
                 .is_live = trace->stream && trace->stream->live,
                 .lock = PTHREAD_MUTEX_INITIALIZER,
                 .changed = PTHREAD_COND_INITIALIZER};
    bool pumped = true;
    for (size_t i = 0; pumped && i < RING_SIZE; i++)
        pumped = batch_init(&ring.batches[i], error);
    /* The first batch takes a VCD past its initial values, which may be longer than a piece can be. */
    if (pumped && !options->one_thread && parallel_vcd_suits(trace))
        pumped = pump_next(trace, ring.batches, checker, options, error) &&
                 (!parallel_vcd_suits(trace) || parallel_vcd_pump(trace, checker, options, error));
    pumped = pumped && (ring.batches[0].last || pump_ring(&ring, checker, options, error));
    for (size_t i = 0; i < RING_SIZE; i++)
        batch_free(&ring.batches[i]);
    return pumped;
}
