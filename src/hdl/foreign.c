/* What vpanel_link.v calls through DPI, and vpanel.vhd through GHDL's VHPIDIRECT. The HDL files and this
 * library are installed together, and these functions are for nobody else. */
#include "hdl/simulation.h"

#include "base/units.h"

#define FS_PER_PS 1000

VPANEL_API int vpanel_hdl_open(const char *instance, const char *panel, const char *options, int lanes,
                               int lane_bits, const char *extra, int extra_bits);
VPANEL_API int vpanel_hdl_change(int number, double time_ps, unsigned word0, unsigned word1, unsigned word2,
                                 unsigned extra);
VPANEL_API int vpanel_hdl_change_std(int number, int64_t time_fs, const uint8_t *std_logic);
VPANEL_API void vpanel_hdl_finish(int number, double time_ps);

int vpanel_hdl_open(const char *instance, const char *panel, const char *options, int lanes, int lane_bits,
                    const char *extra, int extra_bits) {
    return simulation_open(
        &(SessionParameters){instance, panel, options, {lanes, lane_bits, extra, extra_bits}});
}

/* A time past the limit stays past it, for the library to refuse. */
static inline int64_t whole_ps(double time_ps) {
    return time_ps < (double)TIME_LIMIT_PS ? (int64_t)(time_ps + 0.5) : INT64_MAX;
}

int vpanel_hdl_change(int number, double time_ps, unsigned word0, unsigned word1, unsigned word2,
                      unsigned extra) {
    return simulation_change(number, whole_ps(time_ps), &(Pins){.level = {word0, word1, word2, extra}});
}

/* GHDL gives a byte for each bit, from the most significant, with its place in "UX01ZWLH-". */
int vpanel_hdl_change_std(int number, int64_t time_fs, const uint8_t *std_logic) {
    enum { U, X, ZERO, ONE, Z, W, L, H, DONT_CARE };
    const unsigned high = 1u << ONE | 1u << H | 1u << Z;
    const unsigned known = 1u << ZERO | 1u << ONE | 1u << L | 1u << H;
    Pins pins = {0};
    for (unsigned word = PINOUT_WORDS; word-- > 0;) {
        for (unsigned bit = 0; bit < 32; bit++, std_logic++) {
            pins.level[word] = pins.level[word] << 1 | (high >> *std_logic & 1);
            pins.unknown[word] = pins.unknown[word] << 1 | (~known >> *std_logic & 1);
        }
    }
    return simulation_change(number, time_fs / FS_PER_PS + (time_fs % FS_PER_PS >= FS_PER_PS / 2), &pins);
}

void vpanel_hdl_finish(int number, double time_ps) {
    simulation_finish(number, whole_ps(time_ps));
}
