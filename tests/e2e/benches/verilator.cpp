// A careless testbench: it never calls final(). With +timeless it leaves the time at 0, with +deaf it never
// stops, and with +slow it stops late.
#include "Vtb.h"

int main(int count, char **arguments) {
    VerilatedContext context;
    context.commandArgs(count, arguments);
    const bool timeless = *context.commandArgsPlusMatch("timeless");
    Vtb tb{&context};
    const bool deaf = *context.commandArgsPlusMatch("deaf");
    int edges_left = *context.commandArgsPlusMatch("slow") ? 5000 : 1;
    for (int edge = 0; deaf || (edge < 20000 && (edges_left -= context.gotFinish()) > 0); edge++) {
        tb.clk = edge % 2;
        tb.eval();
        context.timeInc(timeless ? 0 : 50000);
    }
    puts("main has ended");
}
