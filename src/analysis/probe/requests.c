#include "analysis/probe/requests.h"

static bool add_and_free(WiringRequest *request, Text *assignment, Error *error) {
    const bool added =
        text_ok(assignment, error) && request_add_signal(request, text_string(assignment), error);
    text_free(assignment);
    return added;
}

bool request_add_bus(WiringRequest *request, const char *role, const Bus *bus, const SignalTable *table,
                     Error *error) {
    Text assignment = {0};
    text_printf(&assignment, "%s=%s", role, bus->width > 0 ? "" : "none");
    if (bus->width > 0)
        bus_describe(&assignment, bus, table);
    return add_and_free(request, &assignment, error);
}

bool request_copy_signals(WiringRequest *request, const WiringRequest *from, Error *error) {
    for (size_t i = 0; i < from->signals.count; i++) {
        Text assignment = {0};
        text_printf(&assignment, "%s=%s", from->signals.items[i].name, from->signals.items[i].value);
        if (!add_and_free(request, &assignment, error))
            return false;
    }
    return true;
}
