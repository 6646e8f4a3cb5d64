#include "pipeline/link/recovery.h"

/* Of the board's crystal and the instrument's together, and of a frequency typed with four digits. */
#define FREQUENCY_TOLERANCE 300e-6

/* From so many lines on, their mean is a better period than the given one. */
#define AVERAGED_LINES 8

/* Of changes at a wrong frequency, up to half are off the grid; at the right one, only glitches. */
#define OFF_GRID_SHARE 0.1

void recovery_init(Recovery *recovery, const Panel *panel, double clock_hz, double resolution_ps,
                   CycleBuffer *out) {
    const double period_ps = PS_PER_SECOND / clock_hz;
    *recovery = (Recovery){out, panel, period_ps, resolution_ps, .period_ps = period_ps};
}

static void open_cycle(Recovery *recovery, int64_t time_ps) {
    Cycle *cycle = &recovery->cycle;
    *cycle =
        (Cycle){recovery->pins, NO_TIME, NO_TIME, NO_TIME, recovery->colour_in_doubt ? 0 : NO_TIME, NO_TIME};
    cycle->pins.time = time_ps;
    cycle->pins.level[0] = (cycle->pins.level[0] & WORD_MASK) | recovery->doubts;
    cycle->pins.unknown[0] &= WORD_MASK;
    recovery->doubts = 0;
    recovery->colour_in_doubt = false;
}

static double clocks_since_lock(const Recovery *recovery, int64_t time_ps) {
    return (double)(time_ps - recovery->lock_ps) / recovery->period_ps;
}

static void run_until(Recovery *recovery, int64_t clocks) {
    for (; recovery->cycles_since_lock < clocks; recovery->cycles_since_lock++) {
        cycle_buffer_add(recovery->out, &recovery->cycle);
        open_cycle(recovery, recovery->lock_ps +
                                 llround(((double)recovery->cycles_since_lock + 0.5) * recovery->period_ps));
    }
}

static void unlock(Recovery *recovery) {
    if (recovery->locked)
        cycle_buffer_add(recovery->out, &recovery->cycle);
    recovery->locked = false;
}

/* A change belongs to the nearest cycle boundary. One sample more could put it at the next. */
static void place_change(Recovery *recovery, uint32_t changed, int64_t time_ps) {
    const double clocks = clocks_since_lock(recovery, time_ps);
    const double distance = fabs(clocks - round(clocks));
    const double sample = recovery->resolution_ps / recovery->period_ps;
    run_until(recovery, llround(clocks));
    recovery->changes++;
    recovery->changes_off_grid += distance > 0.25 + sample;
    if (distance + sample <= 0.5)
        return;
    for (Control control = HSYNC; control < CONTROL_COUNT; control++)
        recovery->doubts |= changed & recovery->panel->link.control_mask[control] ? CYCLE_DOUBT(control) : 0;
    if (changed & PARALLEL_COLOUR_MASK) {
        recovery->cycle.hold_ps = 0;
        recovery->colour_in_doubt = true;
    }
}

static void fit_line(Recovery *recovery, int64_t line_ps) {
    const double clocks = (double)line_ps / recovery->given_period_ps;
    const double tolerance =
        recovery->resolution_ps / recovery->given_period_ps + clocks * FREQUENCY_TOLERANCE;
    recovery->lines++;
    recovery->last_line_clocks = recovery->cycles_since_lock;
    if (fabs(clocks - round(clocks)) > tolerance || round(clocks) < 1) {
        recovery->unfitting_clocks = clocks;
        return;
    }
    recovery->fitting_ps += (double)line_ps;
    recovery->fitting_clocks += round(clocks);
    if (++recovery->fitting_lines >= AVERAGED_LINES)
        recovery->period_ps = recovery->fitting_ps / recovery->fitting_clocks;
}

static void lock(Recovery *recovery, int64_t time_ps) {
    if (recovery->locked)
        fit_line(recovery, time_ps - recovery->lock_ps);
    else
        open_cycle(recovery, time_ps - llround(recovery->period_ps / 2));
    recovery->locked = true;
    recovery->lock_ps = time_ps;
    recovery->cycles_since_lock = 0;
}

static bool starts_line(const Recovery *recovery, const PinState *state) {
    const Panel *panel = recovery->panel;
    const uint32_t mask = UINT32_C(1) << PARALLEL_CONTROL_SHIFT(HSYNC); /* Also where the panel ignores it. */
    const uint32_t known = ~(state->unknown[0] | recovery->pins.unknown[0]);
    const bool active = ((state->level[0] & mask) != 0) != panel->link.active_low[HSYNC];
    return ((state->level[0] ^ recovery->pins.level[0]) & known & mask) &&
           active != panel->placement.line_starts_at_sync_end;
}

static void take_change(Recovery *recovery, const PinState *state, uint32_t changed) {
    const int64_t still_ps = state->time - recovery->last_change_ps;
    /* With no HSYNC for two of the longest frames, all has been said about it. */
    const bool is_lost =
        clocks_since_lock(recovery, state->time) > 2 * (double)recovery->panel->longest_frame_clocks;
    if (recovery->locked && (still_ps > CLOCK_STOP_PS || is_lost)) {
        unlock(recovery);
        cycle_buffer_break(recovery->out, still_ps > CLOCK_STOP_PS ? BREAK_CLOCK_STOP : BREAK_GAP,
                           (ClockStop){recovery->last_change_ps, still_ps, NO_TIME, .count_is_lost = true});
    }
    if (recovery->locked)
        place_change(recovery, changed, state->time);
    if (starts_line(recovery, state))
        lock(recovery, state->time);
    recovery->last_change_ps = state->time;
}

void recovery_take(Recovery *recovery, const PinState *states, size_t count) {
    for (const PinState *state = states; state < states + count; state++) {
        const uint32_t changed =
            (state->level[0] ^ recovery->pins.level[0]) | (state->unknown[0] ^ recovery->pins.unknown[0]);
        if (recovery->has_pins && (changed & WORD_MASK))
            take_change(recovery, state, changed);
        recovery->pins = *state;
        recovery->has_pins = true;
    }
}

/* Nothing shows that the clock outlived the last line. */
void recovery_end(Recovery *recovery, int64_t time_ps) {
    if (recovery->locked)
        run_until(recovery,
                  (int64_t)fmin(clocks_since_lock(recovery, time_ps), (double)recovery->last_line_clocks));
    unlock(recovery);
    recovery->has_pins = false;
}

bool recovery_holds(const Recovery *recovery, char *reason, size_t size) {
    const Label clock = label_value(PS_PER_SECOND / recovery->given_period_ps, UNIT_HERTZ);
    if (recovery->resolution_ps > recovery->given_period_ps / 2)
        format_into(reason, size, "sampled at %s, a cycle of %s has under two samples",
                    label_sample_rate(recovery->resolution_ps).text, clock.text);
    else if (2 * recovery->fitting_lines < recovery->lines)
        format_into(reason, size, "a line is %.2f cycles of %s; give --clock the exact frequency",
                    recovery->unfitting_clocks, clock.text);
    else if ((double)recovery->changes_off_grid > OFF_GRID_SHARE * (double)recovery->changes)
        format_into(reason, size, "the pins do not change in step with %s; give --clock the exact frequency",
                    clock.text);
    else
        return true;
    return false;
}
