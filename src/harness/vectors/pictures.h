/* Holds each whole frame against a case's "picture" or "frames". */
#pragma once

#include "harness/vectors/outcome.h"
#include "pipeline/raster/frame.h"

#define LISTED_FRAME_LIMIT 1000

/* One PNG file or CRC. */
typedef struct {
    JsonNode node;
    uint32_t crc;
    Text path;   /* Empty for a CRC. */
    Image image; /* Not there if the file is yet to be made. */
    bool has_differed;
} ExpectedPicture;

/* Start with the first four, and free it with pictures_free. */
typedef struct {
    Outcome *outcome;
    const Panel *panel;
    bool updating;
    const char *sent_path; /* The picture that the generator sends, which an update must not replace. */

    JsonNode list; /* "frames", if there is one. */
    unsigned tolerance;
    ExpectedPicture every;
    Image seen;
    uint32_t crcs[LISTED_FRAME_LIMIT];
    int64_t frame_count;
    bool failed; /* The nodes' error is set. */
} Pictures;

bool pictures_read(Pictures *pictures, JsonNode expect);
void pictures_free(Pictures *pictures);

/* Whether the frames' pixels are needed. */
static inline bool pictures_are_wanted(const Pictures *pictures) {
    return pictures->seen.rgb != NULL;
}

/* For RasterListener.frame. */
void pictures_take_frame(void *context, const Frame *frame);

/* Adds what only the end shows: too many frames, or too few. */
bool pictures_finish(Pictures *pictures);

/* Adds the frames' CRCs as a JSON list. */
void pictures_add_crcs(const Pictures *pictures, Text *json);
