#include "output/report/html_frames.h"

#include "analysis/inspect/raster_map.h"
#include "output/report/html_page.h"

#include <stdlib.h>

#define SHOWN_LIMIT 3

/* On each side, a mark is grown by the raster's width over this. */
#define RARE_MARK_DIVISOR 80
#define MARK_DIVISOR 800

typedef struct {
    const FrameRecord *records[SHOWN_LIMIT];
    size_t count;
} Choice;

typedef struct {
    const Image *image;
    unsigned reach; /* How far a mark is grown on each side. */
    bool has_status[STATUS_COUNT];
} Marks;

static void choose(Choice *choice, const FrameRecord *record) {
    size_t at = 0;
    while (record && at < choice->count && choice->records[at]->serial < record->serial)
        at++;
    if (!record || choice->count == SHOWN_LIMIT || (at < choice->count && choice->records[at] == record))
        return;
    for (size_t i = choice->count++; i > at; i--)
        choice->records[i] = choice->records[i - 1];
    choice->records[at] = record;
}

/* The first whole frame or else the fullest, those where violations first appear, and the last whole. */
static Choice choose_records(const Result *result, const Inspector *inspector) {
    const History *history = &inspector->history;
    const FrameRecord *best = NULL;
    const FrameRecord *last_whole = NULL;
    for (size_t i = 0; i < history->count; i++) {
        const FrameRecord *record = &history->items[i].record;
        if (!best || (!best->frame.whole && (record->frame.whole || frame_filled_clocks(&record->frame) >
                                                                        frame_filled_clocks(&best->frame))))
            best = record;
        last_whole = record->frame.whole ? record : last_whole;
    }
    Choice choice = {0};
    choose(&choice, best);
    for (size_t i = 0; i < result->findings.violation_count; i++) {
        const Violation *entry = &result->findings.violations[i];
        const Occurrence *first = inspector_first_of(inspector, entry);
        if (first && quantity_is_video(entry->rule->quantity) &&
            (entry->status == STATUS_FAIL || entry->excuse == NOT_EXCUSED))
            choose(&choice, history_find(history, first->record));
    }
    choose(&choice, last_whole);
    return choice;
}

static void mark_flaw(void *context, unsigned x, unsigned y, unsigned length, Status status) {
    Marks *marks = context;
    const Image *image = marks->image;
    marks->has_status[status == STATUS_FAIL ? STATUS_FAIL : STATUS_WARN] = true;
    const size_t left = x - MIN(x, marks->reach);
    const size_t right = MIN(x + length + marks->reach, image->width);
    for (size_t row = y - MIN(y, marks->reach); row < MIN(y + 1 + marks->reach, image->height); row++)
        paint_run(image->rgb + (row * image->width + left) * 3, right - left, flaw_colour(status));
}

static void add_key(Text *page, uint32_t colour, const char *name) {
    text_printf(page, "<span><i style=\"background:#%06x\"></i>%s</span>", colour, name);
}

static void add_legend(Text *page, unsigned regions, const Marks *marks) {
    text_add(page, "<p class=legend>");
    for (Region region = 0; region < REGION_COUNT; region++) {
        if (regions >> region & 1)
            add_key(page, region_colour(region), region_name(region));
    }
    if (marks->has_status[STATUS_FAIL])
        add_key(page, flaw_colour(STATUS_FAIL), "failure");
    if (marks->has_status[STATUS_WARN])
        add_key(page, flaw_colour(STATUS_WARN), "warning");
    text_add(page, "</p>\n");
}

static bool add_record(Text *page, const Wiring *wiring, const FrameRecord *record, RasterMap *map,
                       Marks *marks, size_t size_limit) {
    const Frame *frame = &record->frame;
    Error error;
    Image picture = {0};
    Image raster = {0};
    map_lay_out(map, record, wiring);
    const bool made = image_init(&picture, frame->panel->width, frame->panel->height, &error) &&
                      image_init(&raster, map->width, map->height, &error);
    if (made) {
        char caption[160];
        frame_render(frame, &frame->setting, picture.rgb);
        map_paint(map, record, &picture, &frame->setting, &raster);
        marks->image = &raster;
        marks->reach =
            map->width / (record->flaw_count <= RARE_FLAW_LIMIT ? RARE_MARK_DIVISOR : MARK_DIVISOR);
        map_visit_flaws(map, record, marks, mark_flaw);
        text_add(page, "<div class=figures>\n");
        format_into(caption, sizeof caption, "%s at %s", record_label(record).text,
                    label_time(record_start_ps(record)).text);
        html_add_figure(page, &picture, caption, size_limit * 2 / 3);
        format_into(caption, sizeof caption, "its raster, %u clocks by %u lines, with %s", map->width,
                    map->height, record->flaw_count > 0 ? "its violations marked" : "no violation");
        html_add_figure(page, &raster, caption, size_limit / 3);
        text_add(page, "</div>\n");
    }
    marks->image = NULL;
    image_free(&picture);
    image_free(&raster);
    return made;
}

void html_add_frames(Text *page, const Result *result, const Inspector *inspector, size_t size_limit) {
    const Choice choice = choose_records(result, inspector);
    RasterMap *map = malloc(sizeof *map);
    Marks marks = {0};
    unsigned regions = 0;
    page->failed |= !map;
    if (result->whole_frames == 0) {
        text_add(page, "<p>No frame is whole, so this is the most that arrived.</p>\n");
        html_add_element(page, "p class=faint", result->why_incomplete ? result->why_incomplete : "");
    }
    for (size_t i = 0; i < choice.count && map && !page->failed; i++) {
        page->failed |=
            !add_record(page, result->wiring, choice.records[i], map, &marks, size_limit / choice.count);
        regions |= page->failed ? 0 : map->regions;
    }
    add_legend(page, regions, &marks);
    free(map);
}
