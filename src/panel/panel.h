/* A panel, as its file describes it. docs/panel-file.md has the format. */
#pragma once

#include "panel/rule.h"
#include "panel/straps.h"

#define PANEL_SIDE_LIMIT 4096
#define RULE_LIMIT 256
#define ALIAS_LIMIT 8
#define TIMING_MODE_LIMIT 8
#define SERIAL_RGB_CLOCKS 3

/* For a panel whose size the trace has not shown yet. */
#define STAND_IN_WIDTH 640
#define STAND_IN_HEIGHT 480

/* A clock with no edge for longer than this has stopped. */
#define CLOCK_STOP_PS PS_PER_MS

typedef enum { LINK_PARALLEL, LINK_LVDS } LinkType;

typedef struct {
    LinkType type;
    unsigned colour_bits; /* Parallel. */
    bool samples_on_fall; /* Parallel. */
    bool is_monitor; /* Parallel, through a DAC: the clock is the source's alone, and any colour spans the
                        full range. */
    bool active_low[CONTROL_COUNT];
    unsigned
        unstated_senses; /* A bit for each that the panel's source leaves open. The trace then shows it. */
    bool mapping_is_unstated;             /* LVDS: likewise. */
    unsigned control_pins;                /* A bit for each Control that some timing mode uses. */
    unsigned clocks_per_pixel;            /* 3 for serial RGB, on the red pins. */
    unsigned pixels_per_clock;            /* 2 for dual-link LVDS. */
    unsigned lanes_per_link;              /* LVDS: 4, or 5 for 30 bits. */
    unsigned word_count;                  /* Words that carry one cycle. */
    uint32_t control_mask[CONTROL_COUNT]; /* In the first word; 0 for one that the timing mode ignores. */
} Link;

typedef enum {
    PLACED_BY_DE_ONLY,     /* A long pause in DE starts a frame. */
    PLACED_BY_SYNC_AND_DE, /* The syncs start lines and frames, and DE places the picture. */
    PLACED_FIXED, /* The picture starts at a fixed line; DE, if it pulses, moves it along the line. */
} PlacementType;

typedef struct {
    PlacementType type;
    bool line_starts_at_sync_end;
    bool ignores_de; /* PLACED_FIXED: by the syncs alone. Its place is that of its rules on the back porches.
                      */
    unsigned first_line;  /* PLACED_FIXED. */
    unsigned first_clock; /* PLACED_FIXED: in a line with no DE pulse. */
} Placement;

#define DRIVES_SYNCS (1u << HSYNC | 1u << VSYNC)
#define DRIVES_DE (1u << DE)

/* A control with so many edges is driven. A reset and a switch-off make fewer. */
#define DRIVEN_EDGES 8

/* One of the ways in which a part takes its video. A panel with only one has it with no name. */
typedef struct {
    const char *name;
    const char *warning; /* For a check in this mode, or "". */
    Placement placement;
    unsigned clocks_per_pixel;
    uint8_t when[STRAP_LIMIT]; /* The straps that select it, as in a StrapRow. */
    unsigned driven;           /* The controls that select it by being driven, or 0. */
} TimingMode;

/* A rule as its file has it. */
typedef struct {
    Rule rule;
    unsigned modes;            /* A bit for each timing mode that has it. */
    uint8_t when[STRAP_LIMIT]; /* The straps with which it holds, as in a StrapRow. */
} WrittenRule;

typedef enum { ORIGIN_DATASHEET, ORIGIN_LINUX, ORIGIN_STANDARD, ORIGIN_TRACE } PanelOrigin;

/* Indexed by PanelOrigin, and ending with NULL. */
extern const char *const panel_origin_names[];

typedef struct {
    const char *name;
    const char *title;
    const char *source;                   /* Where the figures come from, or "". */
    const char *aliases[ALIAS_LIMIT + 1]; /* Ends with NULL. */
    const char *boards[ALIAS_LIMIT + 1];  /* That have it; likewise. */
    PanelOrigin origin;
    unsigned width; /* Both are 0 until the user gives the size, or the trace shows it. */
    unsigned height;
    bool size_is_given; /* The file has none. */
    bool normally_white;
    Electrical electrical;
    MappingSet mappings;
    Straps straps;
    Link stated_link; /* Before the straps and the timing mode have had their say. */
    TimingMode modes[TIMING_MODE_LIMIT];
    size_t mode_count;
    WrittenRule written[RULE_LIMIT];
    size_t written_count;
    double learned[QUANTITY_COUNT]; /* From the first frame; NaN where that did not show it. */

    /* The rest follows from those and from the selection (select.h). A rule has one place in all the modes.
     */
    size_t mode;
    StrapLevels selecting_straps;
    char why_mode[128];
    Link link;
    Placement placement;
    Rule rules[RULE_LIMIT];
    size_t rule_count;
    bool is_limited[QUANTITY_COUNT]; /* By a rule. What is costly to measure is measured only then. */
    int64_t longest_line_clocks;     /* The largest legal h.period. */
    int64_t longest_frame_clocks;    /* That times the largest legal v.period. */

    Layers layers; /* Holds the strings. */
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

/* Whether a sequence rule has an event of this condition. */
bool panel_follows(const Panel *panel, Condition condition);

/* While which a supply is in use. */
static inline Condition panel_use_of(const Panel *panel, SlowPin supply) {
    return supply != PIN_VIN                              ? VIDEO_RUNS
           : electrical_has(&panel->electrical, PIN_BLEN) ? BLEN_HIGH
                                                          : BACKLIGHT_ON;
}

/* Whether the source leaves this Control's polarity, or SENSE_CLOCK, open. */
static inline bool link_leaves_open(const Link *link, unsigned sense) {
    return link->unstated_senses >> sense & 1;
}

static inline bool link_has_sampling_edge(const Link *link) {
    return link->type == LINK_PARALLEL && !link_leaves_open(link, SENSE_CLOCK);
}

static inline const Mapping *panel_selected_mapping(const Panel *panel) {
    return straps_resolve(&panel->straps, &panel->selecting_straps).mapping;
}

/* Clocks that carry one line of the picture. */
static inline unsigned panel_line_clocks(const Panel *panel) {
    return panel->width * panel->link.clocks_per_pixel / panel->link.pixels_per_clock;
}

/* The clock of a line that carries a pixel, or the first of them, and the reverse. */
static inline unsigned panel_clock_of_pixel(const Panel *panel, unsigned x) {
    return x * panel->link.clocks_per_pixel / panel->link.pixels_per_clock;
}

static inline unsigned panel_pixel_of_clock(const Panel *panel, unsigned clock) {
    return clock * panel->link.pixels_per_clock / panel->link.clocks_per_pixel;
}

/* As a bit of PanelKind. */
static inline unsigned placement_kind(const Placement *placement) {
    return placement->type == PLACED_BY_DE_ONLY       ? ON_DE_ONLY
           : placement->type == PLACED_BY_SYNC_AND_DE ? ON_SYNC_AND_DE
           : placement->ignores_de                    ? ON_SYNC_ONLY
                                                      : ON_FIXED;
}

/* A bit for each Control that it uses. */
static inline unsigned placement_controls(const Placement *placement) {
    return (placement->type == PLACED_BY_DE_ONLY ? 0 : DRIVES_SYNCS) |
           (placement->ignores_de ? 0 : DRIVES_DE);
}

/* Of both links together; 0 for parallel RGB. */
static inline unsigned panel_lane_count(const Panel *panel) {
    return panel->link.lanes_per_link * panel->link.pixels_per_clock;
}

/* Sets, in `words`, the bits that `positions` of the first link stand for on every link. */
void panel_spread_positions(const Panel *panel, uint64_t positions, uint32_t words[WORD_LIMIT]);

/* "480x272 parallel RGB". */
Label panel_summary(const Panel *panel);
