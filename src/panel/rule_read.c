/* Reading one rule of a panel file. */
#include "panel/rule.h"

#include <math.h>
#include <string.h>

#define IMPORTED_BASIS "imported from "

static const char *const figure_keys[] = {"min", "typ", "max", "above", "below", "unit", NULL};

typedef struct {
    Rule *rule;
    JsonNode node;
    double scale; /* From the file's unit to the rule's. */

} RuleReader;

/* Takes the last binary digits off a product such as 33.2 * 1e6, so that a value can equal its limit. */
static double scaled(double value, double scale) {
    char digits[32];
    format_into(digits, sizeof digits, "%.14g", value * scale);
    return parse_number(digits, &value) ? value : NAN;
}

static LimitOrigin origin_for(Quantity quantity, const char *formula) {
    const bool is_setup = quantity == DE_START_SETUP || quantity == HSYNC_PHASE || quantity == DE_SETUP ||
                          quantity == HSYNC_SETUP || quantity == VSYNC_SETUP;
    const LimitOrigin origin = is_setup                     ? FROM_CLOCK_PERIOD
                               : quantity == H_ENABLE_WIDTH ? FROM_LINE_PERIOD
                               : quantity == V_SYNC_PHASE   ? FROM_LINE_WITHOUT_SYNC
                                                            : FROM_ZERO;
    const char *name = limit_origin_name(origin);
    return name && strncmp(formula, name, strlen(name)) == 0 ? origin : FROM_ZERO;
}

static bool read_formula(const RuleReader *reader, JsonNode node, Limit *limit) {
    const Rule *rule = reader->rule;
    const char *formula = node.item->valuestring;
    if (rule->quantity == CLOCK_PERIOD && strcmp(formula, "1 / clock.frequency") == 0) {
        limit->origin = FROM_FREQUENCY_RULE;
        return true;
    }
    limit->origin = limit == &rule->max ? origin_for(rule->quantity, formula) : FROM_ZERO;
    const char *rest = limit->origin == FROM_ZERO ? NULL : formula + strlen(limit_origin_name(limit->origin));
    double less = 0;
    if (rest && strncmp(rest, " - ", 3) == 0)
        rest = parse_number(rest + 3, &less);
    if (!rest || *rest)
        return JSON_FAIL(node, "expected a number; '%s' is not a formula that this limit can have", formula);
    limit->value = -scaled(less, reader->scale);
    return true;
}

static bool read_limit(const RuleReader *reader, const char *inclusive_key, const char *exclusive_key,
                       Limit *limit) {
    const JsonNode inclusive = json_key(reader->node, inclusive_key);
    const JsonNode exclusive = json_key(reader->node, exclusive_key);
    if (inclusive.item && exclusive.item)
        return JSON_FAIL(exclusive, "cannot be given together with %s", inclusive_key);
    limit->exclusive = exclusive.item != NULL;
    const JsonNode node = limit->exclusive ? exclusive : inclusive;
    if (!node.item)
        return true;
    if (cJSON_IsString(node.item))
        return read_formula(reader, node, limit);
    if (!json_number(node, &limit->value))
        return false;
    limit->value = scaled(limit->value, reader->scale);
    return isfinite(limit->value) || JSON_FAIL(node, "the number is too large");
}

static bool read_unit(RuleReader *reader) {
    const JsonNode node = json_key(reader->node, "unit");
    const char *name;
    Unit unit;
    if (!json_string(node, &name))
        return false;
    const bool known = parse_unit(name, &unit, &reader->scale);
    if (known && unit == UNIT_FRAMES && reader->rule->quantity == POWER_SEQUENCE)
        reader->rule->unit = UNIT_FRAMES;
    if (!known || unit != reader->rule->unit)
        return JSON_FAIL(node, "'%s' is not a unit for %s, which is measured in %s", name, reader->rule->id,
                         unit_symbol(reader->rule->unit));
    return true;
}

/* A lone typical value is known to work, and nothing is known of any other. */
static void take_as_known_good(Rule *rule) {
    const double slack = unit_is_raster_count(rule->unit) ? 0 : fabs(rule->typical) * KNOWN_GOOD_TOLERANCE;
    rule->min.value = scaled(rule->typical - slack, 1);
    rule->max.value = scaled(rule->typical + slack, 1);
    rule->is_known_good = rule->only_warns = true;
}

static bool read_learned(const RuleReader *reader, JsonNode node) {
    double percent;
    if (!json_number(node, &percent))
        return false;
    if (percent < 0 || percent >= 100 || reader->rule->quantity > V_START)
        return JSON_FAIL(node,
                         "expected a percentage from 0 to below 100, on a rule of the clock, line or frame");
    reader->rule->min = (Limit){1 - percent / 100, FROM_FIRST_FRAME, false};
    reader->rule->max = (Limit){1 + percent / 100, FROM_FIRST_FRAME, false};
    return true;
}

static bool has_any_figure(JsonNode node) {
    bool any = false;
    for (const char *const *key = figure_keys; *key; key++)
        any |= cJSON_GetObjectItemCaseSensitive(node.item, *key) != NULL;
    return any;
}

static bool read_limits(RuleReader *reader) {
    Rule *rule = reader->rule;
    const JsonNode typical = json_key(reader->node, "typ");
    const JsonNode learned = json_key(reader->node, "as_first_frame");
    if (!has_any_figure(reader->node) && learned.item)
        return read_learned(reader, learned);
    if (learned.item)
        return JSON_FAIL(learned, "cannot be given together with limits; leave out one or the other");
    if (!has_any_figure(reader->node) && (rule->quantity == H_ACTIVE || rule->quantity == V_ACTIVE)) {
        rule->min.origin = rule->max.origin = FROM_SIZE;
        return true;
    }
    bool read = read_unit(reader);
    read &= read_limit(reader, "min", "above", &rule->min);
    read &= read_limit(reader, "max", "below", &rule->max);
    if ((typical.item && !json_number(typical, &rule->typical)) || !read)
        return false;
    rule->typical = scaled(rule->typical, reader->scale);
    const bool has_limit = isfinite(rule->min.value) || isfinite(rule->max.value) ||
                           rule->min.origin != FROM_ZERO || rule->max.origin != FROM_ZERO;
    if (!has_limit && isnan(rule->typical))
        return JSON_FAIL(reader->node,
                         "%s has no limit; give min, max, above or below, or a typ that is known to work",
                         rule->id);
    if (!has_limit)
        take_as_known_good(rule);
    const double max = rule->max.origin == FROM_ZERO ? rule->max.value : INFINITY;
    const JsonNode min = json_key(reader->node, rule->min.exclusive ? "above" : "min");
    if (rule->min.value > max || (rule->min.value == max && (rule->min.exclusive || rule->max.exclusive)))
        return JSON_FAIL(min, "the limits of %s are reversed: no value is between min and max", rule->id);
    if (rule->typical < rule->min.value || rule->typical > max)
        return JSON_FAIL(typical, "the typical value of %s is outside its limits", rule->id);
    return true;
}

static bool refuse_limits(const RuleReader *reader) {
    for (const char *const *key = figure_keys; *key; key++) {
        const JsonNode node = json_key(reader->node, *key);
        if (node.item)
            return JSON_FAIL(node, "%s takes no limits; leave them out", reader->rule->id);
    }
    reader->rule->max.value = 0;
    return true;
}

static bool read_quantity(Rule *rule, JsonNode node, const Electrical *electrical) {
    const JsonNode measures = json_key(node, "measures");
    const JsonNode named = measures.item ? measures : json_key(node, "id");
    const char *name;
    if (!json_string(named, &name))
        return false;
    rule->quantity = quantity_find(electrical, name);
    if (rule->quantity < QUANTITY_COUNT) {
        rule->unit = quantity_info(rule->quantity)->unit;
        return true;
    }
    if (strncmp(name, "supply.", strlen("supply.")) == 0)
        return JSON_FAIL(named, "vpanel measures nothing called '%s'; declare the supply in \"supplies\"",
                         name);
    const char *near = quantity_near(name);
    return JSON_FAIL(named, "vpanel measures nothing called '%s'; write %s", name,
                     near ? near : "a known rule's id, or add \"measures\", or \"from\" and \"to\"");
}

static bool read_id(Rule *rule, JsonNode node) {
    if (!json_string(node, &rule->id))
        return false;
    const size_t length = strspn(rule->id, "abcdefghijklmnopqrstuvwxyz0123456789.-_");
    return (length > 0 && length <= 48 && rule->id[length] == '\0') ||
           JSON_FAIL(node, "an id is 1 to 48 lower-case letters, digits, dots, hyphens and underscores");
}

static void read_description(Rule *rule, JsonNode node) {
    static const char *const bases[] = {
        "datasheet", "sibling", "assumed", "standard", "linux", "learned", (IMPORTED_BASIS "..."), NULL};
    static const char *const severities[] = {"fail", "warn", "known-good", NULL};
    const JsonNode basis = json_key(node, "basis");
    const JsonNode severity = json_key(node, "severity");
    int choice = 0;
    json_optional_string(json_key(node, "symbol"), &rule->symbol);
    json_optional_string(json_key(node, "note"), &rule->note);
    if (severity.item)
        json_choice(severity, severities, &choice);
    rule->only_warns = choice > 0;
    rule->is_known_good = choice == 2;
    rule->basis = cJSON_IsString(basis.item) ? basis.item->valuestring : "";
    if (strncmp(rule->basis, IMPORTED_BASIS, strlen(IMPORTED_BASIS)) != 0 &&
        json_choice(basis, bases, &choice))
        rule->basis = bases[choice];
}

static bool read_sequence(RuleReader *reader, const Electrical *electrical) {
    static const char *const repeats[] = {"every", "first", NULL};
    Rule *rule = reader->rule;
    Sequence *sequence = &rule->sequence;
    const JsonNode from = json_key(reader->node, "from");
    const JsonNode to = json_key(reader->node, "to");
    const JsonNode each = json_key(reader->node, "each");
    rule->quantity = POWER_SEQUENCE;
    rule->unit = UNIT_PICOSECONDS;
    if (cJSON_IsNull(from.item) && cJSON_IsNull(to.item))
        return !json_key(reader->node, "unit").item || read_limits(reader);
    int repeat = 0;
    bool read = event_read(&sequence->from, from, electrical);
    read &= event_read(&sequence->to, to, electrical);
    if (read && sequence->from.condition == sequence->to.condition &&
        sequence->from.holds == sequence->to.holds)
        read = JSON_FAIL(to, "the same event as \"from\"; name the one that ends the interval");
    if (each.item)
        json_choice(each, repeats, &repeat);
    sequence->known = true;
    sequence->first_only = repeat == 1;
    return read_limits(reader) && read;
}

bool rule_read(Rule *rule, JsonNode node, const Electrical *electrical) {
    static const char *const keys[] = {"id",    "symbol", "measures",       "min",   "typ",      "max",
                                       "above", "below",  "unit",           "basis", "severity", "note",
                                       "modes", "when",   "as_first_frame", NULL};
    static const char *const sequence_keys[] = {"id",       "symbol", "from",  "to",    "each", "min",
                                                "typ",      "max",    "above", "below", "unit", "basis",
                                                "severity", "note",   "modes", "when",  NULL};
    const bool is_sequence = json_key(node, "from").item || json_key(node, "to").item;
    *rule = (Rule){.min.value = -INFINITY, .max.value = INFINITY, .typical = NAN};
    RuleReader reader = {rule, node, 1};
    if (!json_object(node, is_sequence ? sequence_keys : keys))
        return false;
    const bool has_id = read_id(rule, json_key(node, "id"));
    read_description(rule, node);
    if (is_sequence)
        return read_sequence(&reader, electrical) && has_id;
    if (!has_id || !read_quantity(rule, node, electrical))
        return false;
    return quantity_info(rule->quantity)->has_own_limit ? refuse_limits(&reader) : read_limits(&reader);
}
