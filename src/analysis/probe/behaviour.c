/* Tells the clock, the syncs and DE by what they do. */
#include "analysis/probe/pins.h"

#include <string.h>

/* What any display keeps to. */
#define WIDEST_SYNC_SHARE 0.3
#define NARROWEST_DE_SHARE 0.55
#define FEWEST_ACTIVE_LINES_SHARE 0.7
#define FEWEST_LINE_CLOCKS 32
#define FEWEST_FRAME_LINES 32
#define SHORTEST_LINE_PS 2e6
#define LONGEST_LINE_PS 1e9

/* A wider HSYNC is like the clock of any serial bus, so it counts only with frames like a display's. */
#define FEWEST_WIDE_SYNC_LINES 100
#define SHORTEST_FRAME_PS 4e9
#define LONGEST_FRAME_PS 1e11

/* With a shorter phase of more than this share, the lengths do not tell the pulse from the rest. */
#define EVEN_SHARE 0.45

/* A clock that runs for less than this share of a line, or of a frame's lines, has a rest. */
#define RUNNING_SHARE 0.99

static double pulse_share(const BitActivity *bit) {
    return fmin(bit->usual[WHILE_LOW], bit->usual[WHILE_HIGH]) /
           fmax(bit->usual[WHILE_LOW] + bit->usual[WHILE_HIGH], 1);
}

static bool has_seconds(const Activity *activity) {
    return activity->table->time_base < TIME_ROWS;
}

static bool comes_once_a_line(const Activity *activity, const BitActivity *bit) {
    const double period = bit->usual[RISE_TO_RISE];
    const bool plausible = has_seconds(activity) ? period >= SHORTEST_LINE_PS && period <= LONGEST_LINE_PS
                                                 : period >= FEWEST_LINE_CLOCKS;
    return plausible && activity_is_steady(bit);
}

static double per_frame(const FoundPin *pins, const Activity *activity, const BitActivity *bit) {
    return activity_steady_count(activity, pins[VSYNC].bit, pin_period(&pins[VSYNC]), bit);
}

/* Each gives a score above 0 to a bit that could be the pin. The highest wins. */
typedef double (*Scorer)(const FoundPin *pins, const Activity *activity, const BitActivity *bit);

/* Unlike DE it pulses in every line, and of two that do, its pulse is the shorter. */
static double score_any_hsync(const Activity *activity, const BitActivity *bit) {
    const double period = bit->usual[RISE_TO_RISE];
    const bool in_every_line =
        fabs((double)bit->period_total / (double)bit->period_count / period - 1) < 0.01;
    return comes_once_a_line(activity, bit) && in_every_line ? (1 - pulse_share(bit)) / period : 0;
}

static double score_narrow_hsync(UNUSED const FoundPin *pins, const Activity *activity,
                                 const BitActivity *bit) {
    return pulse_share(bit) <= WIDEST_SYNC_SHARE ? score_any_hsync(activity, bit) : 0;
}

/* The bits of a counter are as wide, so a signal of its own goes before them. */
static double score_wide_hsync(UNUSED const FoundPin *pins, const Activity *activity,
                               const BitActivity *bit) {
    return score_any_hsync(activity, bit) * (bit->bit.signal->width == 1 ? FEWEST_LINE_CLOCKS : 1);
}

static double score_vsync(const FoundPin *pins, const Activity *activity, const BitActivity *bit) {
    const Stretch period = pulse_is_high(bit) ? RISE_TO_RISE : FALL_TO_FALL;
    const bool fits =
        activity_steady_count(activity, bit, period, line_marker(pins)->bit) >= FEWEST_FRAME_LINES &&
        pulse_share(bit) <= WIDEST_SYNC_SHARE;
    return fits ? 1 - pulse_share(bit) : 0;
}

/* A bit that the whole picture sets is just like DE. What tells them apart is its name, or its place in a bus
 * that does not have the syncs. */
static bool may_be_control(const FoundPin *pins, const BitActivity *bit) {
    const BitActivity *sync = pins[HSYNC].bit ? pins[HSYNC].bit : pins[VSYNC].bit;
    return !bit->is_colour && (bit->bit.signal->width == 1 || !sync || sync->bit.signal == bit->bit.signal);
}

/* Any other colour bit can pulse once a line too, but never for longer than DE, nor in more lines. */
static double score_de(const FoundPin *pins, const Activity *activity, const BitActivity *bit) {
    const BitActivity *hsync = pins[HSYNC].bit;
    const double line = (hsync ? hsync : bit)->usual[RISE_TO_RISE];
    const double active = bit->usual[WHILE_HIGH];
    const bool clears_sync =
        !hsync || pulse_share(hsync) > WIDEST_SYNC_SHARE || active < (1 - pulse_share(hsync)) * line;
    const bool fits = may_be_control(pins, bit) && comes_once_a_line(activity, bit) &&
                      fabs(bit->usual[RISE_TO_RISE] / line - 1) < 0.02 &&
                      active > NARROWEST_DE_SHARE * line && clears_sync;
    const double frame_lines = per_frame(pins, activity, hsync);
    const bool fills_frame =
        isnan(frame_lines) || per_frame(pins, activity, bit) >= FEWEST_ACTIVE_LINES_SHARE * frame_lines;
    return fits && fills_frame ? active * (double)bit->rises : 0;
}

/* Stripes rest in both blankings. A clock may rest in each line, but then it runs in every line. */
static double score_clock(const FoundPin *pins, const Activity *activity, const BitActivity *bit) {
    const FoundPin *line = line_marker(pins);
    const double clocks = activity_steady_count(activity, line->bit, pin_period(line), bit);
    const bool fills_line =
        clocks * activity_steady_period(bit) >= RUNNING_SHARE * pin_usual(line, pin_period(line));
    const bool fills_frame =
        per_frame(pins, activity, bit) >= RUNNING_SHARE * clocks * per_frame(pins, activity, pins[HSYNC].bit);
    const bool fits = activity->table->time_base != TIME_ROWS && !bit->is_colour &&
                      clocks >= FEWEST_LINE_CLOCKS && (fills_line || fills_frame);
    return fits ? (double)bit->transitions : 0;
}

/* The picture is the longer part of a line. A very short high phase is rather a pulse that starts it. */
static bool de_is_active_high(const BitActivity *de) {
    return !(de->usual[WHILE_LOW] > de->usual[WHILE_HIGH] &&
             de->usual[WHILE_HIGH] > de->usual[WHILE_LOW] / 16);
}

/* With phases of about one length, the pulse is the one that VSYNC starts in. */
static bool hsync_is_active_high(const FoundPin *pins, const Activity *activity) {
    const BitActivity *hsync = pins[HSYNC].bit;
    const BitActivity *vsync = pins[VSYNC].bit;
    if (!vsync || !(pulse_share(hsync) > EVEN_SHARE))
        return pulse_is_high(hsync);
    const double period = hsync->usual[RISE_TO_RISE];
    const double after_rise = pulses_delay(activity, hsync, true, vsync, pulse_is_high(vsync));
    return isnan(after_rise) ? pulse_is_high(hsync) : fmod(after_rise + period / 8, period) < period / 2;
}

static void tell_polarities(FoundPin pins[FOUND_COUNT], const Activity *activity) {
    pins[HSYNC].active_high = pins[HSYNC].bit && hsync_is_active_high(pins, activity);
    pins[VSYNC].active_high = pins[VSYNC].bit && pulse_is_high(pins[VSYNC].bit);
    pins[DE].active_high = pins[DE].bit && de_is_active_high(pins[DE].bit);
}

static void find_pin(FoundPin pins[FOUND_COUNT], const Activity *activity, unsigned pin, Scorer score) {
    double best = 0;
    for (size_t i = 0; i < activity->compared_count && (pins[pin].by == FOUND_NOT || best > 0); i++) {
        BitActivity *bit = activity->compared[i];
        bool taken = false;
        for (unsigned other = 0; other < FOUND_COUNT; other++)
            taken |= pins[other].bit == bit;
        const double its_score = taken || isnan(bit->usual[RISE_TO_RISE]) ? 0 : score(pins, activity, bit);
        if (its_score > best) {
            best = its_score;
            pins[pin] = (FoundPin){bit, .by = FOUND_BY_BEHAVIOUR};
        }
    }
    tell_polarities(pins, activity);
}

static void find_pins(FoundPin pins[FOUND_COUNT], const Activity *activity, Scorer score_hsync) {
    find_pin(pins, activity, HSYNC, score_hsync);
    find_pin(pins, activity, VSYNC, score_vsync);
    find_pin(pins, activity, DE, score_de);
    find_pin(pins, activity, VSYNC, score_vsync); /* With no HSYNC, its lines are counted by DE. */
    find_pin(pins, activity, FOUND_CLOCK, score_clock);
}

static bool has_frames_of_a_display(const FoundPin *pins, const Activity *activity) {
    const double frame = pin_usual(&pins[VSYNC], pin_period(&pins[VSYNC]));
    return per_frame(pins, activity, pins[HSYNC].bit) >= FEWEST_WIDE_SYNC_LINES &&
           (!has_seconds(activity) || (frame >= SHORTEST_FRAME_PS && frame <= LONGEST_FRAME_PS));
}

/* Any bus has some steady pulse. Without frames, it takes many long periods to make lines. */
static bool is_video(const FoundPin *pins, const Activity *activity) {
    const FoundPin *line = line_marker(pins);
    return pins[VSYNC].bit ||
           (line->bit && line->bit->period_count >= FEWEST_FRAME_LINES &&
            pins_clocks_in(pins, activity, line->bit, pin_period(line)) >= 4 * FEWEST_LINE_CLOCKS);
}

void pins_find_by_behaviour(FoundPin pins[FOUND_COUNT], const Activity *activity) {
    for (unsigned pin = 0; pin < FOUND_COUNT; pin++) {
        if (pins[pin].by == FOUND_BY_NAME && pins[pin].bit->transitions == 0)
            pins[pin] = (FoundPin){0};
    }
    FoundPin wide[FOUND_COUNT];
    memcpy(wide, pins, sizeof wide);
    find_pins(pins, activity, score_narrow_hsync);
    find_pins(wide, activity, score_wide_hsync);
    if (!has_frames_of_a_display(pins, activity) && has_frames_of_a_display(wide, activity))
        memcpy(pins, wide, sizeof wide);
    if (is_video(pins, activity))
        return;
    for (unsigned pin = 0; pin < FOUND_COUNT; pin++) {
        if (pins[pin].by == FOUND_BY_BEHAVIOUR)
            pins[pin] = (FoundPin){0};
    }
}
