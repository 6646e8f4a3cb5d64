/* The quantities that the stages measure and that a panel's rules put limits on. */
#pragma once

#include "base/units.h"
#include "panel/electrical.h"

/* What is limited of each supply. */
typedef enum { SUPPLY_IN_USE, SUPPLY_ABSOLUTE, SUPPLY_RIPPLE, SUPPLY_ASPECT_COUNT } SupplyAspect;

typedef enum {
    CLOCK_FREQUENCY,
    CLOCK_PERIOD,
    CLOCK_DUTY,
    CLOCK_HIGH_TIME,
    CLOCK_LOW_TIME,
    CLOCK_JITTER,
    CLOCK_SSC_DEVIATION,
    CLOCK_SSC_FREQUENCY,
    CLOCK_STOPPED,
    DATA_SETUP,
    DATA_HOLD,
    HSYNC_SETUP,
    HSYNC_HOLD,
    VSYNC_SETUP,
    VSYNC_HOLD,
    DE_SETUP,
    DE_HOLD,
    DE_START_SETUP,
    HSYNC_PHASE,
    H_PERIOD,
    H_PERIOD_TIME,
    H_ACTIVE,
    H_SYNC_WIDTH,
    H_BACK_PORCH,
    H_BACK_PORCH_AFTER_SYNC,
    H_FRONT_PORCH,
    H_ENABLE_WIDTH,
    H_ENABLE_START,
    V_PERIOD,
    V_ACTIVE,
    V_REFRESH,
    V_SYNC_WIDTH,
    V_SYNC_PHASE,
    V_BACK_PORCH,
    V_BACK_PORCH_AFTER_SYNC,
    V_FRONT_PORCH,
    V_START,
    SYNC_POLARITY,
    SIGNAL_UNKNOWN,
    SIGNAL_STUCK,
    STRAP_UNDEFINED,
    LVDS_UNUSED_BITS,
    LVDS_CLOCK_PATTERN,
    LVDS_SKEW,
    LVDS_SKEW_TIME,
    PICTURE_EXPECTED,
    LINK_MAPPING,
    LINK_COUNT,
    LINK_COLOUR_BITS,
    NOT_JUDGED, /* Stands in for a rule of another timing mode, or one whose limits could not be learned. */
    POWER_SEQUENCE, /* Between the two events that its rule names. */
    INPUT_UNPOWERED,
    CONTROL_UNPOWERED,
    PWM_FREQUENCY,
    PWM_DUTY,
    PWM_ON_TIME,
    PWM_OFF_TIME,
    SUPPLY_FIRST, /* Each aspect of each supply in turn. */
    LEVEL_LOGIC = SUPPLY_FIRST + SUPPLY_COUNT * SUPPLY_ASPECT_COUNT,
    LEVEL_LVDS_SWING,
    LEVEL_LVDS_RANGE,
    LVDS_COMMON_MODE,
    CLOCK_EDGE_TIME,
    QUANTITY_COUNT,
} Quantity;

/* The others are about power, and start-up does not excuse them. */
static inline bool quantity_is_video(Quantity quantity) {
    return quantity < POWER_SEQUENCE;
}

/* Whether only settings show it. */
static inline bool quantity_is_of_bus(Quantity quantity) {
    return quantity >= LINK_MAPPING && quantity <= LINK_COLOUR_BITS;
}

static inline bool quantity_is_of_supply(Quantity quantity) {
    return quantity >= SUPPLY_FIRST && quantity < LEVEL_LOGIC;
}

static inline Quantity supply_quantity(SlowPin supply, SupplyAspect aspect) {
    return (Quantity)(SUPPLY_FIRST + supply * SUPPLY_ASPECT_COUNT + aspect);
}

static inline SlowPin quantity_supply(Quantity quantity) {
    return (SlowPin)((quantity - SUPPLY_FIRST) / SUPPLY_ASPECT_COUNT);
}

static inline bool quantity_is_aspect(Quantity quantity, SupplyAspect aspect) {
    return quantity_is_of_supply(quantity) && (quantity - SUPPLY_FIRST) % SUPPLY_ASPECT_COUNT == aspect;
}

/* Whether it is measured on the edges of serial LVDS lanes. */
static inline bool quantity_is_of_lanes(Quantity quantity) {
    return quantity >= LVDS_CLOCK_PATTERN && quantity <= LVDS_SKEW_TIME;
}

/* The kinds of panel on which a quantity can be measured. A timing mode has one link and one placement. */
typedef enum {
    ON_PARALLEL = 1 << 0,
    ON_LVDS = 1 << 1,
    ON_DE_ONLY = 1 << 2,
    ON_SYNC_AND_DE = 1 << 3,
    ON_FIXED = 1 << 4,
    ON_SYNC_ONLY = 1 << 5,
} PanelKind;

/* What a trace must have for a quantity to be measured. */
typedef enum {
    NEEDS_CLOCK = 1 << 0,
    NEEDS_EDGE_TIMES = 1 << 1, /* More than one row per cycle. */
    NEEDS_SECONDS = 1 << 2,
    NEEDS_LINES = 1 << 3,  /* HSYNC or, on a panel timed by DE alone, DE. */
    NEEDS_FRAMES = 1 << 4, /* Likewise VSYNC or DE. */
    NEEDS_DE = 1 << 5,
    NEEDS_COLOUR = 1 << 6,
    NEEDS_SERIAL = 1 << 7,
    NEEDS_FOUR_STATES = 1 << 8,
} QuantityNeed;

typedef struct {
    const char *id;
    Unit unit;
    bool has_own_limit; /* The limit follows from the meaning, so a panel file gives none. */
    unsigned kinds;     /* PanelKind bits. */
    unsigned needs;     /* QuantityNeed bits. */
    const char *meaning;
    const char *unseen; /* Why it is not checked in a trace that has all that it needs. */
} QuantityInfo;

const QuantityInfo *quantity_info(Quantity quantity);

/* QUANTITY_COUNT if there is none with this id. */
Quantity quantity_find(const Electrical *electrical, const char *id);

/* The id that this one may be a slip for, or NULL. */
const char *quantity_near(const char *id);
