/* A panel, as its file describes it. docs/panel-file.md has the format. */
#pragma once

#include "panel/rule.h"
#include "panel/straps.h"

#define PANEL_FORMAT 1
#define PANEL_SIDE_LIMIT 4096
#define RULE_LIMIT 256
#define ALIAS_LIMIT 8

/* A clock with no edge for longer than this has stopped. */
#define CLOCK_STOP_PS PS_PER_MS

typedef enum { LINK_PARALLEL, LINK_LVDS } LinkType;

typedef struct {
    LinkType type;
    unsigned colour_bits; /* Parallel. */
    bool samples_on_fall; /* Parallel. */
    bool active_low[CONTROL_COUNT];
    unsigned pixels_per_clock;            /* 2 for dual-link LVDS. */
    unsigned lanes_per_link;              /* LVDS: 4, or 5 for 30 bits. */
    unsigned word_count;                  /* Words that carry one cycle. */
    uint32_t control_mask[CONTROL_COUNT]; /* In the first word; 0 for a sync that the panel ignores. */
} Link;

typedef enum {
    PLACED_BY_DE_ONLY,     /* A long pause in DE starts a frame. */
    PLACED_BY_SYNC_AND_DE, /* The syncs start lines and frames, and DE places the picture. */
    PLACED_FIXED, /* The picture starts at a fixed line; DE, if it pulses, moves it along the line. */
} PlacementType;

typedef struct {
    PlacementType type;
    bool line_starts_at_sync_end;
    unsigned first_line;  /* PLACED_FIXED. */
    unsigned first_clock; /* PLACED_FIXED: in a line with no DE pulse. */
} Placement;

typedef struct {
    const char *name;
    const char *title;
    const char *source;                   /* Where the figures come from, or "". */
    const char *aliases[ALIAS_LIMIT + 1]; /* Ends with NULL. */
    unsigned width;
    unsigned height;
    bool normally_white;
    Electrical electrical;
    Link link;
    Placement placement;
    MappingSet mappings;
    Straps straps;
    Rule rules[RULE_LIMIT];
    size_t rule_count;

    int64_t longest_line_clocks;  /* The largest legal h.period. */
    int64_t longest_frame_clocks; /* That times the largest legal v.period. */

    cJSON *tree; /* Holds the strings. */
} Panel;

/* Each returns a panel to free with panel_free. `name` is the file's, for messages. */
Panel *panel_parse(const char *name, const char *bytes, size_t count, Error *error);
Panel *panel_load(const char *path, Error *error);
void panel_free(Panel *panel);

/* NULL if the panel has no such rule. */
const Rule *panel_rule(const Panel *panel, const char *id);

/* The rule that a user names, or NULL with the error set. */
const Rule *rule_named(const Panel *panel, const char *id, Error *error);

/* The rule that binds the quantity (see rule_on), or NULL. */
const Rule *panel_rule_on(const Panel *panel, Quantity quantity);

/* Clocks that carry one line of the picture. */
static inline unsigned panel_line_clocks(const Panel *panel) {
    return panel->width / panel->link.pixels_per_clock;
}

/* Of both links together; 0 for parallel RGB. */
static inline unsigned panel_lane_count(const Panel *panel) {
    return panel->link.lanes_per_link * panel->link.pixels_per_clock;
}

/* Sets, in `words`, the bits that `positions` of the first link stand for on every link. */
void panel_spread_positions(const Panel *panel, uint64_t positions, uint32_t words[WORD_LIMIT]);

/* "480x272 parallel RGB". */
Label panel_summary(const Panel *panel);
