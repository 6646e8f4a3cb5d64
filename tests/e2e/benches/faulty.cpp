// Runs faulty.v until +end_ns=N, with a dump in the format that the model was built for.
#include "Vfaulty.h"
#if VM_TRACE_FST
#include "verilated_fst_c.h"
using Dump = VerilatedFstC;
#else
#include "verilated_vcd_c.h"
using Dump = VerilatedVcdC;
#endif

int main(int count, char **arguments) {
    VerilatedContext context;
    context.commandArgs(count, arguments);
    context.traceEverOn(true);
    const uint64_t end_ps = 1000 * std::stoull(context.commandArgsPlusMatch("end_ns=") + strlen("+end_ns="));
    Vfaulty model{&context};
    Dump dump;
    model.trace(&dump, 1);
    dump.open(VM_TRACE_FST ? "dump.fst" : "dump.vcd");
    for (model.tick = 0;; model.tick = !model.tick) {
        model.eval();
        dump.dump(context.time());
        if (context.time() >= end_ps)
            break;
        context.timeInc(25000);
    }
    model.final();
}
