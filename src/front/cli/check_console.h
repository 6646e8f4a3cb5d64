/* What `check` and `view` tell while a job runs, and at its end. */
#pragma once

#include "engine/job.h"
#include "front/cli/command.h"

/* Opens the trace and checks it. A live stream's violations are told as they come. */
bool check_console_run(Job *job, Error *error);

/* Saves and prints the reports, and returns the exit code. */
int check_console_report(Job *job, Error *error);
