#include "base/image.h"

#include "base/file.h"

#include <png.h>
#include <stdlib.h>
#include <string.h>

#define PNG_SIZE_LIMIT ((size_t)256 << 20)

/* Frames are written far more often than they are kept, so speed counts for more than size. */
#define COMPRESSION_LEVEL 1

#define DIMMING 4 /* Of the pixels round a marked difference. */

typedef struct {
    const char *next;
    size_t left;
} Source;

bool image_init(Image *image, unsigned width, unsigned height, Error *error) {
    *image = (Image){width, height, allocate((size_t)width * height, 3, error)};
    return image->rgb != NULL;
}

bool image_copy(Image *to, const Image *from, Error *error) {
    if (!image_init(to, from->width, from->height, error))
        return false;
    memcpy(to->rgb, from->rgb, image_byte_count(from));
    return true;
}

void image_free(Image *image) {
    free(image->rgb);
    *image = (Image){0};
}

static void take_error(png_structp png, png_const_charp message) {
    error_set(png_get_error_ptr(png), "%s", message);
    png_longjmp(png, 1);
}

static void ignore_warning(UNUSED png_structp png, UNUSED png_const_charp message) {}

static void write_bytes(png_structp png, png_bytep bytes, size_t count) {
    text_add_bytes(png_get_io_ptr(png), bytes, count);
}

static void flush_nothing(UNUSED png_structp png) {}

static bool write_rows(png_structp writer, png_infop info, const Image *image) {
    if (setjmp(png_jmpbuf(writer)))
        return false;
    png_set_IHDR(writer, info, image->width, image->height, 8, PNG_COLOR_TYPE_RGB, PNG_INTERLACE_NONE,
                 PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
    png_set_compression_level(writer, COMPRESSION_LEVEL);
    png_set_filter(writer, PNG_FILTER_TYPE_BASE, PNG_FILTER_UP);
    png_write_info(writer, info);
    for (unsigned y = 0; y < image->height; y++)
        png_write_row(writer, image->rgb + (size_t)y * image->width * 3);
    png_write_end(writer, NULL);
    return true;
}

bool image_encode(const Image *image, Text *png, Error *error) {
    png_structp writer = png_create_write_struct(PNG_LIBPNG_VER_STRING, error, take_error, ignore_warning);
    png_infop info = writer ? png_create_info_struct(writer) : NULL;
    if (info)
        png_set_write_fn(writer, png, write_bytes, flush_nothing);
    const bool written = info ? write_rows(writer, info, image) : FAIL_MEMORY(error);
    png_destroy_write_struct(&writer, &info);
    return written && text_ok(png, error);
}

bool image_save(const Image *image, const char *path, Error *error) {
    Text png = {0};
    const bool saved = image_encode(image, &png, error) && file_write_text(path, &png, error);
    text_free(&png);
    return saved;
}

static void read_bytes(png_structp png, png_bytep bytes, size_t count) {
    Source *source = png_get_io_ptr(png);
    if (count > source->left)
        png_error(png, "the PNG file is cut short");
    memcpy(bytes, source->next, count);
    source->next += count;
    source->left -= count;
}

static bool read_rows(png_structp reader, png_infop info, const Image *image, Error *error) {
    if (setjmp(png_jmpbuf(reader)))
        return false;
    png_read_info(reader, info);
    const unsigned width = png_get_image_width(reader, info);
    const unsigned height = png_get_image_height(reader, info);
    if (width != image->width || height != image->height)
        return FAIL(error, "the picture is %u x %u, but must be %u x %u", width, height, image->width,
                    image->height);
    png_set_expand(reader);
    png_set_scale_16(reader);
    png_set_strip_alpha(reader);
    png_set_gray_to_rgb(reader);
    const int passes = png_set_interlace_handling(reader);
    png_read_update_info(reader, info);
    for (size_t row = 0; row < (size_t)passes * height; row++)
        png_read_row(reader, image->rgb + row % height * width * 3, NULL);
    return true;
}

static bool decode(Image *image, const Text *png, Error *error) {
    Source source = {text_string(png), png->length};
    png_structp reader = png_create_read_struct(PNG_LIBPNG_VER_STRING, error, take_error, ignore_warning);
    png_infop info = reader ? png_create_info_struct(reader) : NULL;
    if (info)
        png_set_read_fn(reader, &source, read_bytes);
    const bool read = info ? read_rows(reader, info, image, error) : FAIL_MEMORY(error);
    png_destroy_read_struct(&reader, &info, NULL);
    return read;
}

bool image_load(Image *image, const char *path, unsigned width, unsigned height, Error *error) {
    Text png = {0};
    *image = (Image){0};
    bool loaded = file_read(path, PNG_SIZE_LIMIT, &png, error) && image_init(image, width, height, error);
    if (loaded && !decode(image, &png, error)) {
        error_prefix(error, "%s: ", path);
        image_free(image);
        loaded = false;
    }
    text_free(&png);
    return loaded;
}

static uint32_t colour_at(const Image *image, size_t pixel) {
    const uint8_t *rgb = image->rgb + pixel * 3;
    return (uint32_t)rgb[0] << 16 | (uint32_t)rgb[1] << 8 | rgb[2];
}

static inline bool pixel_differs(const Image *expected, const Image *seen, size_t pixel, unsigned tolerance) {
    bool differs = false;
    for (size_t at = pixel * 3; at < pixel * 3 + 3; at++)
        differs |= (unsigned)abs(expected->rgb[at] - seen->rgb[at]) > tolerance;
    return differs;
}

ImageDifference image_compare(const Image *expected, const Image *seen, unsigned tolerance) {
    ImageDifference difference = {0};
    for (size_t pixel = 0; pixel < (size_t)expected->width * expected->height; pixel++) {
        if (pixel_differs(expected, seen, pixel, tolerance) && difference.count++ == 0)
            difference =
                (ImageDifference){1, (unsigned)(pixel % expected->width), (unsigned)(pixel / expected->width),
                                  colour_at(expected, pixel), colour_at(seen, pixel)};
    }
    return difference;
}

void image_mark_differences(const Image *expected, Image *seen, unsigned tolerance) {
    static const uint8_t magenta[] = {0xFF, 0, 0xFF};
    for (size_t pixel = 0; pixel < (size_t)seen->width * seen->height; pixel++) {
        uint8_t *rgb = seen->rgb + pixel * 3;
        if (pixel_differs(expected, seen, pixel, tolerance))
            memcpy(rgb, magenta, 3);
        else
            memset(rgb, (rgb[0] + rgb[1] + rgb[2]) / 3 / DIMMING, 3);
    }
}
