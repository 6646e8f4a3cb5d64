/* A record laid out as lines of cycles, blanking and all, and painted by what each cycle is. */
#pragma once

#include "analysis/inspect/frame_record.h"
#include "base/image.h"
#include "pipeline/wiring/wiring.h"

#define MAP_SIDE_LIMIT 4608

/* Up to this many flaws in a record are drawn larger than they are, so that they are not missed. */
#define RARE_FLAW_LIMIT 64

typedef enum {
    REGION_PICTURE,
    REGION_SURPLUS, /* DE is active, but the panel does not show the pixel. */
    REGION_HSYNC,
    REGION_VSYNC,
    REGION_BACK_PORCH,
    REGION_FRONT_PORCH,
    REGION_BLANKING, /* On a panel without syncs, or in a line without a picture. */
    REGION_UNKNOWN,
    REGION_COUNT,
} Region;

typedef struct {
    unsigned width;
    unsigned height;
    int64_t first_cycle;                     /* The first line may have begun before it. */
    int64_t line_starts[MAP_SIDE_LIMIT + 1]; /* The first cycle of each line, and the end of the last. */
    bool has[CONTROL_COUNT];
    unsigned regions; /* Once it is painted, a bit for each Region in it. */
} RasterMap;

/* A line starts with each HSYNC pulse or, without that signal, each DE pulse. Where none comes, it wraps. */
void map_lay_out(RasterMap *map, const FrameRecord *record, const Wiring *wiring);

/* NO_CYCLE outside the map and past the end of a line. */
int64_t map_cycle_at(const RasterMap *map, int x, int y);

/* A cycle before or after the map gets its first or its last place. */
void map_place_of(const RasterMap *map, int64_t cycle, unsigned *x, unsigned *y);

Region map_region_of(const RasterMap *map, const FrameRecord *record, const Span *span);

/* `image` has the map's size. `picture` is the record's, as rendered with `setting`. */
void map_paint(RasterMap *map, const FrameRecord *record, const Image *picture, const StrapSetting *setting,
               Image *image);

/* The cycle in which a violation of this time is marked. */
int64_t flaw_cycle(const FrameRecord *record, const Rule *rule, int64_t time_ps);

/* Calls `mark` for the cycles of each flaw, line by line. */
void map_visit_flaws(const RasterMap *map, const FrameRecord *record, void *context,
                     void (*mark)(void *context, unsigned x, unsigned y, unsigned length, Status status));

const char *region_name(Region region);

/* Both as 0xRRGGBB. */
uint32_t region_colour(Region region);
uint32_t flaw_colour(Status status);

/* Gives `count` neighbouring pixels of an image such a colour. */
void paint_run(uint8_t *rgb, size_t count, uint32_t colour);
