// A careless testbench: it never calls final(), and with +timeless it leaves the time at 0.
#include "Vtb.h"

int main(int count, char **arguments) {
    VerilatedContext context;
    context.commandArgs(count, arguments);
    const bool timeless = *context.commandArgsPlusMatch("timeless");
    Vtb tb{&context};
    for (int edge = 0; edge < 20000 && !context.gotFinish(); edge++) {
        tb.clk = edge % 2;
        tb.eval();
        context.timeInc(timeless ? 0 : 50000);
    }
}
