#include "analysis/inspect/raster_map.h"

#include "base/vote.h"

#include <string.h>

/* How bright a black pixel is in the raster, of 256. */
#define BLACK_BRIGHTNESS 110

static const struct {
    const char *name;
    uint32_t colour;
} regions[REGION_COUNT] = {
    [REGION_PICTURE] = {"picture", 0x2E8B57},       [REGION_SURPLUS] = {"DE, not shown", 0x9BD770},
    [REGION_HSYNC] = {"HSYNC", 0x3B82F6},           [REGION_VSYNC] = {"VSYNC", 0xA66BEF},
    [REGION_BACK_PORCH] = {"back porch", 0x1F5663}, [REGION_FRONT_PORCH] = {"front porch", 0x8A93A3},
    [REGION_BLANKING] = {"blanking", 0x39404D},     [REGION_UNKNOWN] = {"x or z", 0xF5A3C7},
};

const char *region_name(Region region) {
    return regions[region].name;
}

uint32_t region_colour(Region region) {
    return regions[region].colour;
}

uint32_t flaw_colour(Status status) {
    return status == STATUS_FAIL ? 0xFF2D2D : 0xFFC933;
}

static bool is_active(const RasterMap *map, const FrameRecord *record, const Span *span, Control control) {
    return map->has[control] && span_is_active(span, &record->frame.panel->link, control);
}

static bool starts_line(const RasterMap *map, const FrameRecord *record, const Span *span) {
    const Control control = map->has[HSYNC] ? HSYNC : DE;
    return is_active(map, record, span, control) &&
           (span == record->spans || !is_active(map, record, span - 1, control));
}

static int64_t usual_line_clocks(const RasterMap *map, const FrameRecord *record) {
    Vote vote = {0};
    int64_t last_start = NO_CYCLE;
    for (const Span *span = record->spans; span < record->spans + record->span_count; span++) {
        if (!starts_line(map, record, span))
            continue;
        if (last_start != NO_CYCLE)
            vote_cast(&vote, (double)(span->first_cycle - last_start));
        last_start = span->first_cycle;
    }
    const int64_t usual = (int64_t)vote.value;
    return MIN(usual > 1 ? usual : MAX(record->frame.panel->longest_line_clocks, 2), MAP_SIDE_LIMIT * 2 / 3);
}

/* A line that is up to half as long again as the usual one sticks out, and a longer one wraps. */
static void add_lines_until(RasterMap *map, int64_t end, int64_t usual) {
    while (map->height < MAP_SIDE_LIMIT && map->line_starts[map->height] < end) {
        const int64_t left = end - map->line_starts[map->height];
        const int64_t length = left > usual + usual / 2 ? usual : left;
        map->line_starts[map->height + 1] = map->line_starts[map->height] + length;
        map->height++;
        map->width = MAX(map->width, (unsigned)length);
    }
}

void map_lay_out(RasterMap *map, const FrameRecord *record, const Wiring *wiring) {
    for (Control control = HSYNC; control < CONTROL_COUNT; control++)
        map->has[control] = wiring->panel->link.control_mask[control] && wiring_has_control(wiring, control);
    const int64_t usual = usual_line_clocks(map, record);
    bool is_first = true;
    map->width = map->height = 0;
    map->first_cycle = map->line_starts[0] = record->spans->first_cycle;
    for (const Span *span = record->spans; span < record->spans + record->span_count; span++) {
        if (!starts_line(map, record, span))
            continue;
        if (is_first) /* A frame may start in the middle of a line. */
            map->line_starts[0] -= (usual - (span->first_cycle - map->first_cycle) % usual) % usual;
        is_first = false;
        add_lines_until(map, span->first_cycle, usual);
    }
    add_lines_until(map, record_end_cycle(record), usual);
}

int64_t map_cycle_at(const RasterMap *map, int x, int y) {
    if (x < 0 || y < 0 || (unsigned)y >= map->height)
        return NO_CYCLE;
    const int64_t cycle = map->line_starts[y] + x;
    return cycle >= map->first_cycle && cycle < map->line_starts[y + 1] ? cycle : NO_CYCLE;
}

void map_place_of(const RasterMap *map, int64_t cycle, unsigned *x, unsigned *y) {
    cycle = MIN(MAX(cycle, map->first_cycle), map->line_starts[map->height] - 1);
    *y = 0;
    for (unsigned end = map->height; end - *y > 1;) {
        const unsigned middle = (*y + end) / 2;
        *(map->line_starts[middle] <= cycle ? y : &end) = middle;
    }
    *x = (unsigned)(cycle - map->line_starts[*y]);
}

/* Looks along the span's line for its picture. */
static bool has_picture_towards(const RasterMap *map, const FrameRecord *record, const Span *span,
                                ptrdiff_t direction) {
    unsigned x;
    unsigned y;
    map_place_of(map, span->first_cycle, &x, &y);
    for (ptrdiff_t i = span - record->spans; i >= 0 && (size_t)i < record->span_count; i += direction) {
        const Span *other = &record->spans[i];
        if (other->first_cycle >= map->line_starts[y + 1] || span_end_cycle(other) <= map->line_starts[y])
            break;
        if (other->column != NO_INDEX || is_active(map, record, other, DE))
            return true;
    }
    return false;
}

/* A fixed panel takes cycles on trial, until DE starts in their line. */
static bool is_shown(const FrameRecord *record, const Span *span) {
    for (const Span *later = span + 1;
         span->column != NO_INDEX && later < record->spans + record->span_count && later->line == span->line;
         later++) {
        if (later->column == 0)
            return false;
    }
    return span->column != NO_INDEX;
}

Region map_region_of(const RasterMap *map, const FrameRecord *record, const Span *span) {
    for (Control control = HSYNC; control < CONTROL_COUNT; control++) {
        if (map->has[control] && (span->unknown >> control & 1))
            return REGION_UNKNOWN;
    }
    if (is_shown(record, span))
        return REGION_PICTURE;
    if (is_active(map, record, span, DE))
        return REGION_SURPLUS;
    if (is_active(map, record, span, HSYNC))
        return REGION_HSYNC;
    if (is_active(map, record, span, VSYNC))
        return REGION_VSYNC;
    if (map->has[HSYNC] && has_picture_towards(map, record, span, -1))
        return REGION_FRONT_PORCH;
    if (map->has[HSYNC] && has_picture_towards(map, record, span, 1))
        return REGION_BACK_PORCH;
    if (!map->has[VSYNC] || record->index == NO_INDEX || record->picture_ps == record_start_ps(record))
        return REGION_BLANKING;
    return span->start_ps > record->picture_ps ? REGION_FRONT_PORCH : REGION_BACK_PORCH;
}

void paint_run(uint8_t *rgb, size_t count, uint32_t colour) {
    for (size_t i = 0; i < count * 3; i++)
        rgb[i] = (uint8_t)(colour >> (16 - 8 * (i % 3)));
}

/* The picture shows through in shades of one colour, so that no pixel can be taken for a sync or a flaw. */
static void paint_pixels(uint8_t *rgb, const Image *picture, const StrapSetting *setting, unsigned row,
                         const Panel *panel, unsigned clock, size_t count) {
    const uint32_t tint = region_colour(REGION_PICTURE);
    const uint8_t *line =
        picture->rgb + (size_t)(setting->mirror_y ? picture->height - 1 - row : row) * picture->width * 3;
    for (unsigned x; count > 0 && (x = panel_pixel_of_clock(panel, clock++)) < picture->width; count--) {
        const uint8_t *pixel = line + (size_t)(setting->mirror_x ? picture->width - 1 - x : x) * 3;
        const unsigned brightness = BLACK_BRIGHTNESS + (pixel[0] + 2U * pixel[1] + pixel[2]) / 4;
        for (unsigned shift = 24; shift > 0; shift -= 8)
            *rgb++ = (uint8_t)((tint >> (shift - 8) & 0xFF) * brightness >> 8);
    }
}

void map_paint(RasterMap *map, const FrameRecord *record, const Image *picture, const StrapSetting *setting,
               Image *image) {

    memset(image->rgb, 0, image_byte_count(image));
    map->regions = 0;
    unsigned y = 0;
    for (const Span *span = record->spans; span < record->spans + record->span_count; span++) {
        const Region region = map_region_of(map, record, span);
        map->regions |= 1U << region;
        for (int64_t cycle = span->first_cycle, end; cycle < span_end_cycle(span) && y < map->height;
             cycle = end) {
            end = MIN(span_end_cycle(span), map->line_starts[y + 1]);
            uint8_t *rgb =
                image->rgb + ((size_t)y * image->width + (size_t)(cycle - map->line_starts[y])) * 3;
            if (region == REGION_PICTURE)
                paint_pixels(rgb, picture, setting, (unsigned)span->line, record->frame.panel,
                             (unsigned)(span->column + cycle - span->first_cycle), (size_t)(end - cycle));
            else
                paint_run(rgb, (size_t)(end - cycle), region_colour(region));
            y += end == map->line_starts[y + 1];
        }
    }
}

/* A flaw is dated at the edge that ends its interval. It is marked in the last cycle before that, which is
 * still in the line that is at fault. */
int64_t flaw_cycle(const FrameRecord *record, const Rule *rule, int64_t time_ps) {
    const bool is_in_cycle =
        rule->unit == UNIT_NONE || rule->quantity == DATA_SETUP || rule->quantity == DATA_HOLD;
    return record_cycle_at(record, time_ps + (is_in_cycle ? 1 : -2));
}

void map_visit_flaws(const RasterMap *map, const FrameRecord *record, void *context,
                     void (*mark)(void *context, unsigned x, unsigned y, unsigned length, Status status)) {
    for (const Flaw *flaw = record->flaws; flaw < record->flaws + record->flaw_count; flaw++) {
        const int64_t first = flaw_cycle(record, flaw->rule, flaw->from_ps);
        const int64_t last =
            flaw->to_ps > flaw->from_ps ? flaw_cycle(record, flaw->rule, flaw->to_ps) : first;
        unsigned x;
        unsigned y;
        for (map_place_of(map, first, &x, &y); y < map->height && map->line_starts[y] <= last; y++, x = 0)
            mark(context, x, y, (unsigned)(MIN(last + 1, map->line_starts[y + 1]) - map->line_starts[y]) - x,
                 flaw->status);
    }
}
