#include "analysis/probe/requests.h"

#include <string.h>

bool request_add_bus(WiringRequest *request, const char *role, const Bus *bus, const SignalTable *table,
                     Error *error) {
    Text assignment = {0};
    text_printf(&assignment, "%s=%s", role, bus->width > 0 ? "" : "none");
    if (bus->width > 0)
        bus_describe(&assignment, bus, table);
    const bool added = text_ok(&assignment, error) && request_add_signal(request, assignment.data, error);
    text_free(&assignment);
    return added;
}

bool request_copy_signals(WiringRequest *request, const WiringRequest *from, Error *error) {
    for (size_t i = 0; i < from->signals.count; i++) {
        const Assignment *pin = &from->signals.items[i];
        if (!assignments_add(&request->signals, pin->name, strlen(pin->name), pin->value, pin->origin, error))
            return false;
    }
    return true;
}
