#include "front/cli/console.h"

#include "base/file.h"
#include "base/units.h"

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#define QUIET_SECONDS 0.5
#define SURELY_LONG_TOTAL (UINT64_C(32) << 20) /* Work this large gets its bar at once. */
#define REDRAW_SECONDS 0.1
#define BAR_WIDTH 40
#define GRACE_SECONDS 10 /* For the reports of a job that is cancelled. */

static atomic_bool stop_requested;
static atomic_int cancelling_signal;
static atomic_bool bar_is_shown;

bool console_colours(int descriptor) {
    const char *no_colour = getenv("NO_COLOR");
    const char *terminal = getenv("TERM");
    return isatty(descriptor) && !(no_colour && *no_colour) && !(terminal && strcmp(terminal, "dumb") == 0);
}

bool console_print(Text *text, Error *error) {
    console_end_progress();
    const bool printed = file_write_text("-", text, error);
    text_free(text);
    return printed;
}

void console_tell(Text *text) {
    console_end_progress();
    (void)fputs(text_string(text), stderr);
    text_free(text);
}

static double seconds_now(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

void console_progress(uint64_t done, uint64_t total, const char *unit) {
    static double next_draw;
    const double now = seconds_now();
    if (next_draw == 0)
        next_draw = total >= SURELY_LONG_TOTAL ? now : now + QUIET_SECONDS;
    if (now < next_draw)
        return;
    next_draw = now + REDRAW_SECONDS;
    if (!isatty(STDERR_FILENO))
        return;
    atomic_store(&bar_is_shown, true);
    if (total == 0) {
        (void)fprintf(stderr, "\r%s %s", label_count(done).text, unit);
        return;
    }
    const double share = (double)MIN(done, total) / (double)total;
    char bar[BAR_WIDTH + 1] = {0};
    memset(bar, '#', (size_t)(share * BAR_WIDTH));
    (void)fprintf(stderr, "\r[%-*s] %3.0f %%", BAR_WIDTH, bar, 100 * share);
}

void console_progress_through(const TraceBatch *batch) {
    console_progress(batch->total_bytes > 0 ? batch->done_bytes : batch->done_bytes >> 20, batch->total_bytes,
                     "MiB");
}

void console_end_progress(void) {
    if (atomic_exchange(&bar_is_shown, false))
        (void)fprintf(stderr, "\r%*s\r", BAR_WIDTH + (int)strlen("[] 100 %"), "");
}

static void request_stop(UNUSED int signal_number) {
    atomic_store(&stop_requested, true);
}

/* The signal often comes twice, to the process and to its group, so only the alarm ends a stuck job. */
static void cancel(int signal_number) {
    if (atomic_exchange(&cancelling_signal, signal_number) == 0)
        alarm(GRACE_SECONDS);
    request_stop(signal_number);
}

static void cancel_on(int signal_number) {
    struct sigaction before;
    if (sigaction(signal_number, NULL, &before) == 0 && before.sa_handler != SIG_IGN) /* As under nohup. */
        sigaction(signal_number, &(struct sigaction){.sa_handler = cancel}, NULL);
}

atomic_bool *console_stop_flag(void) {
    const struct sigaction action = {.sa_handler = request_stop, .sa_flags = (int)SA_RESETHAND};
    sigaction(SIGINT, &action, NULL);
    cancel_on(SIGTERM);
    cancel_on(SIGHUP);
    return &stop_requested;
}

bool console_is_cancelled(void) {
    return atomic_load(&cancelling_signal) != 0;
}

void console_die_if_cancelled(void) {
    const int signal_number = atomic_load(&cancelling_signal);
    if (signal_number != 0 && signal(signal_number, SIG_DFL) != SIG_ERR)
        (void)raise(signal_number);
}
