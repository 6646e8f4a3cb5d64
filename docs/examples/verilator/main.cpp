// Drives the clock. Nothing here is about vpanel: the panel is a module in tb.v.
#include "Vtb.h"
#include "verilated_vcd_c.h"

int main(int count, char **arguments) {
    VerilatedContext context;
    context.commandArgs(count, arguments);
    context.traceEverOn(true);
    Vtb tb{&context};
    VerilatedVcdC dump;
    if (*context.commandArgsPlusMatch("dump=1")) {
        tb.trace(&dump, 1);
        dump.open("dump.vcd");
    }
    tb.fault = *context.commandArgsPlusMatch("fault=1") != '\0';
    for (tb.clk = 0;; tb.clk = !tb.clk) {
        tb.eval();
        if (dump.isOpen())
            dump.dump(context.time());
        if (context.gotFinish())
            break;
        context.timeInc(15060); // Half a period of 33.2 MHz, in ps.
    }
    tb.final();
}
