#include "pipeline/trace/batch.h"

#include <stdlib.h>

bool batch_init(TraceBatch *batch, Error *error) {
    *batch = (TraceBatch){.changes = allocate(BATCH_CHANGES, sizeof(Change), error)};
    return batch->changes != NULL;
}

void batch_free(TraceBatch *batch) {
    free(batch->changes);
    *batch = (TraceBatch){0};
}
