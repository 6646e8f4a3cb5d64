#include "analysis/check/parallel_vcd.h"

#include "pipeline/trace/vcd/piece.h"

#include <pthread.h>

/* Small enough that a piece's changes are still in the core's cache when they are checked. */
#define PIECE_SIZE ((size_t)128 << 10)
#define FEWEST_PIECES 4

/* A thread whose turn has not come parses ahead, since sleeping and waking take as long as a piece does. */
#define PIECES_IN_HAND 3

#define NO_MORE_TURNS UINT64_MAX

typedef struct {
    /* These are for the thread whose turn it is. */
    Trace *trace;
    Checker *checker;
    const PumpOptions *options;
    Error *error;
    bool failed;

    _Atomic uint64_t next_to_parse;
    _Atomic uint64_t next_to_check;
    pthread_mutex_t lock;
    pthread_cond_t changed;
} ParallelVcd;

/* Its parsed pieces wait in a ring. */
typedef struct {
    ParallelVcd *shared;
    VcdPiece *pieces[PIECES_IN_HAND];
    uint64_t numbers[PIECES_IN_HAND];
    size_t oldest;
    size_t count;
} Worker;

static bool wait_for_turn(ParallelVcd *shared, uint64_t number) {
    pthread_mutex_lock(&shared->lock);
    while (shared->next_to_check < number)
        pthread_cond_wait(&shared->changed, &shared->lock);
    pthread_mutex_unlock(&shared->lock);
    return shared->next_to_check == number;
}

static void give_turn(ParallelVcd *shared, uint64_t number) {
    pthread_mutex_lock(&shared->lock);
    shared->next_to_check = number;
    pthread_mutex_unlock(&shared->lock);
    pthread_cond_signal(&shared->changed);
}

/* The stages that look back over a batch count on its being no larger than a reader's. */
static bool check_piece(ParallelVcd *shared, VcdPiece *piece) {
    TraceBatch batch;
    if (!vcd_piece_take(piece, shared->trace, &batch))
        return false;
    size_t left = batch.change_count;
    do {
        batch.change_count = MIN(left, BATCH_CHANGES);
        shared->failed = !pump_batch(shared->checker, &batch, shared->options, shared->error);
        batch.changes += batch.change_count;
        left -= batch.change_count;
    } while (left > 0 && !shared->failed);
    return !shared->failed;
}

static void parse_next(Worker *worker) {
    const size_t slot = (worker->oldest + worker->count++) % PIECES_IN_HAND;
    worker->numbers[slot] = worker->shared->next_to_parse++;
    vcd_piece_parse(worker->pieces[slot], worker->numbers[slot]);
}

static bool check_oldest(Worker *worker) {
    const uint64_t number = worker->numbers[worker->oldest];
    if (!wait_for_turn(worker->shared, number))
        return false;
    const bool goes_on = check_piece(worker->shared, worker->pieces[worker->oldest]);
    give_turn(worker->shared, goes_on ? number + 1 : NO_MORE_TURNS);
    /* An empty hand starts again with the piece that is in the cache. */
    if (--worker->count > 0)
        worker->oldest = (worker->oldest + 1) % PIECES_IN_HAND;
    return goes_on;
}

static void *work(void *context) {
    Worker *worker = context;
    do {
        while (worker->count == 0 || (worker->count < PIECES_IN_HAND &&
                                      worker->shared->next_to_check < worker->numbers[worker->oldest]))
            parse_next(worker);
    } while (check_oldest(worker));
    return NULL;
}

static bool worker_init(Worker *worker, ParallelVcd *shared) {
    worker->shared = shared;
    for (size_t i = 0; i < PIECES_IN_HAND; i++) {
        worker->pieces[i] = vcd_piece_create(shared->trace, PIECE_SIZE, shared->error);
        if (!worker->pieces[i])
            return false;
    }
    return true;
}

static void worker_free(Worker *worker) {
    for (size_t i = 0; i < PIECES_IN_HAND; i++)
        vcd_piece_free(worker->pieces[i]);
}

bool parallel_vcd_suits(const Trace *trace) {
    return vcd_bytes_for_pieces(trace) >= FEWEST_PIECES * PIECE_SIZE;
}

bool parallel_vcd_pump(Trace *trace, Checker *checker, const PumpOptions *options, Error *error) {
    ParallelVcd shared = {trace,
                          checker,
                          options,
                          error,
                          .lock = PTHREAD_MUTEX_INITIALIZER,
                          .changed = PTHREAD_COND_INITIALIZER};
    Worker here = {0};
    Worker other = {0};
    pthread_t thread;
    const bool ready = worker_init(&here, &shared) && worker_init(&other, &shared);
    if (ready && pthread_create(&thread, NULL, work, &other) == 0) {
        work(&here);
        pthread_join(thread, NULL);
    }
    worker_free(&here);
    worker_free(&other);
    return ready && !shared.failed;
}
