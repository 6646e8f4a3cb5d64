#include "front/cli/check_console.h"
#include "front/cli/console.h"

static int run_check(const Arguments *arguments, Error *error) {
    Job job = {.stop = console_stop_flag()};
    const bool ran = job_from_arguments(&job, arguments, true, error) && check_console_run(&job, error);
    const int status = ran ? check_console_report(&job, error) : EXIT_ERROR;
    job_close(&job);
    return status;
}

const Command check_command = {
    "check",
    "TRACE... --panel NAME|FILE [OPTION...]",
    "Say whether the panel would accept a trace and, if not, why.",
    "TRACE may be - for standard input. Signals with usual names are wired without --signal.\n"
    "Exit codes: 0 pass, 1 fail, 2 wrong usage or unreadable input, 3 incomplete.",
    {FOR_CHECK, {NULL}},
    run_check,
};
