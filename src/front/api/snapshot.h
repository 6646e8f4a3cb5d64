/* A result in the public structures. */
#pragma once

#include "analysis/check/result.h"

#include <vpanel/vpanel.h>

typedef struct {
    vpanel_violation exposed;
    Text line;
} PublishedViolation;

/* Start with {0}. The public lists are of pointers, so that their items can grow. */
typedef struct {
    vpanel_result exposed;
    Result result;
    vpanel_rule *rules;
    const vpanel_rule **rule_list;
    PublishedViolation *violations;
    const vpanel_violation **violation_list;
    vpanel_hint hints[HINT_LIMIT];
    const vpanel_hint *hint_list[HINT_LIMIT];
} Snapshot;

/* Fills in the rest from `snapshot->result`. The snapshot must then stay where it is. */
bool snapshot_publish(Snapshot *snapshot, Error *error);
void snapshot_free(Snapshot *snapshot);

/* Its text is written to the empty `line`. */
vpanel_violation publish_violation(const Violation *violation, Text *line);
