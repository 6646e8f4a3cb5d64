/* The files that a job reads. */
#include "engine/job.h"

#include "output/report/markers.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

static bool apply_offset(TraceInput *inputs, size_t count, const Assignment *offset, Error *error) {
    for (size_t i = 0; i < count; i++) {
        if (strcmp(inputs[i].path, offset->name) == 0)
            return parse_duration(offset->value, &inputs[i].offset_ps);
    }
    return FAIL(error, "%s: '%s' is not one of the traces", offset->origin, offset->name);
}

Trace *job_read_operands(const Job *job, Error *error) {
    const TraceOptions options = {.format = arguments_value(&job->given, "format"),
                                  .sample_rate_hz = job->sample_rate_hz,
                                  .lane_count = job->panel ? panel_lane_count(job->panel) : 0,
                                  .stop = job->stop};
    const size_t count = arguments_count(&job->given, NULL);
    if (count == 0) {
        error_set(error, "a trace is needed: a file, or - for standard input");
        return NULL;
    }
    TraceInput *inputs = allocate(count, sizeof *inputs, error);
    bool ready = inputs != NULL;
    for (size_t i = 0, position = 0; ready && i < count; i++)
        inputs[i].path = arguments_next(&job->given, NULL, &position);
    for (size_t i = 0; ready && i < job->offsets.count; i++)
        ready = apply_offset(inputs, count, &job->offsets.items[i], error);
    Trace *trace = ready ? trace_open_all(inputs, count, &options, error) : NULL;
    free(inputs);
    return trace;
}

bool job_reads_only_files(const Job *job) {
    size_t position = 0;
    struct stat status;
    for (const char *path; (path = arguments_next(&job->given, NULL, &position));) {
        if (strcmp(path, "-") == 0 || stat(path, &status) != 0 ||
            !(S_ISREG(status.st_mode) || S_ISDIR(status.st_mode)))
            return false;
    }
    return arguments_value(&job->given, NULL) != NULL;
}

bool job_open_trace(Job *job, Error *error) {
    job->trace = job_check_outputs(job, error) ? job_read_operands(job, error) : NULL;
    return job->trace && (!arguments_value(&job->given, "markers") || markers_fit(&job->trace->table) ||
                          FAIL(error,
                               "%s: --markers needs one VCD or FST file with real times and no --offset, "
                               "for GTKWave to open; --html shows the waveforms of any trace",
                               job->trace->name));
}
