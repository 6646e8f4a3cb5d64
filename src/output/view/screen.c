#include "output/view/screen.h"

#include "analysis/inspect/sketch.h"
#include "output/report/phrases.h"
#include "output/view/captions.h"
#include "output/view/keys.h"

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

void screen_lay_out(Screen *screen, const Canvas *canvas, const ViewModel *model) {
    const double width = canvas->size.width / canvas->scale;
    const double bottom = canvas->size.height / canvas->scale - STATUS_HEIGHT;
    const double left_width = width - fmin(PANE_WIDTH, width / 2);
    const Waveform *strip = view_model_strip(model);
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
    const Image *image = view_model_image(model);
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

static void draw_bar(const Screen *screen, Canvas *canvas, const ViewModel *model) {
    const Layout *layout = &screen->layout;
    const Ink ink = status_ink(verdict_status(view_model_verdict(model)));
    const double middle = BAR_HEIGHT / 2.0;
    Text text = {0};
    begin_part(canvas, layout->bar, COLOUR_RAISED);
    canvas_fill(canvas, (Box){layout->pane.x, 0, layout->pane.width, BAR_HEIGHT}, ink_colour(ink));
    caption_verdict(&text, model);
    put(canvas, layout->pane.x + MARGIN, middle, &text, FACE_BOLD, COLOUR_BACKDROP);
    canvas_clip(canvas, (Box){0, 0, layout->pane.x - MARGIN, BAR_HEIGHT});
    caption_position(&text, model);
    const double x = put(canvas, MARGIN, middle, &text, FACE_BOLD, ink_colour(INK_TEXT));
    text_printf(&text, "   zoom %.0f %%   %s", 100 * screen->camera.zoom,
                model->result.panel ? model->result.trace_name : "");
    put(canvas, x, middle, &text, FACE_PLAIN, ink_colour(INK_FAINT));
    canvas_clip(canvas, layout->bar);
    if (!model->result.final && model->progress > 0)
        canvas_fill(canvas, (Box){0, BAR_HEIGHT - 2, layout->pane.x * fmin(model->progress, 1), 2},
                    ink_colour(INK_SIGNAL));
}

static double draw_key(Canvas *canvas, double x, double middle, uint32_t colour, const char *name) {
    canvas_fill(canvas, (Box){x, middle - 5, 10, 10}, colour);
    return canvas_text(canvas, x + 15, middle, name, FACE_PLAIN, ink_colour(INK_FAINT)) + 14;
}

static void draw_note(const Screen *screen, Canvas *canvas, const ViewModel *model) {
    const Box box = screen->layout.note;
    const double middle = box.y + box.height / 2;
    Text text = {0};
    double x = MARGIN;
    begin_part(canvas, box, model->state.flipped ? ink_colour(INK_WARN) : COLOUR_BACKDROP);
    if (model->state.flipped) {
        caption_trial(&text, model);
        x = put(canvas, x, middle, &text, FACE_BOLD, COLOUR_BACKDROP);
        canvas_text(canvas, x, middle, ". The verdict is for the given straps. T ends it.", FACE_PLAIN,
                    COLOUR_BACKDROP);
        return;
    }
    for (Region region = 0; region < REGION_COUNT && view_model_shows_raster(model); region++) {
        if (model->map.regions >> region & 1)
            x = draw_key(canvas, x, middle, region_colour(region), region_name(region));
    }
    if (view_model_shows_raster(model) && model->record.flaw_count > 0)
        x = draw_key(canvas, draw_key(canvas, x, middle, flaw_colour(STATUS_FAIL), "failure"), middle,
                     flaw_colour(STATUS_WARN), "warning");
    caption_glass(&text, model);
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
static void mark_rows(const Overlay *overlay, const ViewModel *model) {
    const FrameRecord *record = &model->record;
    const int length = (int)(7 * overlay->canvas->scale);
    const int left = MAX(overlay->viewport.x + overlay->camera->x - length - 3, overlay->viewport.x);
    for (const Flaw *flaw = record->flaws; flaw < record->flaws + record->flaw_count; flaw++) {
        int x;
        int y;
        view_model_pixel_of(model, flaw_cycle(record, flaw->rule, flaw->from_ps), &x, &y);
        const Area row = area_of(overlay, 0, y, 1, 2);
        if (y != NO_INDEX)
            canvas_fill_area(overlay->canvas, (Area){left, row.y, length, row.height},
                             flaw_colour(flaw->status));
    }
}

static void mark_choice(const Overlay *overlay, const ViewModel *model) {
    int x;
    int y;
    if (!view_model_chosen_place(model, &x, &y))
        return;
    const bool is_row = x == NO_INDEX || (!view_model_shows_raster(model) && model->has_violation &&
                                          model->violation.rule->quantity >= H_PERIOD &&
                                          model->violation.rule->quantity < SIGNAL_UNKNOWN);
    const Area area =
        is_row ? area_of(overlay, 0, y, model->picture.width, 3) : area_of(overlay, x, y, 1, 13);
    const int thick = (int)overlay->canvas->scale;
    canvas_outline(overlay->canvas, area, 0xFFFFFF);
    canvas_outline(overlay->canvas,
                   (Area){area.x - thick, area.y - thick, area.width + 2 * thick, area.height + 2 * thick},
                   0);
}

static void draw_viewport(const Screen *screen, Canvas *canvas, const ViewModel *model) {
    Overlay overlay = {canvas, &screen->camera, canvas_area(canvas, screen->layout.viewport),
                       model->record.flaw_count};
    begin_part(canvas, screen->layout.viewport, COLOUR_BACKDROP);
    canvas_image(canvas, view_model_image(model), overlay.viewport, &screen->camera);
    if (view_model_shows_raster(model))
        map_visit_flaws(&model->map, &model->record, &overlay, mark_flaw);
    else if (model->has_record)
        mark_rows(&overlay, model);
    mark_choice(&overlay, model);
}

static void draw_strip(const Screen *screen, Canvas *canvas, const ViewModel *model) {
    const Box box = screen->layout.strip;
    const Waveform *strip = view_model_strip(model);
    if (!strip)
        return;
    const double middle = box.y + STRIP_HEADING / 2 + 2;
    Text text = {0};
    begin_part(canvas, box, COLOUR_PANE);
    canvas_fill(canvas, (Box){box.width - 1, box.y, 1, box.height}, ink_colour(INK_GRID));
    caption_choice(&text, model);
    text_add(&text, text.length > 0 ? "" : "Power");
    const double x = put(canvas, MARGIN, middle, &text, FACE_BOLD,
                         ink_colour(model->has_violation ? status_ink(model->violation.status) : INK_TEXT));
    if (model->has_violation)
        text_printf(&text, "   %zu of %zu kept", model->violation_number, model->violation_count);
    text_add(&text, model->excerpt.view_count > 1 ? "   W: other view" : "");
    put(canvas, x, middle, &text, FACE_PLAIN, ink_colour(INK_FAINT));
    const Painter painter = canvas_painter(canvas);
    sketch_waveform(&painter, strip, MARGIN, box.y + STRIP_HEADING, box.width - 2 * MARGIN);
}

static void draw_status(const Screen *screen, Canvas *canvas, const ViewModel *model) {
    const Box box = screen->layout.status;
    const Pointer *pointer = &screen->pointer;
    Text upper = {0};
    Text lower = {0};
    text_add(&upper, screen->message);
    if (pointer->is_on_cycle && upper.length == 0)
        caption_pixel(&upper, model, pointer->x, pointer->y, &pointer->pins);
    else if (model->has_violation && upper.length == 0)
        phrase_violation(&upper, &model->violation);
    if (pointer->is_on_cycle)
        caption_pins(&lower, model, &pointer->pins);
    else
        text_add(&lower,
                 "Space play or pause   Left Right step   N P violations   B blanking   H all keys   Q quit");
    begin_part(canvas, box, COLOUR_RAISED);
    put(canvas, MARGIN, box.y + 13, &upper, FACE_PLAIN, ink_colour(INK_TEXT));
    put(canvas, MARGIN, box.y + 30, &lower, FACE_PLAIN, ink_colour(INK_FAINT));
}

static void draw_help(const Screen *screen, Canvas *canvas) {
    const Layout *layout = &screen->layout;
    const double row = PAINTER_LINE_HEIGHT + 2;
    double height = 2 * MARGIN;
    for (const KeyGroup *group = key_groups; group->keys; group++)
        height += row;
    const double width = 62 * PAINTER_LETTER_WIDTH + 2 * MARGIN;
    const Box box = {fmax((layout->pane.x - width) / 2, 1), fmax((layout->status.y - height) / 2, 1), width,
                     height};
    canvas_clip(canvas, (Box){0, 0, layout->bar.width, layout->status.y + STATUS_HEIGHT});
    canvas_fill(canvas, box, COLOUR_RAISED);
    canvas_outline(canvas, canvas_area(canvas, box), ink_colour(INK_FAINT));
    double middle = box.y + MARGIN + row / 2;
    for (const KeyGroup *group = key_groups; group->keys; group++) {
        canvas_text(canvas, box.x + MARGIN, middle, group->keys, FACE_BOLD, ink_colour(INK_SIGNAL));
        canvas_text(canvas, box.x + MARGIN + 15 * PAINTER_LETTER_WIDTH, middle, group->meaning, FACE_PLAIN,
                    ink_colour(INK_TEXT));
        middle += row;
    }
}

void screen_draw(Screen *screen, Canvas *canvas, const ViewModel *model) {
    draw_bar(screen, canvas, model);
    draw_note(screen, canvas, model);
    draw_viewport(screen, canvas, model);
    draw_strip(screen, canvas, model);
    pane_draw(&screen->pane, canvas, screen->layout.pane, model);
    draw_status(screen, canvas, model);
    if (model->state.shows_help)
        draw_help(screen, canvas);
}
