/* A rule: limits on one quantity. */
#pragma once

#include "panel/event.h"
#include "panel/quantity.h"

/* What a limit is counted from, where it depends on the signal itself. */
typedef enum {
    FROM_ZERO,
    FROM_CLOCK_PERIOD,
    FROM_LINE_PERIOD,
    FROM_LINE_WITHOUT_SYNC, /* The line period less the HSYNC pulse. */
    /* These are only in a rule as it is written, and become numbers when a timing mode is selected. */
    FROM_FREQUENCY_RULE,
    FROM_SIZE,
    FROM_FIRST_FRAME, /* The limit is a share of what was learned there. */
} LimitOrigin;

typedef struct {
    double value; /* In the rule's unit, added to the origin. Infinite where there is no limit. */
    LimitOrigin origin;
    bool exclusive;
} Limit;

/* The interval of a POWER_SEQUENCE rule. */
typedef struct {
    bool known; /* The file may leave the events open; the rule's note then says why. */
    Event from;
    Event to;
    bool first_only; /* Only the first `to` after each `from` counts. */
} Sequence;

/* Its strings belong to the panel. */
typedef struct {
    const char *id;
    const char *symbol; /* The datasheet's, or "". */
    const char *basis;
    const char *note; /* Or "". */
    Quantity quantity;
    Unit unit;
    Limit min;
    Limit max;
    double typical; /* NaN if there is none. */
    bool only_warns;
    bool is_known_good; /* Its limits are values that are known to work, and not the panel's own. It only
                           warns. */
    Sequence sequence;
} Rule;

/* Whether it is a sequence rule with an event of this condition. */
static inline bool rule_follows(const Rule *rule, Condition condition) {
    return rule->sequence.known &&
           (rule->sequence.from.condition == condition || rule->sequence.to.condition == condition);
}

/* A known good time or frequency is met within this share, as VESA's modes are. */
#define KNOWN_GOOD_TOLERANCE 0.005

/* False after a mistake. */
bool rule_read(Rule *rule, JsonNode node, const Electrical *electrical);

/* The first rule on the quantity that can fail, or else the first that only warns, or else NULL. */
const Rule *rule_on(const Rule *rules, size_t count, Quantity quantity);

/* As a panel file spells it; NULL for FROM_ZERO. */
const char *limit_origin_name(LimitOrigin origin);

/* "770 clocks", "h.period - 10 clocks": one limit as a person reads it. */
Label limit_label(const Limit *limit, Unit unit);

/* "4..65 clocks", "at least 12 ns" or "above 0 ns and at most 50 ms": returned, or added to a text. */
Label limits_label(const Limit *min, const Limit *max, Unit unit);
void limits_describe(Text *text, const Limit *min, const Limit *max, Unit unit);
