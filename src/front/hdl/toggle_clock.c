#include "front/hdl/toggle_clock.h"

#include "front/hdl/pinout.h"

#define CLOCK_MASK (UINT32_C(1) << PINOUT_CLOCK_BIT)

size_t toggle_clock_unfold(ToggleClock *toggles, const Change *changes, size_t count, Change *unfolded) {
    ToggleClock now = *toggles;
    Change *out = unfolded;
    for (const Change *change = changes; change < changes + count; change++) {
        if (now.is_high && change->time > now.rise_time) {
            *out++ =
                (Change){change->time - (change->time - now.rise_time) / 2, .value = now.word & ~CLOCK_MASK};
            now.is_high = false;
        }
        uint32_t value = change->value;
        if (change->channel == 0) {
            if ((value ^ now.word) & CLOCK_MASK) {
                now.is_high = true;
                now.rise_time = change->time;
            }
            now.word = value;
            value = now.is_high ? value | CLOCK_MASK : value & ~CLOCK_MASK;
        }
        *out++ = (Change){change->time, .value = value, .channel = change->channel};
    }
    *toggles = now;
    return (size_t)(out - unfolded);
}
