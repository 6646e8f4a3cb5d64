#include "harness/stimulus/zip_stream.h"

#include <stdlib.h>
#include <string.h>
#include <zlib.h>

#define ZIP_VERSION 20
#define FIRST_OF_JANUARY_1980 0x21

/* What compress2 puts round the deflated bytes. */
#define ZLIB_HEADER_SIZE 2
#define ZLIB_TRAILER_SIZE 4

static void add_number(Text *text, uint64_t value, size_t size) {
    for (size_t i = 0; i < size; i++, value >>= 8)
        text_add_bytes(text, &(uint8_t){(uint8_t)value}, 1);
}

/* The fields that a member's header and its entry in the directory share. */
static void add_description(Text *text, const char *name, uint32_t crc, size_t packed_size, size_t size) {
    add_number(text, ZIP_VERSION, 2);
    add_number(text, 0, 2); /* Flags. */
    add_number(text, Z_DEFLATED, 2);
    add_number(text, 0, 2); /* The time of day. */
    add_number(text, FIRST_OF_JANUARY_1980, 2);
    add_number(text, crc, 4);
    add_number(text, packed_size, 4);
    add_number(text, size, 4);
    add_number(text, strlen(name), 2);
    add_number(text, 0, 2); /* The length of the extra fields. */
}

static bool add_packed(ZipStream *zip, const char *name, uint32_t crc, const uint8_t *packed,
                       size_t packed_size, size_t size, Error *error) {
    Text header = {0};
    text_add(&header, "PK\3\4");
    add_description(&header, name, crc, packed_size, size);
    text_add(&header, name);
    text_add(&zip->directory, "PK\1\2");
    add_number(&zip->directory, ZIP_VERSION, 2);
    add_description(&zip->directory, name, crc, packed_size, size);
    add_number(&zip->directory, 0, 10); /* No comment, the first disk, and no attributes. */
    add_number(&zip->directory, zip->offset, 4);
    text_add(&zip->directory, name);
    zip->offset += header.length + packed_size;
    const bool fits =
        (++zip->member_count < UINT16_MAX && zip->offset < UINT32_MAX) ||
        FAIL(
            error,
            "the archive would reach its limit of 4 GiB or 65,535 members; ask for fewer frames or a lower sample rate");
    const bool written = fits && text_ok(&header, error) &&
                         output_write(zip->output, header.data, header.length, error) &&
                         output_write(zip->output, packed, packed_size, error);
    text_free(&header);
    return written;
}

bool zip_stream_add(ZipStream *zip, const char *name, const void *bytes, size_t count, Error *error) {
    uLongf size = compressBound(count);
    uint8_t *packed = allocate(size, 1, error);
    const bool added = packed &&
                       (compress2(packed, &size, bytes, count, Z_BEST_SPEED) == Z_OK || FAIL_MEMORY(error)) &&
                       add_packed(zip, name, (uint32_t)crc32_z(0, bytes, count), packed + ZLIB_HEADER_SIZE,
                                  size - ZLIB_HEADER_SIZE - ZLIB_TRAILER_SIZE, count, error);
    free(packed);
    return added;
}

bool zip_stream_finish(ZipStream *zip, Error *error) {
    Text *text = &zip->directory;
    const size_t directory_size = text->length;
    text_add(text, "PK\5\6");
    add_number(text, 0, 4); /* One disk. */
    add_number(text, zip->member_count, 2);
    add_number(text, zip->member_count, 2);
    add_number(text, directory_size, 4);
    add_number(text, zip->offset, 4);
    add_number(text, 0, 2); /* No comment. */
    return text_ok(text, error) && output_write(zip->output, text->data, text->length, error);
}

void zip_stream_free(ZipStream *zip) {
    text_free(&zip->directory);
}
