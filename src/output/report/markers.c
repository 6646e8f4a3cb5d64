#include "output/report/markers.h"

#include "output/report/phrases.h"

#include <string.h>

#define MARKER_COUNT 26

/* At a zoom of -n, 2^n units of time take this many pixels. */
#define ZOOM_PIXELS 200.0
#define VIEW_PIXELS 800.0
#define VIEW_CYCLES 24

/* Lines that set how the following signals are shown. */
#define AS_BIT "@28"
#define AS_HEX "@22"
#define AS_COMMENT "@200"
#define AS_VOLTAGE "@88420"
#define AS_MORE_HEIGHT "@20000\n-\n-"

bool markers_fit(const SignalTable *table) {
    return table->tick_fs > 0 && (table->time_base == TIME_EXACT || table->time_base == TIME_SAMPLED);
}

/* GTKWave counts in the timescale's unit without its number: in ns for a timescale of 10 ns. */
static double in_dump_unit(const SignalTable *table, double time_ps) {
    uint64_t unit_fs = 1;
    while (table->tick_fs % (unit_fs * 1000) == 0 && unit_fs < UINT64_C(1000000000000000))
        unit_fs *= 1000;
    return round(time_ps * 1000 / (double)unit_fs);
}

/* A line's first character tells GTKWave what it is, and one kind of line starts a program. */
static bool is_plain_name(Text *text, const char *name) {
    const char first = ascii_lower(name[0]);
    Text printable = {0};
    text_add_printable(&printable, name);
    const bool is_plain =
        ((first >= 'a' && first <= 'z') || (first >= '0' && first <= '9') || first == '_' || first == '\\') &&
        strcmp(text_string(&printable), name) == 0 && !strchr(name, ' ');
    text_free_part(text, &printable);
    return is_plain;
}

static void add_comment(Text *text, const char *comment) {
    text_add(text, AS_COMMENT "\n-");
    text_add_printable(text, comment);
    text_add(text, "\n");
}

static void add_signal(Text *text, const Signal *signal) {
    if (!is_plain_name(text, signal->name)) {
        add_comment(text, signal->name);
        return;
    }
    text_printf(text, "%s\n%.*s%s%s",
                signal->width == 0   ? AS_VOLTAGE
                : signal->width == 1 ? AS_BIT
                                     : AS_HEX,
                (int)signal->scope_length, signal->name, signal->escaped ? "\\" : "",
                signal->name + signal->scope_length);
    if (signal->width > 1)
        text_printf(text, "[%d:%d]", signal->left, signal->right);
    else if (signal->has_range)
        text_printf(text, "[%d]", signal->left);
    text_add(text, signal->width == 0 ? "\n" AS_MORE_HEIGHT "\n" : "\n");
}

static bool was_added(const Wiring *wiring, Role role, unsigned bit) {
    for (Role earlier = 0; earlier <= role; earlier++) {
        const Bus *wire = &wiring->wires[earlier];
        for (unsigned i = earlier == role ? bit + 1 : 0; i < wire->width; i++) {
            if (wire->bits[i].signal == wiring->wires[role].bits[bit].signal)
                return true;
        }
    }
    return false;
}

static void add_signals(Text *text, const Wiring *wiring) {
    for (Role role = 0; role < ROLE_COUNT; role++) {
        for (unsigned bit = wiring->wires[role].width; bit-- > 0;) {
            if (wiring->wires[role].bits[bit].signal && !was_added(wiring, role, bit))
                add_signal(text, wiring->wires[role].bits[bit].signal);
        }
    }
}

/* Enough to hold the measured interval, or some cycles. With no violation it is the whole trace. */
static double view_length_ps(const Result *result, const Violation *first) {
    const double *usual = result->findings.usual;
    const double whole_ps = (double)(result->end_ps - result->start_ps);
    if (!first)
        return whole_ps;
    const Unit unit = first->rule->unit;
    const double period_ps = PS_PER_SECOND / usual[CLOCK_FREQUENCY];
    const double scale = unit == UNIT_PICOSECONDS ? 1
                         : unit == UNIT_CLOCKS    ? period_ps
                                                  : usual[H_PERIOD_TIME];
    const double interval_ps = unit == UNIT_HERTZ ? PS_PER_SECOND / first->measured
                               : unit == UNIT_PICOSECONDS || unit_is_raster_count(unit)
                                   ? fabs(first->measured) * scale
                                   : NAN;
    const double length_ps =
        fmax(2.5 * interval_ps, quantity_is_video(first->rule->quantity) ? VIEW_CYCLES * period_ps : NAN);
    return length_ps > 0 ? fmin(length_ps, whole_ps) : whole_ps;
}

static bool is_marked(const Findings *findings, const Violation *violation) {
    return !violation_repeats_another(findings, violation);
}

/* Violations of one time share a marker, since their names would lie on top of each other. */
static size_t find_marker_times(const Findings *findings, int64_t *times_ps) {
    size_t count = 0;
    for (size_t i = 0; i < findings->violation_count && count < MARKER_COUNT; i++) {
        bool is_new = is_marked(findings, &findings->violations[i]);
        for (size_t earlier = 0; earlier < count; earlier++)
            is_new &= times_ps[earlier] != findings->violations[i].time_ps;
        if (is_new)
            times_ps[count++] = findings->violations[i].time_ps;
    }
    return count;
}

static void add_marker_name(Text *text, const Findings *findings, size_t marker, int64_t time_ps) {
    const char *separator = "";
    text_printf(text, "[markername] %c", (int)('A' + marker));
    for (size_t i = 0; i < findings->violation_count; i++) {
        if (findings->violations[i].time_ps == time_ps && is_marked(findings, &findings->violations[i])) {
            text_add(text, separator);
            text_add_printable(text, findings->violations[i].rule->id);
            separator = ", ";
        }
    }
    text_add(text, "\n");
}

static void add_markers(Text *text, const Result *result) {
    const SignalTable *table = result->wiring->table;
    int64_t times_ps[MARKER_COUNT];
    const size_t count = find_marker_times(&result->findings, times_ps);
    const Violation *first = count > 0 ? result->findings.violations : NULL;
    while (first && !is_marked(&result->findings, first))
        first++;
    const double length_ps = view_length_ps(result, first);
    const double start_ps = first ? (double)first->time_ps - length_ps / 2 : 0;
    text_printf(text, "[timestart] %.0f\n",
                in_dump_unit(table, fmax(start_ps, (double)MAX(result->start_ps, 0))));
    text_printf(text, "*%f %.0f", -log2(fmax(in_dump_unit(table, length_ps) * ZOOM_PIXELS / VIEW_PIXELS, 1)),
                first ? in_dump_unit(table, (double)first->time_ps) : -1);
    for (size_t i = 0; i < MARKER_COUNT; i++)
        text_printf(text, " %.0f", i < count ? in_dump_unit(table, (double)times_ps[i]) : -1);
    text_add(text, "\n");
    for (size_t i = 0; i < count; i++)
        add_marker_name(text, &result->findings, i, times_ps[i]);
}

void report_markers(Text *text, const Result *result, const char *dump_path) {
    const Findings *findings = &result->findings;
    text_add(text, "[*] Made by vpanel " VPANEL_VERSION_TEXT "\n");
    if (dump_path) {
        text_add(text, "[dumpfile] \"");
        text_add_printable(text, dump_path);
        text_add(text, "\"\n");
    }
    add_markers(text, result);
    text_add(text, "[size] 1400 700\n[signals_width] 300\n[sst_expanded] 0\n");
    add_signals(text, result->wiring);
    for (size_t i = 0; i < findings->violation_count; i++) {
        const Violation *violation = &findings->violations[i];
        char comment[160];
        format_into(comment, sizeof comment, "%s %.100s at %s", status_label(violation->status),
                    violation->rule->id, label_time(violation->time_ps).text);
        if (is_marked(findings, violation))
            add_comment(text, comment);
    }
}
