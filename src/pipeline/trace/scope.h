/* The scopes that are open while a dump's declarations are read. Start with {0}. */
#pragma once

#include "pipeline/trace/signals.h"

#define SCOPE_DEPTH_LIMIT 256

typedef struct {
    char path[SIGNAL_NAME_LIMIT]; /* Their names, with dots between them. */
    size_t lengths[SCOPE_DEPTH_LIMIT];
    size_t depth;
} Scope;

/* Errors do not name the file: the caller adds that. */
bool scope_enter(Scope *scope, const char *name, Error *error);
bool scope_fail_length(Error *error);

/* Leaving more scopes than were entered does nothing. */
void scope_leave(Scope *scope);
