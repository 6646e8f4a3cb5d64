/* A descent over the counts. For each set of counts the best clock follows directly. */
#include "harness/stimulus/fit.h"

#include "harness/stimulus/predict.h"
#include "pipeline/verdict/compare.h"

#define KNOB_LEAD MODE_FIELD_COUNT
#define KNOB_COUNT (MODE_FIELD_COUNT + 1)
#define NO_KNOB KNOB_COUNT
#define ROUND_LIMIT 200

/* A broken rule costs between 1 and 2. */
#define COST_OF_MISSING 1e3
#define COST_OF_IMPOSSIBLE 1e2

/* A clock that gives way to a limit stays this share inside it. */
#define CLOCK_MARGIN 2e-6

typedef struct {
    Plan *plan;
    double wanted_clock_hz;
    const Goal *clock_goal; /* The one that settles the clock, or NULL. */
    bool clock_is_free;
    bool is_free[KNOB_COUNT + 1];
} Fit;

static bool follows_clock(Quantity quantity) {
    return quantity == CLOCK_FREQUENCY || quantity == H_PERIOD_TIME || quantity == V_REFRESH;
}

static bool is_count(Quantity quantity) {
    return quantity >= H_PERIOD && quantity <= V_START && !follows_clock(quantity);
}

static void set_clock(Plan *plan, double clock_hz) {
    plan->odd.mode.clock_hz = fmin(fmax(clock_hz, 1), PS_PER_SECOND);
    if (plan->scope == SCOPE_ALL)
        plan->usual = plan->odd;
    if (plan->request.form == FORM_WORDS)
        plan->usual.mode.clock_hz = plan->odd.mode.clock_hz;
}

static double odd_value(const Plan *plan, Quantity quantity) {
    Measurement measurements[TIMING_MEASUREMENT_LIMIT];
    timing_measure(&plan->odd, plan->request.panel, quantity, measurements);
    return measurements->reading.value;
}

/* What the clock must be multiplied by to take a quantity from one value to another. */
static double clock_factor(Quantity quantity, double from, double to) {
    return quantity_info(quantity)->unit == UNIT_HERTZ ? to / from : from / to;
}

/* In clocks or lines for a count, and in millionths for what follows the clock. */
static double miss(const Plan *plan, const Goal *goal) {
    const double distance = is_count(goal->quantity) || follows_clock(goal->quantity)
                                ? fabs(odd_value(plan, goal->quantity) - goal->value)
                                : 0;
    if (follows_clock(goal->quantity))
        return distance < fabs(goal->value) * 1e-9 ? 0 : fmin(distance / fabs(goal->value), 1) * 1e6;
    return goal->quantity == V_SYNC_WIDTH && distance * axis_total(&plan->odd.mode.h) <= 0.5 ? 0 : distance;
}

/* `repair` gets the factor for the clock that would mend the first broken rule that it can, or stays.
 * What a goal asks for is not mended, and a fault must stay one even if its limit moves. */
static double rule_cost(const Plan *plan, const Rule *rule, double *repair) {
    Measurement measurements[PLAN_MEASUREMENT_LIMIT];
    const size_t count = predict_video(plan, rule->quantity, measurements);
    double cost = 0;
    for (const Measurement *seen = measurements; seen < measurements + count; seen++) {
        const Comparison comparison = compare_measurement(plan->request.panel, rule, seen);
        const bool is_asked_for =
            seen + 1 == measurements + count && request_goal(&plan->request, rule->quantity);
        if (is_asked_for && rule == plan->request.fault && rule->max.origin != FROM_ZERO &&
            !is_violation(comparison))
            cost += COST_OF_MISSING;
        if (is_asked_for || !is_violation(comparison))
            continue;
        const double value = seen->reading.value;
        const double limit = comparison == TOO_LOW
                                 ? rule->min.value
                                 : rule->max.value + (rule->max.origin == FROM_ZERO ? 0 : seen->origin);
        const double excess = fabs(value - limit) / fmax(fabs(limit), 1);
        cost += 1 + excess / (1 + excess);
        if (*repair == 1 && follows_clock(rule->quantity))
            *repair = clock_factor(rule->quantity, value,
                                   limit * (1 + (value < limit ? CLOCK_MARGIN : -CLOCK_MARGIN)));
    }
    return cost;
}

static double plan_cost(const Plan *plan, double *repair) {
    const StimulusRequest *request = &plan->request;
    const Panel *panel = request->panel;
    double cost = COST_OF_IMPOSSIBLE *
                  (timing_impossibility(&plan->odd, panel) + !timing_starts_frames(&plan->odd, panel));
    *repair = 1;
    if (axis_total(&plan->odd.mode.h) < 1 || axis_total(&plan->odd.mode.v) < 1)
        return cost * 1e9;
    for (size_t i = 0; i < request->goal_count; i++)
        cost += COST_OF_MISSING * miss(plan, &request->goals[i]);
    for (const Rule *rule = panel->rules; rule < panel->rules + panel->rule_count; rule++) {
        if (rule->quantity <= V_START)
            cost += rule_cost(plan, rule, repair);
    }
    return cost;
}

/* Gives the present counts their best clock, and returns what they then cost. */
static double fit_clock(const Fit *fit) {
    Plan *plan = fit->plan;
    const Goal *goal = fit->clock_goal;
    set_clock(plan, fit->wanted_clock_hz);
    for (int round = 0; goal && round < 4; round++) /* An odd cycle does not scale with the clock. */
        set_clock(plan, plan->odd.mode.clock_hz *
                            clock_factor(goal->quantity, odd_value(plan, goal->quantity), goal->value));
    if (goal && goal->quantity == CLOCK_FREQUENCY && plan->odd.odd_cycle_ps == 0)
        set_clock(plan, goal->value); /* To the last digit, since words have their clock exactly. */
    double repair;
    double best_cost = plan_cost(plan, &repair);
    double best_hz = plan->odd.mode.clock_hz;
    for (int round = 0; fit->clock_is_free && !goal && repair != 1 && round < 3; round++) {
        set_clock(plan, plan->odd.mode.clock_hz * repair);
        const double cost = plan_cost(plan, &repair);
        best_hz = cost < best_cost ? plan->odd.mode.clock_hz : best_hz;
        best_cost = fmin(cost, best_cost);
    }
    set_clock(plan, best_hz);
    return best_cost;
}

static void turn(Timing *timing, size_t knob, int step) {
    if (knob != NO_KNOB)
        *(knob == KNOB_LEAD ? &timing->vsync_lead_clocks : mode_field(&timing->mode, knob)) += step;
}

/* Takes as much from one knob and gives it to another as lowers the cost. Either may be NO_KNOB. */
static bool improve(const Fit *fit, size_t from, size_t to, double *cost) {
    Timing *odd = &fit->plan->odd;
    const double first_cost = *cost;
    for (int step = 1; step > 0;) {
        const Timing before = *odd;
        turn(odd, from, -step);
        turn(odd, to, step);
        const double new_cost = fit_clock(fit);
        const bool better = new_cost < *cost - 1e-9 && step < MODE_TOTAL_LIMIT;
        *cost = better ? new_cost : *cost;
        *odd = better ? *odd : before;
        step = better ? step * 2 : step / 2;
    }
    return *cost < first_cost;
}

static void descend(const Fit *fit) {
    double cost = fit_clock(fit);
    bool improved = true;
    for (int round = 0; improved && cost > 0 && round < ROUND_LIMIT; round++) {
        improved = false;
        for (size_t from = 0; from <= NO_KNOB; from++) {
            for (size_t to = 0; to <= NO_KNOB && fit->is_free[from]; to++) {
                const bool related =
                    from == NO_KNOB || to == NO_KNOB || from / AXIS_FIELD_COUNT == to / AXIS_FIELD_COUNT;
                if (from != to && related && fit->is_free[to])
                    improved |= improve(fit, from, to, &cost);
            }
        }
    }
    fit_clock(fit);
}

/* Goals on the same edge or level, such as a pin's setup and its hold, undo each other. */
static bool is_met(const Plan *plan, const Goal *goal) {
    if (is_count(goal->quantity) || follows_clock(goal->quantity))
        return miss(plan, goal) == 0;
    if (quantity_scope(goal->quantity) == SCOPE_ALL)
        return true;
    Measurement measurements[TIMING_MEASUREMENT_LIMIT];
    const size_t count = timing_measure(&plan->odd, plan->request.panel, goal->quantity, measurements);
    for (size_t i = 0; i < count; i++) {
        if (measurements[i].reading.low <= goal->value && goal->value <= measurements[i].reading.high)
            return true;
    }
    return false;
}

static void choose_free_knobs(Fit *fit) {
    const Plan *plan = fit->plan;
    for (size_t knob = 0; knob < MODE_FIELD_COUNT; knob++) {
        const bool is_picture_size = knob % AXIS_FIELD_COUNT == 0;
        const bool is_out_of_reach = plan->scope == SCOPE_LINE && knob >= AXIS_FIELD_COUNT;
        const bool is_given = plan->scope == SCOPE_ALL && plan->request.fields[knob] >= 0;
        fit->is_free[knob] = !is_picture_size && !is_out_of_reach && !is_given;
    }
    fit->is_free[KNOB_LEAD] = plan->scope != SCOPE_LINE && panel_rule_on(plan->request.panel, V_SYNC_PHASE);
    fit->is_free[NO_KNOB] = true;
}

bool fit_timing(Plan *plan, Error *error) {
    const StimulusRequest *request = &plan->request;
    Fit fit = {plan, plan->usual.mode.clock_hz, .clock_is_free = request->clock_hz == 0};
    bool has_work = false;
    for (const Goal *goal = request->goals; goal < request->goals + request->goal_count; goal++) {
        has_work |= quantity_scope(goal->quantity) != SCOPE_ALL;
        if (follows_clock(goal->quantity) && goal->value <= 0)
            return FAIL(error, "%s must be above 0", goal->rule->id);
        if (follows_clock(goal->quantity) && !fit.clock_goal &&
            (fit.clock_is_free || (plan->scope != SCOPE_ALL && request->form != FORM_WORDS)))
            fit.clock_goal = goal;
    }
    choose_free_knobs(&fit);
    /* A line with other counts would make a restart of a stall, and nothing can mend a stall. */
    if (has_work && !(request->goal_count == 1 && request->goals->quantity == CLOCK_STOPPED))
        descend(&fit);
    for (const Goal *goal = request->goals; goal < request->goals + request->goal_count; goal++) {
        if (!is_met(plan, goal))
            return FAIL(error, "%s cannot be %s with the other settings; the nearest is %s", goal->rule->id,
                        label_value(goal->value, goal->rule->unit).text,
                        label_value(odd_value(plan, goal->quantity), goal->rule->unit).text);
    }
    return true;
}
