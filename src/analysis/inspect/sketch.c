#include "analysis/inspect/sketch.h"

#include <string.h>

#define ROW_HEIGHT 20.0
#define VOLTS_HEIGHT 40.0
#define JUDGED_HEIGHT 84.0
#define NOTE_HEIGHT 19.0
#define MEASURE_HEIGHT 26.0
#define PAD 3.5
#define ARROW 5.0

typedef struct {
    const Painter *painter;
    const Waveform *waveform;
    double left; /* Of the names. */
    Box plot;    /* The tracks. */
    unsigned rows[MEASURE_LIMIT];
    double label_x[MEASURE_LIMIT];
    unsigned row_count;
} Sheet;

typedef struct {
    double lowest;
    double highest;
    double top;
    double height;
} VoltScale;

static void line(const Sheet *sheet, double x1, double y1, double x2, double y2, Ink ink) {
    sheet->painter->line(sheet->painter->context, x1, y1, x2, y2, ink);
}

static void fill(const Sheet *sheet, double x1, double y1, double x2, double y2, Ink ink) {
    sheet->painter->fill(sheet->painter->context, (Box){fmin(x1, x2), y1, fabs(x2 - x1), y2 - y1}, ink);
}

static void put(const Sheet *sheet, double left, double middle, const char *text, Ink ink) {
    sheet->painter->text(sheet->painter->context, left, middle, text, ink);
}

static double right_of(const Sheet *sheet) {
    return sheet->plot.x + sheet->plot.width;
}

static bool is_in_view(const Sheet *sheet, double time_ps) {
    const double share = waveform_share(sheet->waveform, time_ps);
    return share >= 0 && share <= 1;
}

static double x_of(const Sheet *sheet, double time_ps) {
    return sheet->plot.x + sheet->plot.width * fmin(fmax(waveform_share(sheet->waveform, time_ps), 0), 1);
}

static double track_height(const Track *track) {
    return track->is_judged ? JUDGED_HEIGHT : track->kind == TRACK_VOLTS ? VOLTS_HEIGHT : ROW_HEIGHT;
}

static VoltScale measure_volts(const Track *track) {
    VoltScale scale = {.lowest = INFINITY, .highest = -INFINITY};
    for (const Step *step = track->steps; step < track->steps + track->step_count; step++) {
        if (step->kind == STEP_LEVEL && isfinite(step->highest - step->lowest)) {
            scale.lowest = fmin(scale.lowest, step->lowest);
            scale.highest = fmax(scale.highest, step->highest);
        }
    }
    return scale;
}

/* "0..3.3 V", or nothing for a logic track. */
static Label volts_label(const Track *track) {
    const VoltScale seen = measure_volts(track);
    if (track->kind != TRACK_VOLTS || seen.lowest > seen.highest)
        return (Label){""};
    return label_range(round(seen.lowest * 100) / 100, round(seen.highest * 100) / 100, UNIT_VOLTS);
}

/* After the place or, where there is no room, before it. NaN if it fits neither. */
static double label_beside(const Sheet *sheet, double x, const char *label) {
    const double width = painter_text_width(label);
    if (x + 6 + width <= right_of(sheet))
        return x + 6;
    return x - 6 - width >= sheet->left ? x - 6 - width : NAN;
}

static double label_centred(const Sheet *sheet, double from_x, double to_x, const char *label) {
    const double width = painter_text_width(label);
    return fmax(fmin((from_x + to_x - width) / 2, right_of(sheet) - width), sheet->left);
}

/* Each measure is an arrow with its label below it, in the first row that has room for both. */
static void place_measures(Sheet *sheet) {
    double taken[MEASURE_LIMIT][2];
    for (size_t i = 0; i < sheet->waveform->measure_count; i++) {
        const Measure *measure = &sheet->waveform->measures[i];
        const double from_x = x_of(sheet, (double)MIN(measure->from_ps, measure->to_ps));
        const double to_x = x_of(sheet, (double)MAX(measure->from_ps, measure->to_ps));
        sheet->label_x[i] = label_centred(sheet, from_x, to_x, measure->label.text);
        taken[i][0] = fmin(from_x + 1, sheet->label_x[i] - 4);
        taken[i][1] = fmax(to_x - 1, sheet->label_x[i] + painter_text_width(measure->label.text) + 4);
        uint32_t crowded = 0;
        for (size_t other = 0; other < i; other++)
            crowded |= (uint32_t)(taken[other][0] < taken[i][1] && taken[i][0] < taken[other][1])
                       << sheet->rows[other];
        sheet->rows[i] = (unsigned)__builtin_ctz(~crowded);
        sheet->row_count = MAX(sheet->row_count, sheet->rows[i] + 1);
    }
}

static Sheet lay_out(const Painter *painter, const Waveform *waveform, double left, double top,
                     double width) {
    double names = 0;
    double height = 0;
    for (const Track *track = waveform->tracks; track < waveform->tracks + waveform->track_count; track++) {
        names =
            fmax(names, fmax(painter_text_width(track->name), painter_text_width(volts_label(track).text)));
        height += track_height(track);
    }
    Sheet sheet = {painter, waveform, left,
                   .plot = {left + names + 8, top + NOTE_HEIGHT, width - names - 9, height}};
    place_measures(&sheet);
    return sheet;
}

static double measures_bottom(const Sheet *sheet) {
    return sheet->plot.y + sheet->plot.height + 4 + sheet->row_count * MEASURE_HEIGHT;
}

double sketch_waveform_height(const Waveform *waveform, double width) {
    const Sheet sheet = lay_out(NULL, waveform, 0, 0, width);
    return measures_bottom(&sheet) + (waveform->has_limit ? MEASURE_HEIGHT + 3 : 0);
}

static void draw_bus_value(const Sheet *sheet, const Step *step, Box box) {
    char text[16] = "x";
    if (step->kind == STEP_LEVEL)
        format_into(text, sizeof text, "%02X", step->value);
    const Ink ink = step->kind == STEP_LEVEL ? INK_SIGNAL : INK_FAIL;
    line(sheet, box.x, box.y, box.x + box.width, box.y, ink);
    line(sheet, box.x, box.y + box.height, box.x + box.width, box.y + box.height, ink);
    if (box.width > painter_text_width(text) + 1)
        put(sheet, box.x + fmin((box.width - painter_text_width(text)) / 2, 12), box.y + box.height / 2, text,
            step->kind == STEP_LEVEL ? INK_TEXT : INK_FAIL);
}

static Box step_box(const Sheet *sheet, const Track *track, size_t index, double top) {
    const double from = track->steps[index].at;
    const double to = index + 1 < track->step_count ? track->steps[index + 1].at : 1;
    return (Box){sheet->plot.x + from * sheet->plot.width, top + PAD, (to - from) * sheet->plot.width,
                 track_height(track) - 2 * PAD};
}

static void draw_logic(const Sheet *sheet, const Track *track, double top) {
    for (size_t i = 0; i < track->step_count; i++) {
        const Step *step = &track->steps[i];
        const Box box = step_box(sheet, track, i, top);
        const double bottom = box.y + box.height;
        if (step->kind == STEP_ABSENT)
            continue;
        if (step->kind != STEP_LEVEL)
            sheet->painter->fill(sheet->painter->context, box,
                                 step->kind == STEP_BUSY ? INK_BUSY : INK_FAIL_SHADE);
        if (step->kind == STEP_LEVEL && track->kind == TRACK_BIT && step->value)
            sheet->painter->fill(sheet->painter->context, box, INK_HIGH);
        if (i > 0 && step[-1].kind != STEP_ABSENT)
            line(sheet, box.x, box.y, box.x, bottom, INK_SIGNAL);
        if (step->kind == STEP_UNKNOWN || (step->kind == STEP_LEVEL && track->kind == TRACK_BUS))
            draw_bus_value(sheet, step, box);
        else if (step->kind == STEP_LEVEL)
            line(sheet, box.x, step->value ? box.y : bottom, box.x + box.width, step->value ? box.y : bottom,
                 INK_SIGNAL);
    }
}

static VoltScale scale_volts(const Sheet *sheet, const Track *track, double top) {
    VoltScale scale = measure_volts(track);
    for (size_t i = 0; i < 2 && track->is_judged; i++) {
        const double limit = sheet->waveform->limit_volts[i];
        scale.lowest = isfinite(limit) ? fmin(scale.lowest, limit) : scale.lowest;
        scale.highest = isfinite(limit) ? fmax(scale.highest, limit) : scale.highest;
    }
    scale.top = top + PAD;
    scale.height = track_height(track) - 2 * PAD;
    return scale;
}

static double y_of(const VoltScale *scale, double volts) {
    const double range = scale->highest - scale->lowest;
    return scale->top + scale->height * (range > 0 ? (scale->highest - volts) / range : volts > 0 ? 0 : 1);
}

static void draw_volts(const Sheet *sheet, const Track *track, double top) {
    const VoltScale scale = scale_volts(sheet, track, top);
    if (scale.lowest > scale.highest)
        return;
    put(sheet, sheet->left, top + ROW_HEIGHT / 2 + PAINTER_LINE_HEIGHT, volts_label(track).text, INK_FAINT);
    if (track->is_judged) {
        const double *limits = sheet->waveform->limit_volts;
        const double high_y = y_of(&scale, fmin(limits[1], scale.highest));
        const double low_y = y_of(&scale, fmax(limits[0], scale.lowest));
        fill(sheet, sheet->plot.x, high_y, right_of(sheet), low_y, INK_PASS_SHADE);
    }
    for (size_t i = 0; i < track->step_count; i++) {
        const Step *step = &track->steps[i];
        const Box box = step_box(sheet, track, i, top);
        if (step->kind != STEP_LEVEL || !isfinite(step->highest - step->lowest))
            continue;
        const float before =
            i > 0 && step[-1].kind == STEP_LEVEL && isfinite(step[-1].volts) ? step[-1].volts : step->volts;
        line(sheet, box.x, y_of(&scale, fmaxf(before, step->highest)), box.x,
             y_of(&scale, fminf(before, step->lowest)), INK_SIGNAL);
        line(sheet, box.x, y_of(&scale, step->volts), box.x + box.width, y_of(&scale, step->volts),
             INK_SIGNAL);
    }
}

static void draw_arrow_head(const Sheet *sheet, double x, double y, double direction, Ink ink) {
    line(sheet, x, y, x - direction * ARROW, y - 3, ink);
    line(sheet, x, y, x - direction * ARROW, y + 3, ink);
}

static void draw_measure(const Sheet *sheet, size_t index) {
    const Measure *measure = &sheet->waveform->measures[index];
    const Ink ink = status_ink(measure->status);
    const double y = sheet->plot.y + sheet->plot.height + 8 + sheet->rows[index] * MEASURE_HEIGHT;
    const double ends_ps[] = {(double)measure->from_ps, (double)measure->to_ps};
    const double ends[] = {x_of(sheet, ends_ps[0]), x_of(sheet, ends_ps[1])};
    line(sheet, ends[0], y, ends[1], y, ink);
    for (size_t i = 0; i < 2; i++) {
        if (is_in_view(sheet, ends_ps[i]))
            line(sheet, ends[i], y - 4, ends[i], y + 4, ink);
    }
    if (is_in_view(sheet, ends_ps[1]) && fabs(ends[1] - ends[0]) > ARROW)
        draw_arrow_head(sheet, ends[1], y, ends[1] > ends[0] ? 1 : -1, ink);
    put(sheet, sheet->label_x[index], y + 12, measure->label.text, ink);
}

/* The bar covers where the measure's arrow may end. A bar that is out of view points to where it is. */
static void draw_limit(const Sheet *sheet) {
    const Waveform *waveform = sheet->waveform;
    const double y = measures_bottom(sheet) + 6;
    double ends[2];
    for (size_t i = 0; i < 2; i++) {
        const double time_ps = (double)waveform->measures[0].from_ps + waveform->limit_ps[i];
        ends[i] = x_of(sheet, time_ps);
        if (is_in_view(sheet, time_ps)) {
            line(sheet, ends[i], y - 4, ends[i], y + 4, INK_PASS);
            for (int dash = 0; dash * 6 < sheet->plot.height + 12; dash++)
                line(sheet, ends[i], sheet->plot.y + dash * 6, ends[i], sheet->plot.y + dash * 6 + 2,
                     INK_PASS);
        } else {
            draw_arrow_head(sheet, ends[i], y, ends[i] > sheet->plot.x ? 1 : -1, INK_PASS);
        }
    }
    fill(sheet, ends[0], y - 4, ends[1], y + 4, INK_PASS_SHADE);
    line(sheet, ends[0], y, ends[1], y, INK_PASS);
    put(sheet, label_centred(sheet, ends[0], ends[1], waveform->limit_label.text), y + 13,
        waveform->limit_label.text, INK_PASS);
}

static void draw_background(const Sheet *sheet) {
    const Waveform *waveform = sheet->waveform;
    const double bottom = sheet->plot.y + sheet->plot.height;
    const Measure *measure = waveform->measures;
    if (waveform->knot_count == 2 && waveform->measure_count > 0)
        fill(sheet, x_of(sheet, (double)measure->from_ps), sheet->plot.y, x_of(sheet, (double)measure->to_ps),
             bottom, measure->status == STATUS_FAIL ? INK_FAIL_SHADE : INK_WARN_SHADE);
    for (size_t i = 0; i < waveform->knot_count; i++) {
        const double x = x_of(sheet, (double)waveform->knots_ps[i]);
        line(sheet, x, sheet->plot.y, x, bottom, INK_GRID);
    }
    for (int slot = -32; slot <= 32 && waveform->grid_ps > 0; slot++) {
        const double x = x_of(sheet, (double)waveform->cursor_ps + slot * waveform->grid_ps);
        line(sheet, x, sheet->plot.y, x, bottom, INK_GRID);
    }
}

/* The cursor's time goes beside it, and the view's caption and length wherever that leaves room. */
static void draw_heading(const Sheet *sheet) {
    const Waveform *waveform = sheet->waveform;
    const double middle = sheet->plot.y - NOTE_HEIGHT / 2 - 1;
    double room = right_of(sheet) - sheet->plot.x;
    if (waveform->has_cursor && is_in_view(sheet, (double)waveform->cursor_ps)) {
        const double x = x_of(sheet, (double)waveform->cursor_ps);
        const Label time = label_time(waveform->cursor_ps);
        const double label_x = label_beside(sheet, x, time.text);
        line(sheet, x, middle - 4, x, sheet->plot.y + sheet->plot.height + 4, INK_FAINT);
        if (!isnan(label_x))
            put(sheet, label_x, middle, time.text, INK_TEXT);
        room = fmin(x, label_x) - sheet->plot.x - 8;
    }
    const double length_ps = (double)(waveform_to_ps(waveform) - waveform_from_ps(waveform));
    const double digit = pow(10, floor(log10(length_ps)) - 2);
    char heading[128];
    format_into(heading, sizeof heading, "%s: %s",
                label_value(round(length_ps / digit) * digit, UNIT_PICOSECONDS).text, waveform->caption);
    if (painter_text_width(heading) > room)
        heading[strcspn(heading, ":")] = '\0';
    if (painter_text_width(heading) <= room)
        put(sheet, sheet->plot.x, middle, heading, INK_FAINT);
}

void sketch_waveform(const Painter *painter, const Waveform *waveform, double left, double top,
                     double width) {
    const Sheet sheet = lay_out(painter, waveform, left, top, width);
    draw_background(&sheet);
    draw_heading(&sheet);
    double y = sheet.plot.y;
    for (const Track *track = waveform->tracks; track < waveform->tracks + waveform->track_count; track++) {
        put(&sheet, left, y + ROW_HEIGHT / 2, track->name, INK_TEXT);
        (track->kind == TRACK_VOLTS ? draw_volts : draw_logic)(&sheet, track, y);
        y += track_height(track);
    }
    for (size_t i = 0; i < waveform->measure_count; i++)
        draw_measure(&sheet, i);
    if (waveform->has_limit)
        draw_limit(&sheet);
}
