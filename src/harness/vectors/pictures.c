#include "harness/vectors/pictures.h"

#include "base/file.h"
#include "harness/vectors/setup.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <zlib.h>

#define CRC_PREFIX "crc32:"
#define CRC_DIGITS 8

static bool is_crc(JsonNode node) {
    return cJSON_IsString(node.item) && strncmp(node.item->valuestring, CRC_PREFIX, strlen(CRC_PREFIX)) == 0;
}

static bool load(const Pictures *pictures, ExpectedPicture *expected, JsonNode node) {
    *expected = (ExpectedPicture){.node = node};
    if (is_crc(node)) {
        const char *digits = node.item->valuestring + strlen(CRC_PREFIX);
        expected->crc = (uint32_t)strtoul(digits, NULL, 16);
        if (strlen(digits) != CRC_DIGITS || strspn(digits, "0123456789abcdefABCDEF") != CRC_DIGITS)
            return JSON_FAIL(node, "expected eight hexadecimal digits after " CRC_PREFIX);
        return pictures->tolerance == 0 || JSON_FAIL(node, "a CRC cannot have a tolerance; name a PNG file");
    }
    if (!vector_path(node, &expected->path))
        return false;
    return (pictures->updating && access(expected->path.data, F_OK) != 0) ||
           image_load(&expected->image, expected->path.data, pictures->panel->width, pictures->panel->height,
                      node.error) ||
           fail_at(node);
}

static void unload(ExpectedPicture *expected) {
    text_free(&expected->path);
    image_free(&expected->image);
}

bool pictures_read(Pictures *pictures, JsonNode expect) {
    const JsonNode every = json_key(expect, "picture");
    const JsonNode list = pictures->list = json_key(expect, "frames");
    const JsonNode tolerance = json_key(expect, "tolerance");
    int levels = 0;
    if (every.item && list.item)
        return JSON_FAIL(list, "cannot be given together with picture");
    if (tolerance.item && !every.item && !list.item)
        return JSON_FAIL(tolerance, "this is for a picture or frames, and there is neither");
    if ((tolerance.item && !json_integer(tolerance, 0, 254, &levels)) ||
        (list.item && !json_array(list, 1, LISTED_FRAME_LIMIT)))
        return false;
    pictures->tolerance = (unsigned)levels;
    const bool is_blank = !expect.item->child; /* An update fills it in. */
    return !(every.item || list.item || is_blank) ||
           (image_init(&pictures->seen, pictures->panel->width, pictures->panel->height, expect.error) &&
            (!every.item || load(pictures, &pictures->every, every)));
}

void pictures_free(Pictures *pictures) {
    unload(&pictures->every);
    image_free(&pictures->seen);
}

static bool keep_images(const Pictures *pictures, const ExpectedPicture *expected, Error *error) {
    Outcome *outcome = pictures->outcome;
    if (outcome->seen.rgb)
        return true;
    outcome->frame = pictures->frame_count;
    if (!image_copy(&outcome->seen, &pictures->seen, error))
        return false;
    if (!expected->image.rgb)
        return true;
    if (!image_copy(&outcome->expected, &expected->image, error) ||
        !image_copy(&outcome->difference, &pictures->seen, error))
        return false;
    image_mark_differences(&expected->image, &outcome->difference, pictures->tolerance);
    return true;
}

/* Where every frame is to be the same, only the first can be the new expectation. */
static bool offer_update(const Pictures *pictures, const ExpectedPicture *expected, Mismatch *mismatch,
                         uint32_t crc) {
    const char *path = expected->path.data;
    if (!pictures->updating || (expected == &pictures->every && pictures->frame_count > 0) ||
        (path && pictures->sent_path && file_is_same(path, pictures->sent_path)))
        return true;
    if (!path) {
        text_printf(&mismatch->new_content, "\"" CRC_PREFIX "%08x\"", crc);
        return text_ok(&mismatch->new_content, expected->node.error);
    }
    text_add(&mismatch->png_path, path);
    return text_ok(&mismatch->png_path, expected->node.error) &&
           image_encode(&pictures->seen, &mismatch->new_content, expected->node.error);
}

static bool compare(const Pictures *pictures, ExpectedPicture *expected, uint32_t crc) {
    const ImageDifference difference =
        expected->image.rgb ? image_compare(&expected->image, &pictures->seen, pictures->tolerance)
                            : (ImageDifference){0};
    if (expected->image.rgb ? difference.count == 0 : !expected->path.data && crc == expected->crc)
        return true;
    expected->has_differed = true;
    Mismatch *mismatch = outcome_add_mismatch(pictures->outcome, expected->node);
    if (!mismatch)
        return false;
    if (difference.count > 0)
        text_printf(&mismatch->seen,
                    "%s differing pixel%s in frame %lld; the first, (%u, %u), is #%06x and not #%06x",
                    label_count(difference.count).text, difference.count == 1 ? "" : "s",
                    (long long)pictures->frame_count, difference.x, difference.y, difference.seen,
                    difference.expected);
    else
        text_printf(&mismatch->seen, "\"" CRC_PREFIX "%08x\" in frame %lld", crc,
                    (long long)pictures->frame_count);
    return offer_update(pictures, expected, mismatch, crc) &&
           keep_images(pictures, expected, expected->node.error);
}

static bool compare_listed(const Pictures *pictures, uint32_t crc) {
    JsonNode node = pictures->list;
    node.item = cJSON_GetArrayItem(node.item, (int)pictures->frame_count);
    format_into(node.path, sizeof node.path, "%s[%d]", pictures->list.path, (int)pictures->frame_count);
    ExpectedPicture expected = {0};
    const bool compared =
        !node.item || (load(pictures, &expected, node) && compare(pictures, &expected, crc));
    unload(&expected);
    return compared;
}

void pictures_take_frame(void *context, const Frame *frame) {
    Pictures *pictures = context;
    if (!frame->whole || pictures->failed)
        return;
    const bool is_listable = pictures->frame_count < LISTED_FRAME_LIMIT;
    if (pictures->every.node.item ? !pictures->every.has_differed : is_listable) {
        frame_render(frame, &frame->setting, pictures->seen.rgb);
        const uint32_t crc = (uint32_t)crc32_z(0, pictures->seen.rgb, image_byte_count(&pictures->seen));
        if (is_listable)
            pictures->crcs[pictures->frame_count] = crc;
        pictures->failed = pictures->every.node.item ? !compare(pictures, &pictures->every, crc)
                                                     : !compare_listed(pictures, crc);
    }
    pictures->frame_count++;
}

void pictures_add_crcs(const Pictures *pictures, Text *json) {
    for (int64_t i = 0; i < pictures->frame_count; i++)
        text_printf(json, "%s\"" CRC_PREFIX "%08x\"", i == 0 ? "[" : ", ", pictures->crcs[i]);
    text_add(json, "]");
}

bool pictures_finish(Pictures *pictures) {
    const JsonNode list = pictures->list;
    const int64_t count = pictures->frame_count;
    const int listed = cJSON_GetArraySize(list.item);
    if (pictures->failed || (list.item ? count == listed : count > 0 || !pictures->every.node.item))
        return !pictures->failed;
    Mismatch *mismatch = outcome_add_mismatch(pictures->outcome, list.item ? list : pictures->every.node);
    if (!mismatch)
        return false;
    text_printf(&mismatch->seen, "%lld whole frame%s", (long long)count, count == 1 ? "" : "s");
    bool all_crcs = list.item && count > 0 && count <= LISTED_FRAME_LIMIT;
    for (JsonNode node = json_first(list); node.item; node = json_next(list, node))
        all_crcs &= is_crc(node);
    if (list.item) {
        text_free(&mismatch->expected);
        text_printf(&mismatch->expected, "%d whole frame%s", listed, listed == 1 ? "" : "s");
    }
    if (all_crcs)
        pictures_add_crcs(pictures, &mismatch->new_content);
    return text_ok(&mismatch->new_content, list.error);
}
