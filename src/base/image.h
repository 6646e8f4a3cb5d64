/* Pictures of 8-bit RGB, and PNG files of them. */
#pragma once

#include "base/text.h"

typedef struct {
    unsigned width;
    unsigned height;
    uint8_t *rgb; /* Rows from the top, three bytes a pixel. */
} Image;

/* A black picture, or a copy, to free with image_free. */
bool image_init(Image *image, unsigned width, unsigned height, Error *error);
bool image_copy(Image *to, const Image *from, Error *error);
void image_free(Image *image);

static inline size_t image_byte_count(const Image *image) {
    return (size_t)image->width * image->height * 3;
}

/* Adds the bytes of a PNG file to `png`. */
bool image_encode(const Image *image, Text *png, Error *error);
bool image_save(const Image *image, const char *path, Error *error);

/* Takes the file's own values, without gamma or transparency. A picture of another size is refused. */
bool image_load(Image *image, const char *path, unsigned width, unsigned height, Error *error);

typedef struct {
    uint64_t count; /* Pixels in which a colour differs by more than the tolerance. */
    unsigned x;     /* The first of them. */
    unsigned y;
    uint32_t expected; /* Its colours, as 0xRRGGBB. */
    uint32_t seen;
} ImageDifference;

/* Both must have the same size. */
ImageDifference image_compare(const Image *expected, const Image *seen, unsigned tolerance);

/* Turns the pixels that differ magenta, and the others a dim grey. */
void image_mark_differences(const Image *expected, Image *seen, unsigned tolerance);
