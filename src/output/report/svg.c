#include "output/report/svg.h"

#include "analysis/inspect/gauge.h"
#include "analysis/inspect/sketch.h"

#define WIDE_WIDTH 920
#define NARROW_WIDTH 340
#define GAUGE_WIDTH 120
#define GAUGE_HEIGHT 12

/* One path for each ink keeps the page small. */
typedef struct {
    Text fills[INK_COUNT];
    Text lines[INK_COUNT];
    Text texts;
} Svg;

static const char *const ink_classes[INK_COUNT] = {
    [INK_PASS_SHADE] = "pass-shade",
    [INK_FAIL_SHADE] = "fail-shade",
    [INK_WARN_SHADE] = "warn-shade",
    [INK_BUSY] = "busy",
    [INK_GRID] = "grid",
    [INK_FAINT] = "faint",
    [INK_SIGNAL] = "signal",
    [INK_TEXT] = "text",
    [INK_PASS] = "pass",
    [INK_WARN] = "warn",
    [INK_FAIL] = "fail",
    [INK_HIGH] = "high",
};

static void add_line(void *context, double x1, double y1, double x2, double y2, Ink ink) {
    Svg *svg = context;
    text_printf(&svg->lines[ink], "M%.1f %.1fL%.1f %.1f", x1, y1, x2, y2);
}

static void add_fill(void *context, Box box, Ink ink) {
    Svg *svg = context;
    text_printf(&svg->fills[ink], "M%.1f %.1fh%.1fv%.1fh%.1fz", box.x, box.y, box.width, box.height,
                -box.width);
}

static void add_text(void *context, double left, double middle, const char *text, Ink ink) {
    Svg *svg = context;
    text_printf(&svg->texts, "<text class=i-%s x=%.1f y=%.1f>", ink_classes[ink], left, middle + 4);
    text_add_markup(&svg->texts, text);
    text_add(&svg->texts, "</text>");
}

static void add_paths(Text *page, Text *paths, const char *kind) {
    for (Ink ink = 0; ink < INK_COUNT; ink++) {
        if (paths[ink].length > 0)
            text_printf(page, "<path class=\"%si-%s\" d=\"%s\"/>", kind, ink_classes[ink],
                        text_string(&paths[ink]));
        page->failed |= paths[ink].failed;
        text_free(&paths[ink]);
    }
}

static void finish(Text *page, Svg *svg, const char *kind, double width, double height,
                   const char *description) {
    text_printf(page, "<svg class=%s width=%.0f height=%.0f viewBox=\"0 0 %.0f %.0f\" role=img aria-label=\"",
                kind, width, height, width, height);
    text_add_markup(page, description);
    text_add(page, "\">");
    add_paths(page, svg->fills, "fill ");
    add_paths(page, svg->lines, "");
    text_printf(page, "%s</svg>\n", text_string(&svg->texts));
    page->failed |= svg->texts.failed;
    text_free(&svg->texts);
}

void svg_add_waveform(Text *page, const Waveform *waveform, const char *description) {
    static const struct {
        const char *kind;
        double width;
    } forms[] = {{"wide", WIDE_WIDTH}, {"narrow", NARROW_WIDTH}};
    for (size_t i = 0; i < COUNT_OF(forms); i++) {
        Svg svg = {0};
        sketch_waveform(&(Painter){&svg, add_line, add_fill, add_text}, waveform, 0, 0, forms[i].width);
        finish(page, &svg, forms[i].kind, forms[i].width, sketch_waveform_height(waveform, forms[i].width),
               description);
    }
}

void svg_add_gauge(Text *page, const RuleFinding *finding) {
    Svg svg = {0};
    sketch_gauge(&(Painter){&svg, add_line, add_fill, add_text}, finding,
                 (Box){2, 0, GAUGE_WIDTH - 4, GAUGE_HEIGHT});
    finish(page, &svg, "gauge", GAUGE_WIDTH, GAUGE_HEIGHT, "the measured range against the limits");
}
