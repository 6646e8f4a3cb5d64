/* Memory for the few large buffers that every check fills. Faulting them in page by page would be a tenth of
 * the time that a trace of 100 MB takes. */
#pragma once

#include "base/error.h"

/* Not zeroed. Free it with free. It is in huge pages if it is large enough and the system gives them. */
void *allocate_huge(size_t size, Error *error);
