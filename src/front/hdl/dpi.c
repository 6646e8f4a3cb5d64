/* What vpanel_link.v calls in Verilator. It is installed with this library, and nobody else calls these. */
#include "front/hdl/simulation.h"

#include <string.h>

_Static_assert(offsetof(Session, relay.entrance) == 0, "vpanel_link.v takes the session for its entrance");

VPANEL_API Session *vpanel_hdl_dpi_open(const char *path, const char *panel, const char *options, int lanes,
                                        int lane_bits, const char *extra, int extra_bits, int tick_exponent);
VPANEL_API void vpanel_hdl_dpi_expect_flips(Session *session);
VPANEL_API uint8_t vpanel_hdl_dpi_change(void *handle, uint64_t ticks, unsigned word, unsigned level);
VPANEL_API void vpanel_hdl_dpi_finish(Session *session, uint64_t ticks);

/* `path` is that of the vpanel_link inside the user's instance. */
Session *vpanel_hdl_dpi_open(const char *path, const char *panel, const char *options, int lanes,
                             int lane_bits, const char *extra, int extra_bits, int tick_exponent) {
    const char *last_dot = strrchr(path, '.');
    char instance[1024];
    format_into(instance, sizeof instance, "%.*s", last_dot ? (int)(last_dot - path) : -1, path);
    Session *session = simulation_open(&(SessionParameters){
        instance, panel, options, {lanes, lane_bits, extra, extra_bits}, tick_exponent, true, NULL});
    session->relay.entrance.change = vpanel_hdl_dpi_change;
    return session;
}

void vpanel_hdl_dpi_expect_flips(Session *session) {
    session_expect_toggles(session);
}

/* Returns whether the simulation should finish. */
uint8_t vpanel_hdl_dpi_change(void *handle, uint64_t ticks, unsigned word, unsigned level) {
    Session *session = handle;
    if (!session || !relay_add(&session->relay, ticks, word % PINOUT_WORDS, level))
        return false;
    Relay *relay = &session->relay;
    relay_wait(relay);
    if (simulation_is_overrun(session))
        return simulation_overrun(session, ticks);
    const bool finishes = simulation_poll(session);
    relay_hand_over(relay);
    return finishes || (!relay->has_thread && simulation_poll(session));
}

void vpanel_hdl_dpi_finish(Session *session, uint64_t ticks) {
    if (session)
        simulation_finish(session, ticks);
}
