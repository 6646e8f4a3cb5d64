#include "view/screen.h"

#include "inspect/sketch.h"
#include "report/phrases.h"
#include "view/captions.h"
#include "view/keys.h"

#define MARGIN 12.0
#define STRIP_HEADING 26.0
#define STRIP_SHARE_LIMIT 0.55

/* Marks on the image. */
typedef struct {
    Canvas *canvas;
    const Camera *camera;
    Area viewport;
    size_t flaw_count;
} Overlay;

void screen_lay_out(Screen *screen, const Canvas *canvas, const Sight *sight) {
    const double width = canvas->size.width / canvas->scale;
    const double bottom = canvas->size.height / canvas->scale - STATUS_HEIGHT;
    const double left_width = width - fmin(PANE_WIDTH, width / 2);
    const Waveform *strip = sight_strip(sight);
    const double wanted =
        strip ? sketch_waveform_height(strip, left_width - 2 * MARGIN) + STRIP_HEADING + 4 : 0;
    const double strip_height = fmin(wanted, bottom * STRIP_SHARE_LIMIT);
    const double top = BAR_HEIGHT + NOTE_HEIGHT;
    screen->layout = (Layout){
        .bar = {0, 0, width, BAR_HEIGHT},
        .note = {0, BAR_HEIGHT, left_width, NOTE_HEIGHT},
        .viewport = {0, top, left_width, fmax(bottom - strip_height - top, 1)},
        .strip = {0, bottom - strip_height, left_width, strip_height},
        .pane = {left_width, BAR_HEIGHT, width - left_width, bottom - BAR_HEIGHT},
        .status = {0, bottom, width, STATUS_HEIGHT},
    };
    const Area viewport = canvas_area(canvas, screen->layout.viewport);
    const Image *image = sight_image(sight);
    camera_settle(&screen->camera, (Size){(int)image->width, (int)image->height},
                  (Size){viewport.width, viewport.height});
}

static void begin_part(Canvas *canvas, Box box, uint32_t colour) {
    canvas_clip(canvas, box);
    canvas_fill(canvas, box, colour);
}

/* Frees the text, and returns where it ends. */
static double put(Canvas *canvas, double left, double middle, Text *text, Face face, uint32_t colour) {
    const double end = canvas_text(canvas, left, middle, text_string(text), face, colour);
    text_free(text);
    return end;
}

static void draw_bar(const Screen *screen, Canvas *canvas, const Sight *sight) {
    const Layout *layout = &screen->layout;
    const Ink ink = status_ink(verdict_status(sight_verdict(sight)));
    const double middle = BAR_HEIGHT / 2.0;
    Text text = {0};
    begin_part(canvas, layout->bar, COLOUR_RAISED);
    canvas_fill(canvas, (Box){layout->pane.x, 0, layout->pane.width, BAR_HEIGHT}, ink_colour(ink));
    caption_verdict(&text, sight);
    put(canvas, layout->pane.x + MARGIN, middle, &text, FACE_BOLD, COLOUR_BACKDROP);
    canvas_clip(canvas, (Box){0, 0, layout->pane.x - MARGIN, BAR_HEIGHT});
    caption_position(&text, sight);
    const double x = put(canvas, MARGIN, middle, &text, FACE_BOLD, ink_colour(INK_TEXT));
    text_printf(&text, "   zoom %.0f %%   %s", 100 * screen->camera.zoom,
                sight->result.panel ? sight->result.trace_name : "");
    put(canvas, x, middle, &text, FACE_PLAIN, ink_colour(INK_FAINT));
    canvas_clip(canvas, layout->bar);
    if (!sight->result.final && sight->progress > 0)
        canvas_fill(canvas, (Box){0, BAR_HEIGHT - 2, layout->pane.x * fmin(sight->progress, 1), 2},
                    ink_colour(INK_SIGNAL));
}

static double draw_key(Canvas *canvas, double x, double middle, uint32_t colour, const char *name) {
    canvas_fill(canvas, (Box){x, middle - 5, 10, 10}, colour);
    return canvas_text(canvas, x + 15, middle, name, FACE_PLAIN, ink_colour(INK_FAINT)) + 14;
}

static void draw_note(const Screen *screen, Canvas *canvas, const Sight *sight) {
    const Box box = screen->layout.note;
    const double middle = box.y + box.height / 2;
    Text text = {0};
    double x = MARGIN;
    begin_part(canvas, box, sight->state.flipped ? ink_colour(INK_WARN) : COLOUR_BACKDROP);
    if (sight->state.flipped) {
        caption_trial(&text, sight);
        x = put(canvas, x, middle, &text, FACE_BOLD, COLOUR_BACKDROP);
        canvas_text(canvas, x, middle, ". The verdict is for the given straps. T ends it.", FACE_PLAIN,
                    COLOUR_BACKDROP);
        return;
    }
    for (Region region = 0; region < REGION_COUNT && sight_shows_raster(sight); region++) {
        if (sight->map.regions >> region & 1)
            x = draw_key(canvas, x, middle, region_colour(region), region_name(region));
    }
    if (sight_shows_raster(sight) && sight->sweep.flaw_count > 0)
        x = draw_key(canvas, draw_key(canvas, x, middle, flaw_colour(STATUS_FAIL), "failure"), middle,
                     flaw_colour(STATUS_WARN), "warning");
    caption_glass(&text, sight);
    put(canvas, x, middle, &text, FACE_PLAIN, ink_colour(INK_WARN));
}

/* Some pixels of one row of the image, grown if need be so that they can be seen. */
static Area area_of(const Overlay *overlay, int x, int y, unsigned length, double least_points) {
    const double zoom = overlay->camera->zoom;
    const double least = least_points * overlay->canvas->scale;
    const double width = fmax(length * zoom, least);
    const double height = fmax(zoom, least);
    return (Area){overlay->viewport.x + overlay->camera->x +
                      (int)lround((x + length / 2.0) * zoom - width / 2),
                  overlay->viewport.y + overlay->camera->y + (int)lround((y + 0.5) * zoom - height / 2),
                  (int)width, (int)height};
}

static void mark_flaw(void *context, unsigned x, unsigned y, unsigned length, Status status) {
    const Overlay *overlay = context;
    const bool is_rare = overlay->flaw_count <= RARE_FLAW_LIMIT;
    canvas_fill_area(overlay->canvas, area_of(overlay, (int)x, (int)y, length, is_rare ? 7 : 1.5),
                     flaw_colour(status));
}

/* The picture itself stays as it is: the rows with a violation get a tick beside it. */
static void mark_rows(const Overlay *overlay, const Sight *sight) {
    const Sweep *sweep = &sight->sweep;
    const int length = (int)(7 * overlay->canvas->scale);
    const int left = MAX(overlay->viewport.x + overlay->camera->x - length - 3, overlay->viewport.x);
    for (const Flaw *flaw = sweep->flaws; flaw < sweep->flaws + sweep->flaw_count; flaw++) {
        int x;
        int y;
        sight_pixel_of(sight, flaw_cycle(sweep, flaw->rule, flaw->from_ps), &x, &y);
        const Area row = area_of(overlay, 0, y, 1, 2);
        if (y != NO_INDEX)
            canvas_fill_area(overlay->canvas, (Area){left, row.y, length, row.height},
                             flaw_colour(flaw->status));
    }
}

static void mark_choice(const Overlay *overlay, const Sight *sight) {
    int x;
    int y;
    if (!sight_chosen_place(sight, &x, &y))
        return;
    const bool is_row = x == NO_INDEX || (!sight_shows_raster(sight) && sight->has_violation &&
                                          sight->violation.rule->quantity >= H_PERIOD &&
                                          sight->violation.rule->quantity < SIGNAL_UNKNOWN);
    const Area area =
        is_row ? area_of(overlay, 0, y, sight->picture.width, 3) : area_of(overlay, x, y, 1, 13);
    const int thick = (int)overlay->canvas->scale;
    canvas_outline(overlay->canvas, area, 0xFFFFFF);
    canvas_outline(overlay->canvas,
                   (Area){area.x - thick, area.y - thick, area.width + 2 * thick, area.height + 2 * thick},
                   0);
}

static void draw_viewport(const Screen *screen, Canvas *canvas, const Sight *sight) {
    Overlay overlay = {canvas, &screen->camera, canvas_area(canvas, screen->layout.viewport),
                       sight->sweep.flaw_count};
    begin_part(canvas, screen->layout.viewport, COLOUR_BACKDROP);
    canvas_image(canvas, sight_image(sight), overlay.viewport, &screen->camera);
    if (sight_shows_raster(sight))
        map_visit_flaws(&sight->map, &sight->sweep, &overlay, mark_flaw);
    else if (sight->has_sweep)
        mark_rows(&overlay, sight);
    mark_choice(&overlay, sight);
}

static void draw_strip(const Screen *screen, Canvas *canvas, const Sight *sight) {
    const Box box = screen->layout.strip;
    const Waveform *strip = sight_strip(sight);
    if (!strip)
        return;
    const double middle = box.y + STRIP_HEADING / 2 + 2;
    Text text = {0};
    begin_part(canvas, box, COLOUR_PANE);
    canvas_fill(canvas, (Box){box.width - 1, box.y, 1, box.height}, ink_colour(INK_GRID));
    caption_choice(&text, sight);
    text_add(&text, text.length > 0 ? "" : "Power");
    const double x = put(canvas, MARGIN, middle, &text, FACE_BOLD,
                         ink_colour(sight->has_violation ? status_ink(sight->violation.status) : INK_TEXT));
    if (sight->has_violation)
        text_printf(&text, "   %zu of %zu kept", sight->violation_number, sight->violation_count);
    text_add(&text, sight->excerpt.view_count > 1 ? "   W: other view" : "");
    put(canvas, x, middle, &text, FACE_PLAIN, ink_colour(INK_FAINT));
    const Pen pen = canvas_pen(canvas);
    sketch_waveform(&pen, strip, MARGIN, box.y + STRIP_HEADING, box.width - 2 * MARGIN);
}

static void draw_status(const Screen *screen, Canvas *canvas, const Sight *sight) {
    const Box box = screen->layout.status;
    const Pointer *pointer = &screen->pointer;
    Text upper = {0};
    Text lower = {0};
    text_add(&upper, screen->message);
    if (pointer->is_on_cycle && upper.length == 0)
        caption_pixel(&upper, sight, pointer->x, pointer->y, &pointer->pins);
    else if (sight->has_violation && upper.length == 0)
        phrase_violation(&upper, &sight->violation);
    if (pointer->is_on_cycle)
        caption_pins(&lower, sight, &pointer->pins);
    else
        text_add(&lower,
                 "Space play or pause   Left Right step   N P violations   B blanking   H all keys   Q quit");
    begin_part(canvas, box, COLOUR_RAISED);
    put(canvas, MARGIN, box.y + 13, &upper, FACE_PLAIN, ink_colour(INK_TEXT));
    put(canvas, MARGIN, box.y + 30, &lower, FACE_PLAIN, ink_colour(INK_FAINT));
}

static void draw_help(const Screen *screen, Canvas *canvas) {
    const Layout *layout = &screen->layout;
    const double row = PEN_LINE_HEIGHT + 2;
    double height = 2 * MARGIN;
    for (const KeyGroup *group = key_groups; group->keys; group++)
        height += row;
    const double width = 62 * PEN_LETTER_WIDTH + 2 * MARGIN;
    const Box box = {fmax((layout->pane.x - width) / 2, 1), fmax((layout->status.y - height) / 2, 1), width,
                     height};
    canvas_clip(canvas, (Box){0, 0, layout->bar.width, layout->status.y + STATUS_HEIGHT});
    canvas_fill(canvas, box, COLOUR_RAISED);
    canvas_outline(canvas, canvas_area(canvas, box), ink_colour(INK_FAINT));
    double middle = box.y + MARGIN + row / 2;
    for (const KeyGroup *group = key_groups; group->keys; group++) {
        canvas_text(canvas, box.x + MARGIN, middle, group->keys, FACE_BOLD, ink_colour(INK_SIGNAL));
        canvas_text(canvas, box.x + MARGIN + 15 * PEN_LETTER_WIDTH, middle, group->meaning, FACE_PLAIN,
                    ink_colour(INK_TEXT));
        middle += row;
    }
}

void screen_draw(Screen *screen, Canvas *canvas, const Sight *sight) {
    draw_bar(screen, canvas, sight);
    draw_note(screen, canvas, sight);
    draw_viewport(screen, canvas, sight);
    draw_strip(screen, canvas, sight);
    pane_draw(&screen->pane, canvas, screen->layout.pane, sight);
    draw_status(screen, canvas, sight);
    if (sight->state.shows_help)
        draw_help(screen, canvas);
}
