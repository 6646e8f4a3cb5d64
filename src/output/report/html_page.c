#include "output/report/html_page.h"

#include "output/report/html_style.h"
#include "output/report/phrases.h"

#include <string.h>

/* The policy keeps the promise even if somebody's text should ever get through as markup. The empty icon
 * keeps a browser from asking for one. */
void html_begin(Text *page, const char *title) {
    text_add(
        page,
        "<!DOCTYPE html>\n<html lang=en>\n<head>\n<meta charset=utf-8>\n"
        "<meta name=viewport content=\"width=device-width,initial-scale=1\">\n"
        "<meta http-equiv=Content-Security-Policy content=\"default-src 'none'; img-src data:; style-src 'unsafe-inline'\">\n"
        "<link rel=icon href=\"data:,\">\n");
    html_add_element(page, "title", title);
    text_printf(page, "<style>\n%s</style>\n</head>\n<body>\n", html_style);
}

void html_end(Text *page, char *const *command) {
    text_add(page, "<footer>\n<p>Made by vpanel " VPANEL_VERSION_TEXT "</p>\n");
    Text line = {0};
    for (; command && *command; command++) {
        text_add(&line, line.length > 0 ? " " : "");
        text_add_shell_word(&line, *command);
    }
    if (command)
        html_add_phrase(page, "pre id=command", &line);
    text_add(page, "</footer>\n</body>\n</html>\n");
}

void html_add_element(Text *page, const char *tag, const char *text) {
    text_printf(page, "<%s>", tag);
    text_add_markup(page, text);
    text_printf(page, "</%.*s>\n", (int)strcspn(tag, " "), tag);
}

void html_add_phrase(Text *page, const char *tag, Text *phrase) {
    html_add_element(page, tag, text_string(phrase));
    text_free_part(page, phrase);
}

static const char *status_sign(Status status) {
    static const char *const signs[STATUS_COUNT] = {"✓", "✗", "!", "~", "?", "–"};
    return signs[status];
}

void html_add_status(Text *page, Status status, const char *word) {
    text_printf(page, "<span class=\"status %s\">%s ", status_name(status), status_sign(status));
    text_add_markup(page, word ? word : status_label(status));
    text_add(page, "</span>\n");
}

void html_add_verdict(Text *page, Verdict verdict, const char *summary) {
    text_printf(page, "<div id=verdict class=\"verdict %s\"><strong>%s %s</strong>\n", verdict_name(verdict),
                status_sign(verdict_status(verdict)), verdict_label(verdict));
    html_add_element(page, "span", summary);
    text_add(page, "</div>\n");
}

static void add_base64(Text *page, const Text *bytes) {
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    for (size_t at = 0; at < bytes->length; at += 3) {
        const size_t count = MIN(bytes->length - at, 3);
        uint32_t group = 0;
        for (size_t i = 0; i < count; i++)
            group |= (uint32_t)(uint8_t)bytes->data[at + i] << (16 - 8 * i);
        char spelled[4] = {'=', '=', '=', '='};
        for (size_t i = 0; i <= count; i++)
            spelled[i] = digits[group >> (18 - 6 * i) & 63];
        text_add_bytes(page, spelled, sizeof spelled);
    }
}

/* Each pixel becomes the mean of a square of the original. */
static bool encode_reduced(const Image *image, unsigned factor, Text *png, Error *error) {
    Image small;
    if (!image_init(&small, (image->width + factor - 1) / factor, (image->height + factor - 1) / factor,
                    error))
        return false;
    for (size_t at = 0; at < image_byte_count(&small); at++) {
        const size_t left = at / 3 % small.width * factor;
        const size_t top = at / 3 / small.width * factor;
        size_t sum = 0;
        size_t count = 0;
        for (size_t y = top; y < MIN(top + factor, image->height); y++) {
            for (size_t x = left; x < MIN(left + factor, image->width); x++, count++)
                sum += image->rgb[(y * image->width + x) * 3 + at % 3];
        }
        small.rgb[at] = (uint8_t)(sum / MAX(count, 1));
    }
    const bool encoded = image_encode(&small, png, error);
    image_free(&small);
    return encoded;
}

void html_add_figure(Text *page, const Image *image, const char *caption, size_t size_limit) {
    Error error;
    Text png = {0};
    unsigned factor = 1;
    bool encoded = image_encode(image, &png, &error);
    while (encoded && png.length / 3 * 4 > size_limit && factor < MAX(image->width, image->height)) {
        factor *= 2;
        text_free(&png);
        encoded = encode_reduced(image, factor, &png, &error);
    }
    page->failed |= !encoded;
    text_printf(page, "<figure><img width=%u height=%u alt=\"", image->width, image->height);
    text_add_markup(page, caption);
    text_add(page, "\" src=\"data:image/png;base64,");
    add_base64(page, &png);
    text_add(page, "\">\n<figcaption>");
    text_add_markup(page, caption);
    if (factor > 1)
        text_printf(page, " (at 1/%u of its size, to keep the page small)", factor);
    text_add(page, "</figcaption></figure>\n");
    text_free(&png);
}
