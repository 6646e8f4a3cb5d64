#include "pipeline/trace/scope.h"

#include "base/text.h"

#include <string.h>

bool scope_fail_length(Error *error) {
    return FAIL(error, "a scope's name is longer than the limit of %d bytes", SIGNAL_NAME_LIMIT);
}

bool scope_enter(Scope *scope, const char *name, Error *error) {
    if (scope->depth == SCOPE_DEPTH_LIMIT)
        return FAIL(error, "scopes are nested deeper than the limit of %d", SCOPE_DEPTH_LIMIT);
    const size_t length = scope->lengths[scope->depth++] = strlen(scope->path);
    const size_t room = sizeof scope->path - length;
    return format_into(scope->path + length, room, "%s%s", length && *name ? "." : "", name) < room ||
           scope_fail_length(error);
}

void scope_leave(Scope *scope) {
    if (scope->depth > 0)
        scope->path[scope->lengths[--scope->depth]] = '\0';
}
