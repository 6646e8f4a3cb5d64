/* Runs a program's main again and again, far faster than starting it anew would.
 *
 * It first runs plainly, so that libraries have done their lazy setting up. Then, for each line "KIND NUMBER"
 * that it reads, it runs with that fault. Each run gives a line that ends with the exit code. The
 * program's own output goes to the files ../stdout and ../stderr. */
#include "faults/injector.h"

#include <fcntl.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

#define EXIT_LEAKED 98
#define DESCRIPTOR_LIMIT 64
#define HANG_SECONDS 100

int __real_main(int count, char **words);
atomic_bool *console_stop_flag(void) __attribute__((weak));
size_t __sanitizer_get_current_allocated_bytes(void) __attribute__((weak));
int __lsan_do_recoverable_leak_check(void) __attribute__((weak));

static size_t allocated_bytes(void) {
    return __lsan_do_recoverable_leak_check ? __sanitizer_get_current_allocated_bytes() : 0;
}

static int count_descriptors(void) {
    int count = 0;
    for (int descriptor = 0; descriptor < DESCRIPTOR_LIMIT; descriptor++)
        count += fcntl(descriptor, F_GETFD) >= 0;
    return count;
}

static void redirect(int descriptor, const char *path) {
    const int file = open(path, O_WRONLY | O_CREAT | O_TRUNC, 0600);
    if (file < 0 || dup2(file, descriptor) < 0 || close(file) != 0)
        abort();
}

/* libzip 1.7 leaks when some of its own allocations fail. An archive that we left open would hold a
 * descriptor. */
__attribute__((visibility("default"))) const char *__lsan_default_suppressions(void) {
    return "leak:libzip.so\nleak:_dl_map_object_deps\n";
}

/* The search for leaks is slow, so it is made only if more is allocated than before. */
static int run(FaultKind kind, long number, int count, char **words) {
    redirect(STDOUT_FILENO, "../stdout");
    redirect(STDERR_FILENO, "../stderr");
    alarm(HANG_SECONDS);
    if (console_stop_flag)
        *console_stop_flag() = false;
    const size_t bytes = allocated_bytes();
    const int descriptors = count_descriptors();
    injector_arm(kind, number);
    const int status = __real_main(count, words);
    injector_arm(FAULT_NONE, 0);
    (void)fflush(stdout);
    const bool leaked = kind != FAULT_NONE && allocated_bytes() > bytes && __lsan_do_recoverable_leak_check();
    return leaked || count_descriptors() != descriptors ? EXIT_LEAKED : status;
}

static int run_in_child(FaultKind kind, long number, int count, char **words) {
    const pid_t child = fork();
    if (child == 0)
        _exit(run(kind, number, count, words));
    int status;
    if (child < 0 || waitpid(child, &status, 0) != child)
        abort();
    return WIFEXITED(status) ? WEXITSTATUS(status) : -WTERMSIG(status);
}

int __wrap_main(int count, char **words) {
    FILE *replies = fdopen(dup(STDOUT_FILENO), "w");
    injector_init(replies);
    int status = run(FAULT_NONE, 0, count, words);
    char line[32];
    while (fprintf(replies, "%d\n", status) > 0 && fflush(replies) == 0 && fgets(line, sizeof line, stdin)) {
        const FaultKind kind = (FaultKind)line[0];
        status = (kind == FAULT_KILLS ? run_in_child : run)(kind, strtol(line + 1, NULL, 10), count, words);
    }
    _exit(EXIT_SUCCESS);
}
