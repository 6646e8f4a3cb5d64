/* Reading one rule of a panel file. */
#include "panel/rule.h"

#include <math.h>
#include <string.h>

#define IMPORTED_BASIS "imported from "

typedef struct {
    Rule *rule;
    JsonNode node;
    double scale;          /* From the file's unit to the rule's. */
    const Rule *frequency; /* The clock.frequency rule, if it came earlier. */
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
        const Rule *frequency = reader->frequency;
        const double hertz = !frequency            ? 0
                             : limit == &rule->min ? frequency->max.value
                                                   : frequency->min.value;
        if (hertz <= 0 || isinf(hertz))
            return JSON_FAIL(node, "needs a clock.frequency rule with both limits before it");
        limit->value = PS_PER_SECOND / hertz;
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

static bool read_limits(RuleReader *reader) {
    Rule *rule = reader->rule;
    const JsonNode typical = json_key(reader->node, "typ");
    if (!read_unit(reader) || !read_limit(reader, "min", "above", &rule->min) ||
        !read_limit(reader, "max", "below", &rule->max) ||
        (typical.item && !json_number(typical, &rule->typical)))
        return false;
    rule->typical = scaled(rule->typical, reader->scale);
    if (isinf(rule->min.value) && isinf(rule->max.value))
        return JSON_FAIL(reader->node, "%s has no limit; give min, max, above or below", rule->id);
    const double max = rule->max.origin == FROM_ZERO ? rule->max.value : INFINITY;
    const JsonNode min = json_key(reader->node, rule->min.exclusive ? "above" : "min");
    if (rule->min.value > max || (rule->min.value == max && (rule->min.exclusive || rule->max.exclusive)))
        return JSON_FAIL(min, "the limits of %s are reversed: no value is between min and max", rule->id);
    if (rule->typical < rule->min.value || rule->typical > max)
        return JSON_FAIL(typical, "the typical value of %s is outside its limits", rule->id);
    return true;
}

static bool refuse_limits(const RuleReader *reader) {
    static const char *const keys[] = {"min", "typ", "max", "above", "below", "unit"};
    for (size_t i = 0; i < COUNT_OF(keys); i++) {
        const JsonNode node = json_key(reader->node, keys[i]);
        if (node.item)
            return JSON_FAIL(node, "%s takes no limits", reader->rule->id);
    }
    reader->rule->max.value = 0;
    return true;
}

static bool read_quantity(Rule *rule, JsonNode node, unsigned kind) {
    const JsonNode measures = json_key(node, "measures");
    const JsonNode named = measures.item ? measures : json_key(node, "id");
    const char *name;
    if (!json_string(named, &name))
        return false;
    rule->quantity = quantity_find(name);
    if (rule->quantity == QUANTITY_COUNT)
        return JSON_FAIL(named, "vpanel measures nothing called '%s'", name);
    if ((quantity_info(rule->quantity)->kinds & kind) != kind)
        return JSON_FAIL(named, "%s cannot be measured on a panel with this link and placement", name);
    rule->unit = quantity_info(rule->quantity)->unit;
    return true;
}

static bool read_id(Rule *rule, JsonNode node, const Rule *earlier, size_t earlier_count) {
    if (!json_string(node, &rule->id))
        return false;
    const size_t length = strspn(rule->id, "abcdefghijklmnopqrstuvwxyz0123456789.-_");
    if (length == 0 || length > 48 || rule->id[length] != '\0')
        return JSON_FAIL(node, "an id is 1 to 48 lower-case letters, digits, dots, hyphens and underscores");
    for (size_t i = 0; i < earlier_count; i++) {
        if (strcmp(earlier[i].id, rule->id) == 0)
            return JSON_FAIL(node, "there is already a rule %s", rule->id);
    }
    return true;
}

static bool read_description(Rule *rule, JsonNode node) {
    static const char *const bases[] = {"datasheet", "sibling", "assumed", (IMPORTED_BASIS "..."), NULL};
    static const char *const severities[] = {"fail", "warn", NULL};
    const JsonNode basis = json_key(node, "basis");
    const JsonNode severity = json_key(node, "severity");
    int choice = 0;
    if (!json_optional_string(json_key(node, "symbol"), &rule->symbol) ||
        !json_optional_string(json_key(node, "note"), &rule->note) || !json_string(basis, &rule->basis))
        return false;
    if (severity.item && !json_choice(severity, severities, &choice))
        return false;
    rule->only_warns = choice == 1;
    if (strncmp(rule->basis, IMPORTED_BASIS, strlen(IMPORTED_BASIS)) == 0)
        return true;
    if (!json_choice(basis, bases, &choice))
        return false;
    rule->basis = bases[choice];
    return true;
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
    if (!event_read(&sequence->from, from, electrical) || !event_read(&sequence->to, to, electrical) ||
        (each.item && !json_choice(each, repeats, &repeat)))
        return false;
    if (sequence->from.condition == sequence->to.condition && sequence->from.holds == sequence->to.holds)
        return JSON_FAIL(to, "the same event as \"from\"");
    sequence->known = true;
    sequence->first_only = repeat == 1;
    return read_limits(reader);
}

bool rule_read(Rule *rule, JsonNode node, const RuleContext *context) {
    static const char *const keys[] = {"id",    "symbol", "measures", "min",      "typ",  "max", "above",
                                       "below", "unit",   "basis",    "severity", "note", NULL};
    static const char *const sequence_keys[] = {"id",   "symbol", "from",     "to",    "each",
                                                "min",  "typ",    "max",      "above", "below",
                                                "unit", "basis",  "severity", "note",  NULL};
    const bool is_sequence = json_key(node, "from").item || json_key(node, "to").item;
    *rule = (Rule){.min.value = -INFINITY, .max.value = INFINITY, .typical = NAN};
    RuleReader reader = {rule, node, 1, rule_on(context->earlier, context->earlier_count, CLOCK_FREQUENCY)};
    if (!json_object(node, is_sequence ? sequence_keys : keys) ||
        !read_id(rule, json_key(node, "id"), context->earlier, context->earlier_count) ||
        !read_description(rule, node))
        return false;
    if (is_sequence)
        return read_sequence(&reader, context->electrical);
    if (!read_quantity(rule, node, context->kind))
        return false;
    return quantity_info(rule->quantity)->has_own_limit ? refuse_limits(&reader) : read_limits(&reader);
}
