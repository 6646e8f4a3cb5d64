#include "pipeline/power/ripple.h"

#define STEP_PS (RIPPLE_WINDOW_PS / RIPPLE_STEPS)

static Swing swing_of(double volts) {
    return (Swing){volts, volts, 0, 0};
}

static Swing join(Swing earlier, Swing later) {
    const double rise = MAX(earlier.rise, later.rise);
    const double fall = MAX(earlier.fall, later.fall);
    return (Swing){MIN(earlier.lowest, later.lowest), MAX(earlier.highest, later.highest),
                   MAX(rise, later.highest - earlier.lowest), MAX(fall, earlier.highest - later.lowest)};
}

static void move_newer_to_older(Ripple *ripple) {
    for (; ripple->newer_count > 0; ripple->older_count++) {
        RippleStep step = ripple->newer[--ripple->newer_count];
        if (ripple->older_count > 0)
            step.swing = join(step.swing, ripple->older[ripple->older_count - 1].swing);
        ripple->older[ripple->older_count] = step;
    }
}

static void drop_before(Ripple *ripple, int64_t first_step) {
    for (;; ripple->older_count--) {
        if (ripple->older_count == 0)
            move_newer_to_older(ripple);
        if (ripple->older_count == 0 || ripple->older[ripple->older_count - 1].last_step >= first_step)
            return;
    }
}

/* The last value of the old step lasts into the new one, so the new step starts with it. */
static void begin_step(Ripple *ripple, int64_t step) {
    ripple->newer_swing =
        ripple->newer_count > 0 ? join(ripple->newer_swing, ripple->step_swing) : ripple->step_swing;
    ripple->newer[ripple->newer_count++] = (RippleStep){ripple->step, ripple->step_swing};
    drop_before(ripple, step - RIPPLE_STEPS + 1);
    ripple->step = step;
    ripple->step_swing = swing_of(ripple->volts);
}

double ripple_take(Ripple *ripple, int64_t time_ps, double volts) {
    const int64_t step = (time_ps + TIME_LIMIT_PS / STEP_PS * STEP_PS) / STEP_PS;
    if (!ripple->started) {
        ripple->started = true;
        ripple->step = step;
        ripple->step_swing = swing_of(volts);
    } else if (step != ripple->step) {
        begin_step(ripple, step);
    }
    ripple->volts = volts;
    ripple->step_swing = join(ripple->step_swing, swing_of(volts));
    Swing window =
        ripple->newer_count > 0 ? join(ripple->newer_swing, ripple->step_swing) : ripple->step_swing;
    if (ripple->older_count > 0)
        window = join(ripple->older[ripple->older_count - 1].swing, window);
    return MIN(window.rise, window.fall);
}

void ripple_reset(Ripple *ripple) {
    ripple->started = false;
    ripple->newer_count = 0;
    ripple->older_count = 0;
}
