#include "front/hdl/cancel.h"

#include <signal.h>
#include <stdatomic.h>
#include <stddef.h>

static atomic_bool has_come;
static struct sigaction own_on_terminate;
static struct sigaction own_on_hang_up;

static struct sigaction *simulators_action(int signal_number) {
    return signal_number == SIGTERM ? &own_on_terminate : &own_on_hang_up;
}

static void take_signal(int signal_number, siginfo_t *info, void *context) {
    const struct sigaction *own = simulators_action(signal_number);
    atomic_store(&has_come, true);
    if (own->sa_flags & SA_SIGINFO)
        own->sa_sigaction(signal_number, info, context);
    else
        own->sa_handler(signal_number);
}

static void watch(int signal_number) {
    struct sigaction action;
    if (sigaction(signal_number, NULL, &action) != 0 || action.sa_handler == SIG_DFL ||
        action.sa_handler == SIG_IGN || action.sa_sigaction == take_signal)
        return;
    *simulators_action(signal_number) = action;
    action.sa_sigaction = take_signal;
    action.sa_flags |= SA_SIGINFO;
    sigaction(signal_number, &action, NULL);
}

void cancel_catch_signals(void) {
    watch(SIGTERM);
    watch(SIGHUP);
}

bool cancel_has_come(void) {
    return atomic_load_explicit(&has_come, memory_order_relaxed);
}
