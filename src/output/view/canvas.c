#include "output/view/canvas.h"

#include <stdlib.h>
#include <string.h>

uint32_t ink_colour(Ink ink) {
    static const uint32_t colours[INK_COUNT] = {
        [INK_PASS_SHADE] = 0x1B3D2A, [INK_FAIL_SHADE] = 0x462325, [INK_WARN_SHADE] = 0x41351A,
        [INK_HIGH] = 0x232F42,       [INK_BUSY] = 0x3A5A86,       [INK_GRID] = 0x343C4A,
        [INK_FAINT] = 0x98A2B3,      [INK_SIGNAL] = 0x7DB7FF,     [INK_TEXT] = 0xE4E8EF,
        [INK_PASS] = 0x62D48A,       [INK_WARN] = 0xF2C14E,       [INK_FAIL] = 0xFF8078,
    };
    return colours[ink];
}

static int to_pixels(const Canvas *canvas, double points) {
    return (int)lround(points * canvas->scale);
}

static int line_pixels(const Canvas *canvas) {
    return MAX((int)canvas->scale, 1);
}

Area canvas_area(const Canvas *canvas, Box box) {
    const int x = to_pixels(canvas, box.x);
    const int y = to_pixels(canvas, box.y);
    return (Area){x, y, to_pixels(canvas, box.x + box.width) - x, to_pixels(canvas, box.y + box.height) - y};
}

static Area overlap(Area first, Area second) {
    const int x = MAX(first.x, second.x);
    const int y = MAX(first.y, second.y);
    const int width = MIN(first.x + first.width, second.x + second.width) - x;
    const int height = MIN(first.y + first.height, second.y + second.height) - y;
    return width > 0 && height > 0 ? (Area){x, y, width, height} : (Area){0};
}

void canvas_clip(Canvas *canvas, Box box) {
    canvas->clip = overlap(canvas_area(canvas, box), (Area){0, 0, canvas->size.width, canvas->size.height});
}

static uint32_t *pixel_at(const Canvas *canvas, int x, int y) {
    return canvas->pixels + (ptrdiff_t)y * canvas->stride + x;
}

void canvas_fill_area(Canvas *canvas, Area area, uint32_t colour) {
    area = overlap(area, canvas->clip);
    uint32_t *first_row = pixel_at(canvas, area.x, area.y);
    for (int x = 0; x < area.width; x++)
        first_row[x] = colour;
    for (int y = 1; y < area.height; y++)
        memcpy(pixel_at(canvas, area.x, area.y + y), first_row, (size_t)area.width * sizeof colour);
}

void canvas_fill(Canvas *canvas, Box box, uint32_t colour) {
    canvas_fill_area(canvas, canvas_area(canvas, box), colour);
}

void canvas_outline(Canvas *canvas, Area area, uint32_t colour) {
    const int thick = line_pixels(canvas);
    canvas_fill_area(canvas, (Area){area.x - thick, area.y - thick, area.width + 2 * thick, thick}, colour);
    canvas_fill_area(canvas, (Area){area.x - thick, area.y + area.height, area.width + 2 * thick, thick},
                     colour);
    canvas_fill_area(canvas, (Area){area.x - thick, area.y, thick, area.height}, colour);
    canvas_fill_area(canvas, (Area){area.x + area.width, area.y, thick, area.height}, colour);
}

static uint32_t blend(uint32_t under, uint32_t over, uint32_t coverage) {
    const uint32_t weight = coverage + (coverage >> 7);
    const uint32_t red_blue = (under & 0xFF00FF) * (256 - weight) + (over & 0xFF00FF) * weight;
    const uint32_t green = (under & 0xFF00) * (256 - weight) + (over & 0xFF00) * weight;
    return (red_blue >> 8 & 0xFF00FF) | (green >> 8 & 0xFF00);
}

static void draw_glyph(Canvas *canvas, const Glyph *glyph, int left, int top, uint32_t colour) {
    const Area area = overlap((Area){left, top, glyph->width, glyph->height}, canvas->clip);
    for (int y = area.y; y < area.y + area.height; y++) {
        for (int x = area.x; x < area.x + area.width; x++) {
            const uint8_t coverage = glyph->coverage[(y - top) * glyph->width + x - left];
            if (coverage)
                *pixel_at(canvas, x, y) = blend(*pixel_at(canvas, x, y), colour, coverage);
        }
    }
}

double canvas_text(Canvas *canvas, double left, double middle, const char *text, Face face, uint32_t colour) {
    Text printable = {0};
    text_add_printable(&printable, text);
    int x = to_pixels(canvas, left);
    for (const char *next = text_string(&printable); *next && x < canvas->size.width;) {
        const Glyph *glyph = font_next_glyph(canvas->font, face, &next);
        draw_glyph(canvas, glyph, x, to_pixels(canvas, middle) - glyph->height / 2, colour);
        x += glyph->advance;
    }
    text_free(&printable);
    return x / canvas->scale;
}

/* The bytes of the first line: up to the last space that fits or, with none, as many letters as do. */
static size_t first_line_length(const char *text, size_t letter_limit) {
    size_t length = 0;
    size_t last_space = 0;
    for (size_t letters = 0; text[length] && letters < letter_limit; letters++) {
        do
            length++;
        while ((text[length] & 0xC0) == 0x80);
        const bool follows_number = text[length - 1] >= '0' && text[length - 1] <= '9'; /* Its unit may. */
        last_space = text[length] == ' ' && !follows_number ? length : last_space;
    }
    return text[length] && last_space > 0 ? last_space : length;
}

double canvas_paragraph(Canvas *canvas, Box box, const char *text, uint32_t colour) {
    Text printable = {0};
    text_add_printable(&printable, text);
    double height = 0;
    for (char *line = printable.data; line && *line; line += strspn(line, " ")) {
        const size_t length = first_line_length(line, (size_t)fmax(box.width / PAINTER_LETTER_WIDTH, 1));
        const char following = line[length];
        line[length] = '\0';
        canvas_text(canvas, box.x, box.y + height + PAINTER_LINE_HEIGHT / 2, line, FACE_PLAIN, colour);
        line[length] = following;
        line += length;
        height += PAINTER_LINE_HEIGHT;
    }
    text_free(&printable);
    return height;
}

static void enlarge_row(uint32_t *out, const uint8_t *row, int first, int count, int zoom) {
    const uint8_t *rgb = row + (ptrdiff_t)(first / zoom) * 3;
    for (; zoom == 1 && count > 0; count--, rgb += 3)
        *out++ = (uint32_t)rgb[0] << 16 | (uint32_t)rgb[1] << 8 | rgb[2];
    for (int left = zoom - first % zoom; count > 0; rgb += 3, left = zoom) {
        const uint32_t colour = (uint32_t)rgb[0] << 16 | (uint32_t)rgb[1] << 8 | rgb[2];
        for (; left > 0 && count > 0; left--, count--)
            *out++ = colour;
    }
}

/* Each screen pixel is the mean of four of the image's, from the corners of what it covers. */
static void reduce_row(uint32_t *out, const Image *image, int y, int first, int count, double zoom) {
    const uint64_t step = (uint64_t)(65536 / zoom);
    const uint64_t reach = step > 65536 * 3 / 2 ? step - 65536 : step / 2;
    const uint8_t *rows[2];
    for (size_t i = 0; i < 2; i++)
        rows[i] =
            image->rgb + MIN(((uint64_t)y * step + i * reach) >> 16, image->height - 1) * image->width * 3;
    for (uint64_t at = (uint64_t)first * step; count > 0; count--, at += step) {
        const size_t left = MIN(at >> 16, image->width - 1) * 3;
        const size_t right = MIN((at + reach) >> 16, image->width - 1) * 3;
        uint32_t colour = 0;
        for (size_t i = 0; i < 3; i++)
            colour = colour << 8 | (uint32_t)(rows[0][left + i] + rows[0][right + i] + rows[1][left + i] +
                                              rows[1][right + i]) /
                                       4;
        *out++ = colour;
    }
}

void canvas_image(Canvas *canvas, const Image *image, Area viewport, const Camera *camera) {
    const Area whole = {viewport.x + camera->x, viewport.y + camera->y, (int)(image->width * camera->zoom),
                        (int)(image->height * camera->zoom)};
    const Area area = overlap(whole, canvas->clip);
    const int zoom = (int)camera->zoom;
    for (int y = area.y; y < area.y + area.height; y++) {
        uint32_t *out = pixel_at(canvas, area.x, y);
        if (zoom == 0)
            reduce_row(out, image, y - whole.y, area.x - whole.x, area.width, camera->zoom);
        else if (y > area.y && (y - whole.y) % zoom != 0)
            memcpy(out, pixel_at(canvas, area.x, y - 1), (size_t)area.width * sizeof *out);
        else
            enlarge_row(out, image->rgb + (size_t)((y - whole.y) / zoom) * image->width * 3, area.x - whole.x,
                        area.width, zoom);
    }
    canvas_outline(canvas, whole, ink_colour(INK_GRID));
}

static void painter_line(void *context, double x1, double y1, double x2, double y2, Ink ink) {
    Canvas *canvas = context;
    const int thick = line_pixels(canvas);
    const Area span = canvas_area(canvas, (Box){x1, y1, x2 - x1, y2 - y1});
    const int steps = MAX(abs(span.width), abs(span.height));
    if (span.width == 0 || span.height == 0) {
        canvas_fill_area(canvas,
                         (Area){span.x + MIN(span.width, 0), span.y + MIN(span.height, 0),
                                abs(span.width) + thick, abs(span.height) + thick},
                         ink_colour(ink));
        return;
    }
    for (int i = 0; i <= steps; i++)
        canvas_fill_area(
            canvas, (Area){span.x + span.width * i / steps, span.y + span.height * i / steps, thick, thick},
            ink_colour(ink));
}

static void painter_fill(void *context, Box box, Ink ink) {
    canvas_fill(context, box, ink_colour(ink));
}

static void painter_text(void *context, double left, double middle, const char *text, Ink ink) {
    canvas_text(context, left, middle, text, FACE_PLAIN, ink_colour(ink));
}

Painter canvas_painter(Canvas *canvas) {
    return (Painter){canvas, painter_line, painter_fill, painter_text};
}
