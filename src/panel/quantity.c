#include "panel/quantity.h"

#include <string.h>

enum {
    ANY_LINK = ON_PARALLEL | ON_LVDS,
    WITH_DE = ON_DE_ONLY | ON_SYNC_AND_DE | ON_FIXED,
    ANY_PLACEMENT = WITH_DE | ON_SYNC_ONLY,
    ANY_PANEL = ANY_LINK | ANY_PLACEMENT,
    PARALLEL = ON_PARALLEL | ANY_PLACEMENT,
    PARALLEL_SYNCED = ON_PARALLEL | ON_SYNC_AND_DE | ON_FIXED | ON_SYNC_ONLY,
    PARALLEL_WITH_DE = ON_PARALLEL | WITH_DE,
    LVDS = ON_LVDS | ANY_PLACEMENT,
    SYNCED = ANY_LINK | ON_SYNC_AND_DE | ON_FIXED | ON_SYNC_ONLY,
    SIZED = ANY_LINK | ON_DE_ONLY | ON_SYNC_AND_DE | ON_SYNC_ONLY,
    PORCHED = ANY_LINK | ON_SYNC_AND_DE | ON_SYNC_ONLY,
    FIXED = ANY_LINK | ON_FIXED,

    EDGES = NEEDS_CLOCK | NEEDS_EDGE_TIMES | NEEDS_SECONDS,
    LINES = NEEDS_CLOCK | NEEDS_LINES,
    FRAMES = LINES | NEEDS_FRAMES,
};

#define NO_CYCLE "the trace holds no whole clock cycle"
#define NO_LINE "the trace holds no whole line"
#define NO_DE_LINE "the trace holds no whole line with a DE pulse"
#define NO_FRAME "the trace does not run from one frame start to the next"
#define NO_PICTURE_START "the trace does not run from a frame start to the first DE pulse"
#define NO_PWM "BLBRT is steady, which is legal"
#define NO_VIDEO "the trace does not show video running"
#define NO_BLEN "the trace does not show BLEN high"
#define NO_VALUE "the supply has no value"
#define STILL_DATA "the colour pins never change beside a displayed pixel"

/* clang-format off */
static const QuantityInfo quantities[QUANTITY_COUNT] = {
    [CLOCK_FREQUENCY] = {"clock.frequency", UNIT_HERTZ, false, ANY_PANEL, NEEDS_CLOCK | NEEDS_SECONDS,
        "mean clock frequency over each line", NO_CYCLE},
    [CLOCK_PERIOD] = {"clock.period", UNIT_PICOSECONDS, false, ANY_PANEL, EDGES,
        "length of every single clock cycle", NO_CYCLE},
    [CLOCK_DUTY] = {"clock.duty", UNIT_PERCENT, false, PARALLEL, EDGES,
        "share of each cycle for which the clock is high", NO_CYCLE},
    [CLOCK_HIGH_TIME] = {"clock.high-time", UNIT_PICOSECONDS, false, PARALLEL, EDGES,
        "time for which the clock is high, in each cycle", NO_CYCLE},
    [CLOCK_LOW_TIME] = {"clock.low-time", UNIT_PICOSECONDS, false, PARALLEL, EDGES,
        "time for which the clock is low, in each cycle", NO_CYCLE},
    [CLOCK_JITTER] = {"clock.jitter", UNIT_PICOSECONDS, false, ANY_PANEL, EDGES,
        "difference between each cycle and the one before", NO_CYCLE},
    [CLOCK_SSC_DEVIATION] = {"clock.ssc-deviation", UNIT_PERCENT, false, ANY_PANEL, EDGES,
        "half the swing of the clock's frequency, as a share of its middle", "the trace holds too few cycles"},
    [CLOCK_SSC_FREQUENCY] = {"clock.ssc-frequency", UNIT_HERTZ, false, ANY_PANEL, EDGES,
        "how often the clock's frequency swings", "the clock shows no steady modulation"},
    [CLOCK_STOPPED] = {"clock.stopped", UNIT_PICOSECONDS, true, ANY_PANEL, EDGES,
        "time with no clock before more video", NO_CYCLE},

    [DATA_SETUP] = {"data.setup", UNIT_PICOSECONDS, false, PARALLEL, EDGES | NEEDS_COLOUR,
        "colour change to the edge that samples a displayed pixel", STILL_DATA},
    [DATA_HOLD] = {"data.hold", UNIT_PICOSECONDS, false, PARALLEL, EDGES | NEEDS_COLOUR,
        "edge that samples a displayed pixel to the next colour change", STILL_DATA},
    [HSYNC_SETUP] = {"hsync.setup", UNIT_PICOSECONDS, false, PARALLEL_SYNCED, EDGES | NEEDS_LINES,
        "HSYNC change to the next sampling edge", "HSYNC never changes"},
    [HSYNC_HOLD] = {"hsync.hold", UNIT_PICOSECONDS, false, PARALLEL_SYNCED, EDGES | NEEDS_LINES,
        "sampling edge to an HSYNC change", "HSYNC never changes"},
    [VSYNC_SETUP] = {"vsync.setup", UNIT_PICOSECONDS, false, PARALLEL_SYNCED, EDGES | NEEDS_FRAMES,
        "VSYNC change to the next sampling edge", "VSYNC never changes"},
    [VSYNC_HOLD] = {"vsync.hold", UNIT_PICOSECONDS, false, PARALLEL_SYNCED, EDGES | NEEDS_FRAMES,
        "sampling edge to a VSYNC change", "VSYNC never changes"},
    [DE_SETUP] = {"de.setup", UNIT_PICOSECONDS, false, PARALLEL_WITH_DE, EDGES | NEEDS_DE,
        "DE change to the next sampling edge", "DE never changes"},
    [DE_HOLD] = {"de.hold", UNIT_PICOSECONDS, false, PARALLEL_WITH_DE, EDGES | NEEDS_DE,
        "sampling edge to a DE change", "DE never changes"},
    [DE_START_SETUP] = {"de.start-setup", UNIT_PICOSECONDS, false, PARALLEL_WITH_DE, EDGES | NEEDS_DE,
        "start of a DE pulse to the next sampling edge", "no DE pulse starts"},
    [HSYNC_PHASE] = {"hsync.phase", UNIT_PICOSECONDS, false, PARALLEL_SYNCED, EDGES | NEEDS_LINES,
        "HSYNC edge that starts a line to the next sampling edge", "no line starts"},

    [H_PERIOD] = {"h.period", UNIT_CLOCKS, false, ANY_PANEL, LINES,
        "line start to line start", NO_LINE},
    [H_PERIOD_TIME] = {"h.period-time", UNIT_PICOSECONDS, false, ANY_PANEL, NEEDS_LINES | NEEDS_SECONDS,
        "line start to line start", NO_LINE},
    [H_ACTIVE] = {"h.active", UNIT_CLOCKS, false, SIZED, NEEDS_CLOCK | NEEDS_DE,
        "length of each DE pulse", NO_DE_LINE},
    [H_SYNC_WIDTH] = {"h.sync-width", UNIT_CLOCKS, false, SYNCED, LINES,
        "length of each HSYNC pulse", "the trace holds no whole HSYNC pulse"},
    [H_BACK_PORCH] = {"h.back-porch", UNIT_CLOCKS, false, PORCHED, LINES | NEEDS_DE,
        "line start to the start of DE", NO_DE_LINE},
    [H_BACK_PORCH_AFTER_SYNC] = {"h.back-porch-after-sync", UNIT_CLOCKS, false, PORCHED, LINES | NEEDS_DE,
        "end of the HSYNC pulse to the start of DE", NO_DE_LINE},
    [H_FRONT_PORCH] = {"h.front-porch", UNIT_CLOCKS, false, PORCHED, LINES | NEEDS_DE,
        "end of DE to the next line start", NO_DE_LINE},
    [H_ENABLE_WIDTH] = {"h.enable-width", UNIT_CLOCKS, false, FIXED, LINES | NEEDS_DE,
        "length of each DE pulse", NO_DE_LINE},
    [H_ENABLE_START] = {"h.enable-start", UNIT_CLOCKS, false, FIXED, LINES | NEEDS_DE,
        "line start to the start of DE", NO_DE_LINE},

    [V_PERIOD] = {"v.period", UNIT_LINES, false, ANY_PANEL, NEEDS_LINES | NEEDS_FRAMES,
        "frame start to frame start", NO_FRAME},
    [V_ACTIVE] = {"v.active", UNIT_LINES, false, SIZED, FRAMES | NEEDS_DE,
        "lines with DE in each frame", "the trace does not run from the start of a frame to its end"},
    [V_REFRESH] = {"v.refresh", UNIT_HERTZ, false, ANY_PANEL, NEEDS_FRAMES | NEEDS_SECONDS,
        "frames a second", NO_FRAME},
    [V_SYNC_WIDTH] = {"v.sync-width", UNIT_LINES, false, SYNCED, FRAMES,
        "length of each VSYNC pulse", "the trace holds no whole VSYNC pulse after a whole line"},
    [V_SYNC_PHASE] = {"v.sync-phase", UNIT_CLOCKS, false, SYNCED, FRAMES,
        "frame start to the next line start", "the trace holds no frame start after a whole line"},
    [V_BACK_PORCH] = {"v.back-porch", UNIT_LINES, false, PORCHED, FRAMES | NEEDS_DE,
        "number of the first line with DE", NO_PICTURE_START},
    [V_BACK_PORCH_AFTER_SYNC] = {"v.back-porch-after-sync", UNIT_LINES, false, PORCHED, FRAMES | NEEDS_DE,
        "lines from the end of the VSYNC pulse to the first with DE", NO_PICTURE_START},
    [V_FRONT_PORCH] = {"v.front-porch", UNIT_LINES, false, PORCHED, FRAMES | NEEDS_DE,
        "lines of the frame after the picture", NO_FRAME},
    [V_START] = {"v.start", UNIT_LINES, false, FIXED, FRAMES | NEEDS_DE,
        "number of the first line with a DE pulse", "DE must pulse in some lines of a frame and not in others"},

    [SYNC_POLARITY] = {"sync.polarity", UNIT_NONE, true, SYNCED, 0,
        "each sync is inactive for most of its period", "the trace holds no whole period of each sync"},
    [SIGNAL_UNKNOWN] = {"signal.unknown", UNIT_NONE, true, ANY_PANEL, NEEDS_CLOCK | NEEDS_FOUR_STATES,
        "no x or z on a control signal or a displayed pixel", NO_CYCLE},
    [SIGNAL_STUCK] = {"signal.stuck", UNIT_CLOCKS, true, ANY_PANEL, FRAMES,
        "clocks with no edge on a sync or enable",
        "a sync or enable has no edge, but the trace is shorter than the longest legal frame"},
    [STRAP_UNDEFINED] = {"strap.undefined", UNIT_NONE, true, ANY_PANEL, FRAMES,
        "the straps have a setting that the datasheet defines", "no frame starts"},
    [LVDS_UNUSED_BITS] = {"lvds.unused-bits", UNIT_NONE, true, LVDS, NEEDS_CLOCK,
        "the bits that the mapping leaves unused are 0", "the straps select a mapping with no such bits"},
    [LVDS_CLOCK_PATTERN] = {"lvds.clock-pattern", UNIT_BITS, false, LVDS, EDGES | NEEDS_SERIAL,
        "bits of seven for which the clock lane is high", NO_CYCLE},
    [LVDS_SKEW] = {"lvds.skew", UNIT_PERCENT, false, LVDS, EDGES | NEEDS_SERIAL,
        "distance of a data edge from its place, in bit times", "the data lanes never change"},
    [LVDS_SKEW_TIME] = {"lvds.skew-time", UNIT_PICOSECONDS, false, LVDS, EDGES | NEEDS_SERIAL,
        "distance of a data edge from its place", "the data lanes never change"},
    [NOT_JUDGED] = {"", UNIT_NONE, true, 0, 0, "not judged", ""},
    [PICTURE_EXPECTED] = {"picture.expected", UNIT_NONE, true, 0, FRAMES,
        "each whole frame shows the expected picture", "the trace holds no whole frame"},
    [LINK_MAPPING] = {"link.mapping", UNIT_NONE, true, 0, 0, "the settings send the panel's bit mapping", ""},
    [LINK_COUNT] = {"link.count", UNIT_NONE, true, 0, 0, "the settings drive as many links as the panel has", ""},
    [LINK_COLOUR_BITS] = {"link.colour-bits", UNIT_NONE, true, 0, 0,
        "the panel has all the colour bits that the settings send", ""},

    [POWER_SEQUENCE] = {"", UNIT_PICOSECONDS, false, ANY_PANEL, 0,
        "time between two events", "its two events are not both in the trace"},
    [INPUT_UNPOWERED] = {"power.input-unpowered", UNIT_PICOSECONDS, true, ANY_PANEL, 0,
        "time that an input is high while its supply is off", "the supply is never off"},
    [CONTROL_UNPOWERED] = {"power.control-unpowered", UNIT_PICOSECONDS, true, ANY_PANEL, 0,
        "time that a control pin is high while VDD is off", "VDD is never off"},
    [PWM_FREQUENCY] = {"pwm.frequency", UNIT_HERTZ, false, ANY_PANEL, 0,
        "BLBRT, rise to rise", NO_PWM},
    [PWM_DUTY] = {"pwm.duty", UNIT_PERCENT, false, ANY_PANEL, 0,
        "share of each period for which BLBRT is high", NO_PWM},
    [PWM_ON_TIME] = {"pwm.on-time", UNIT_PICOSECONDS, false, ANY_PANEL, 0,
        "time that BLBRT is high", NO_PWM},
    [PWM_OFF_TIME] = {"pwm.off-time", UNIT_PICOSECONDS, false, ANY_PANEL, 0,
        "time that BLBRT is low", NO_PWM},
    [LEVEL_LOGIC] = {"level.logic", UNIT_NONE, true, ANY_PANEL, 0,
        "logic inputs are within their absolute range, and low or high", "no input has a value"},
    [LEVEL_LVDS_SWING] = {"level.lvds-swing", UNIT_VOLTS, false, LVDS, 0,
        "difference at which a pair settles in each bit", "no pair has a level that the samples show settling"},
    [LEVEL_LVDS_RANGE] = {"level.lvds-range", UNIT_VOLTS, false, LVDS, 0,
        "level at which each wire of a pair settles", "no pair has a value"},
    [LVDS_COMMON_MODE] = {"lvds.common-mode", UNIT_VOLTS, false, LVDS, 0,
        "level at which the mean of a pair's wires settles", "no pair has a value"},
    [CLOCK_EDGE_TIME] = {"clock.edge-time", UNIT_PICOSECONDS, false, PARALLEL, 0,
        "clock rise and fall, from 10 % to 90 % of its swing", "the clock makes no whole swing"},
};

/* The backlight's supply is in use while BLEN is high, and any other while video runs. Their ids are endings. */
static const QuantityInfo supply_quantities[2][SUPPLY_ASPECT_COUNT] = {
    {{"", UNIT_VOLTS, false, ANY_PANEL, 0, "the supply while video runs", NO_VIDEO},
     {"-max", UNIT_VOLTS, false, ANY_PANEL, 0, "the supply at any time", NO_VALUE},
     {"-ripple", UNIT_VOLTS, false, ANY_PANEL, 0, "its ripple within 20 ms, while video runs", NO_VIDEO}},
    {{"", UNIT_VOLTS, false, ANY_PANEL, 0, "the supply while BLEN is high", NO_BLEN},
     {"-max", UNIT_VOLTS, false, ANY_PANEL, 0, "the supply at any time", NO_VALUE},
     {"-ripple", UNIT_VOLTS, false, ANY_PANEL, 0, "its ripple within 20 ms, while BLEN is high", NO_BLEN}},
};
/* clang-format on */

const QuantityInfo *quantity_info(Quantity quantity) {
    if (!quantity_is_of_supply(quantity))
        return &quantities[quantity];
    return &supply_quantities[quantity_supply(quantity) == PIN_VIN]
                             [(quantity - SUPPLY_FIRST) % SUPPLY_ASPECT_COUNT];
}

static bool has_id(const Electrical *electrical, Quantity quantity, const char *id) {
    static const char family[] = "supply.";
    const char *own = quantity_info(quantity)->id;
    if (!quantity_is_of_supply(quantity))
        return *own && strcmp(own, id) == 0;
    const char *name = electrical->names[quantity_supply(quantity)];
    return *name && strncmp(id, family, strlen(family)) == 0 &&
           strncmp(id + strlen(family), name, strlen(name)) == 0 &&
           strcmp(id + strlen(family) + strlen(name), own) == 0;
}

Quantity quantity_find(const Electrical *electrical, const char *id) {
    Quantity quantity = 0;
    while (quantity < QUANTITY_COUNT && !has_id(electrical, quantity, id))
        quantity++;
    return quantity;
}

const char *quantity_near(const char *id) {
    const char *ids[QUANTITY_COUNT + 1] = {NULL};
    for (size_t quantity = 0, count = 0; quantity < QUANTITY_COUNT; quantity++) {
        if (quantities[quantity].id && *quantities[quantity].id)
            ids[count++] = quantities[quantity].id;
    }
    return nearest_word(ids, id);
}
