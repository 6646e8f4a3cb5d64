#include "front/cli/input.h"
#include "front/cli/job.h"
#include "front/cli/outputs.h"
#include "front/cli/panel_input.h"

static int run_check(const Arguments *arguments, Error *error) {
    Job job;
    const bool ran = job_open_panel(&job, arguments, error) && job_open_trace(&job, (JobWatcher){0}, error) &&
                     job_run(&job, error);
    const int status = ran ? job_report(&job, error) : EXIT_ERROR;
    job_close(&job);
    return status;
}

const Command check_command = {
    "check",
    "TRACE... --panel NAME|FILE [OPTION...]",
    "Say whether the panel would accept a trace and, if not, why.",
    "TRACE may be - for standard input. Signals with usual names are wired without --signal.\n"
    "Exit codes: 0 pass, 1 fail, 2 wrong usage or unreadable input, 3 incomplete.",
    {panel_options, job_options, policy_options, input_options, output_options},
    run_check,
};
