/* Several files as one capture. */
#include "trace/trace.h"

Trace *trace_open_all(const TraceInput *inputs, size_t count, const TraceOptions *options, Error *error) {
    if (count == 1 && inputs[0].offset_ps == 0)
        return trace_open(inputs[0].path, options, error);
    error_set(error, "several files, or a time offset, cannot be read");
    return NULL;
}
