/* What vpanel.vhd calls through VHPIDIRECT. It comes with this library; nobody else calls these. */
#include "front/hdl/simulation.h"

#include <string.h>

VPANEL_API int vpanel_hdl_ghdl_open(const char *path, const char *panel, const char *options, int lanes,
                                    int lane_bits, const char *extra, int extra_bits, int tick_exponent);
VPANEL_API int vpanel_hdl_ghdl_change(int number, int64_t ticks, const uint8_t *std_logic);

/* s_vpi_time and vpiSimTime of IEEE 1364, so that building needs no simulator's header. */
typedef struct {
    int32_t type;
    uint32_t high;
    uint32_t low;
    double real;
} VpiTime;
#define VPI_SIMULATION_TIME 2

/* VHDL cannot act at the end of a simulation, but GHDL's VPI has the time. Other hosts lack the call. */
extern void vpi_get_time(void *object, VpiTime *time) __attribute__((weak, visibility("default")));

static uint64_t ticks_now(void) {
    VpiTime now = {.type = VPI_SIMULATION_TIME};
    if (vpi_get_time)
        vpi_get_time(NULL, &now);
    const uint64_t ticks = (uint64_t)now.high << 32 | now.low;
    return ticks < INT64_MAX ? ticks : 0; /* A simulation that runs out of events jumps to time'high. */
}

/* `path` is written ":tb:panel:". */
int vpanel_hdl_ghdl_open(const char *path, const char *panel, const char *options, int lanes, int lane_bits,
                         const char *extra, int extra_bits, int tick_exponent) {
    char instance[1024];
    format_into(instance, sizeof instance, "%s", path + strspn(path, ":"));
    for (char *colon = strchr(instance, ':'); colon; colon = strchr(colon + 1, ':'))
        *colon = colon[1] ? '.' : '\0';
    return simulation_number(simulation_open(&(SessionParameters){
        instance, panel, options, {lanes, lane_bits, extra, extra_bits}, tick_exponent, false, ticks_now}));
}

/* GHDL gives a byte for each bit, from the most significant, with its place in "UX01ZWLH-". */
int vpanel_hdl_ghdl_change(int number, int64_t ticks, const uint8_t *std_logic) {
    enum { U, X, ZERO, ONE, Z, W, L, H, DONT_CARE };
    const unsigned high = 1u << ONE | 1u << H | 1u << Z;
    const unsigned known = 1u << ZERO | 1u << ONE | 1u << L | 1u << H;
    Session *session = simulation_session(number);
    for (unsigned word = 0; word < PINOUT_WORDS; word++) {
        const uint8_t *bits = std_logic + (size_t)(PINOUT_WORDS - 1 - word) * 32;
        uint32_t level = 0;
        uint32_t unknown = 0;
        for (unsigned i = 0; i < 32; i++) {
            level = level << 1 | (high >> bits[i] & 1);
            unknown = unknown << 1 | (~known >> bits[i] & 1);
        }
        session_change(session, (uint64_t)ticks, word, level, unknown);
    }
    return simulation_poll(session);
}
