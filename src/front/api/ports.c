/* Each port is a channel of the signal table, and each pin a signal that is named after its role. */
#include "front/api/handle.h"

#include "pipeline/wiring/given.h"

#include <string.h>

typedef struct {
    const char *role;
    unsigned port;
    unsigned first_bit;
    unsigned width; /* 0 for a voltage. */
} Connection;

static bool declare(SignalTable *table, WiringRequest *request, const Connection *connection, Error *error) {
    for (uint32_t channel; table->channel_count <= connection->port;) {
        if (!signals_add_channels(table, CHANNEL_BITS, &channel, error))
            return false;
    }
    table->channels[connection->port].analog = connection->width == 0;
    Text assignment = {0};
    text_printf(&assignment, "%s=%s", connection->role, connection->role);
    const bool declared = text_ok(&assignment, error) &&
                          signals_add(table, "", connection->role, connection->width, connection->port,
                                      connection->first_bit, error) &&
                          request_add_signal(request, text_string(&assignment), error);
    text_free(&assignment);
    return declared;
}

/* Wires this pin alone, so that a bad one fails at once and is not kept. */
static bool try_alone(const Panel *panel, const Connection *connection, Error *error) {
    SignalTable table = {0};
    WiringRequest request = {0};
    Wiring *wiring = allocate(1, sizeof *wiring, error);
    bool valid = wiring && declare(&table, &request, connection, error);
    if (valid) {
        char origin[80];
        format_into(origin, sizeof origin, "connecting %s", connection->role);
        Assignment assignment = {table.signals[0].name, table.signals[0].name, origin};
        wiring->panel = panel;
        wiring->table = &table;
        valid = wire_given(wiring, &(Assignments){.items = &assignment, .count = 1}, error);
    }
    wiring_free(wiring);
    request_free(&request);
    signals_free(&table);
    return valid;
}

static bool connect_pin(vpanel *panel, const Connection *connection) {
    Error *error = &panel->error;
    const char *role = connection->role;
    const PortKind kind = connection->width > 0 ? PORT_BITS : PORT_VOLTS;
    if (!role || !*role || strpbrk(role, "=["))
        return FAIL(error, "'%s' is not a role; this panel's are %s", role ? role : "", panel->info.roles);
    if (connection->port >= VPANEL_PORT_LIMIT)
        return FAIL(error, "connecting %s: port %u is not below the limit of %d", role, connection->port,
                    VPANEL_PORT_LIMIT);
    if (panel->ports[connection->port] != PORT_UNUSED &&
        (kind == PORT_VOLTS || panel->ports[connection->port] == PORT_VOLTS))
        return FAIL(error, "connecting %s: port %u is in use, and a voltage needs a port of its own", role,
                    connection->port);
    for (size_t i = 0; i < panel->table.signal_count; i++) {
        if (ascii_compare(panel->table.signals[i].name, role) == 0)
            return FAIL(error, "%s is connected already", role);
    }
    if (!try_alone(panel->job.panel, connection, error) ||
        !declare(&panel->table, &panel->job.wiring, connection, error))
        return false;
    /* The option "signal" overrides a pin, so the pins come first. */
    Assignments *signals = &panel->job.wiring.signals;
    const Assignment added = signals->items[signals->count - 1];
    memmove(signals->items + 1, signals->items, (signals->count - 1) * sizeof added);
    signals->items[0] = added;
    panel->pin_count++;
    panel->ports[connection->port] = (uint8_t)kind;
    return true;
}

bool vpanel_connect(vpanel *panel, const char *role, unsigned port, unsigned first_bit, unsigned width) {
    if (!handle_is_in_setup(panel, __func__))
        return false;
    if (width == 0 || width > CHANNEL_BITS || first_bit > CHANNEL_BITS - width)
        return FAIL(&panel->error, "connecting %s: %u bits from bit %u do not fit a port, which has 1 to %d",
                    role ? role : "", width, first_bit, CHANNEL_BITS);
    return connect_pin(panel, &(Connection){role, port, first_bit, width});
}

bool vpanel_connect_volts(vpanel *panel, const char *role, unsigned port) {
    return handle_is_in_setup(panel, __func__) && connect_pin(panel, &(Connection){role, port, 0, 0});
}
