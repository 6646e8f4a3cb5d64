// Runs api_model.v for CLOCKS clocks, and prints what a clock takes in ns: elapsed time, the CPU time of the
// simulator's thread, and that of all threads.
#include "Vapi_model.h"

#include <cstdio>
#include <ctime>

static double per_clock(clockid_t kind) {
    timespec now;
    clock_gettime(kind, &now);
    return (1e9 * now.tv_sec + now.tv_nsec) / CLOCKS;
}

int main() {
    VerilatedContext context;
    Vapi_model model{&context};
    model.eval();
    const clockid_t kinds[] = {CLOCK_MONOTONIC, CLOCK_THREAD_CPUTIME_ID, CLOCK_PROCESS_CPUTIME_ID};
    const double start[] = {per_clock(kinds[0]), per_clock(kinds[1]), per_clock(kinds[2])};
    for (long edge = 0; edge < 2L * CLOCKS; edge++) {
#ifdef HDL_CLOCK
        context.time(model.nextTimeSlot());
#else
        context.timeInc(HALF_PERIOD_PS);
        model.clk = !model.clk;
#endif
        model.eval();
    }
    for (int i = 0; i < 3; i++)
        std::fprintf(stderr, "%f ", per_clock(kinds[i]) - start[i]);
    model.final();
}
