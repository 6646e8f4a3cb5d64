// Runs api_model.v for 20 frames, and prints what a clock takes in ns: elapsed time, then CPU time.
#include "Vapi_model.h"

#include <chrono>
#include <cstdio>
#include <ctime>

int main() {
    const long clocks = 20L * 1056 * 525;
    VerilatedContext context;
    Vapi_model model{&context};
    model.eval();
    const auto start = std::chrono::steady_clock::now();
    for (long edge = 0; edge < 2 * clocks; edge++) {
#ifdef HDL_CLOCK
        context.time(model.nextTimeSlot());
#else
        context.timeInc(15060);
        model.clk = !model.clk;
#endif
        model.eval();
    }
    model.final();
    const std::chrono::duration<double, std::nano> taken = std::chrono::steady_clock::now() - start;
    std::fprintf(stderr, "%f %f\n", taken.count() / clocks, 1e9 * std::clock() / CLOCKS_PER_SEC / clocks);
}
