#include "pipeline/power/logic.h"

#include "pipeline/power/volts.h"

#include <string.h>

#define LONGEST_EDGE_PS 1e6

/* A smaller change is one step of a slope, whose next step is due about as long after it. */
#define JUMP_VOLTS 0.5

/* Where the trace does not show where an input came from, it is given this long to move. */
#define BLIND_BLOCK_PS (10 * (double)PS_PER_MS)

#define WIDEST_DOUBT_VOLTS 0.3

/* Ringing dies down in fewer turns. */
#define CLOCK_TURNS 8

void logic_init(LogicInput *logic, const Panel *panel, Role role, const Input *input,
                const Input *supply_input) {
    const InputLevels *limits = role_levels(panel, role);
    const Supply *supply = &panel->electrical.supplies[limits->supply];
    const Rule *rule = panel_rule_on(panel, LEVEL_LOGIC);
    *logic = (LogicInput){input,
                          limits,
                          supply,
                          supply_input,
                          role,
                          .volts = NAN,
                          .supply_volts = supply->nominal_volts,
                          .breaches = {.levels_are_assumed = rule && strcmp(rule->basis, "assumed") == 0}};
}

static Doubt doubt_against(const LogicInput *logic, Voltage limit) {
    const Doubt own = digitiser_doubt(&logic->input->digitiser, logic->volts);
    if (!logic->supply_input || limit.of_supply == 0)
        return own;
    const Doubt supply = digitiser_doubt(&logic->supply_input->digitiser, logic->supply_volts);
    return (Doubt){fmax(own.steps_volts, supply.steps_volts * limit.of_supply),
                   hypot(own.noise_volts, supply.noise_volts * limit.of_supply)};
}

/* An undersampled video pin may be caught on its edges many times in a row. */
static bool may_alias(const LogicInput *logic) {
    return role_is_video(logic->role) && input_is_too_coarse(logic->input, logic->input->cycle_ps / 4);
}

static double shortest_rest_ps(const LogicInput *logic) {
    return logic->role == ROLE_CLK && !may_alias(logic) ? logic->input->cycle_ps / 4 : LONGEST_EDGE_PS;
}

static double add_between(LogicInput *logic, BreachKind kind, int64_t time_ps, double volts) {
    const InputLevels *limits = logic->limits;
    const double depth_volts = depth_between(limits, volts, logic->supply_volts);
    breaches_add(&logic->breaches, kind,
                 (Breach){depth_volts, time_ps, volts, voltage_at(limits->low_max, logic->supply_volts),
                          voltage_at(limits->high_min, logic->supply_volts)});
    return depth_volts;
}

static void begin_passage(LogicInput *logic, int64_t time_ps, double volts) {
    const double sample_ps = logic->input->digitiser.sample_ps;
    const double step_ps = fabs(volts - logic->volts) < JUMP_VOLTS ? (double)(time_ps - logic->since_ps) : 0;
    const double block_ps = fmax(shortest_rest_ps(logic) / 2, 4 * fmax(step_ps, sample_ps));
    logic->passage = (Passage){.came_from = logic->side};
    settling_begin(&logic->passage.settling, time_ps, logic->side != 0 ? logic->volts : NAN,
                   logic->side != 0 ? block_ps : fmax(block_ps, BLIND_BLOCK_PS));
}

static void continue_passage(LogicInput *logic, int64_t time_ps, double doubt) {
    Passage *passage = &logic->passage;
    Settling *settling = &passage->settling;
    if (depth_between(logic->limits, logic->volts, logic->supply_volts) > doubt) {
        passage->sure_from_ps = passage->is_sure ? passage->sure_from_ps : settling->time_ps;
        passage->sure_to_ps = time_ps;
        passage->is_sure = true;
    }
    while (settling_advance(settling, time_ps, logic->volts)) {
        if (!passage->has_settled)
            passage->has_settled =
                add_between(logic, BREACH_SETTLED, settling->time_ps, settling->mean_volts) > doubt;
    }
}

/* A clock that keeps turning back does not reach its other level, however briefly it stays. */
static void count_turn(LogicInput *logic, int64_t time_ps, int side) {
    if (side == 0 || side != logic->passage.came_from)
        return;
    extremes_move(&logic->turns, &logic->passage.values);
    if (++logic->turn_count < CLOCK_TURNS)
        return;
    add_between(logic, BREACH_SHORT_SWING, time_ps,
                (side < 0 ? logic->turns.highest : logic->turns.lowest).volts);
    logic->turns.count = logic->turn_count = 0;
}

/* An input that was flat from where the trace first shows it, and does not slope away, was at rest too. */
static void end_passage(LogicInput *logic, int64_t time_ps, int side, double doubt) {
    Passage *passage = &logic->passage;
    const double sample_ps = logic->input->digitiser.sample_ps;
    const double lowest = passage->values.lowest.volts;
    const double highest = passage->values.highest.volts;
    const bool slopes_away = side != 0 && fabs(logic->input->volts - logic->volts) < JUMP_VOLTS;
    const double length_ps = (double)(time_ps - passage->settling.start_ps);
    if (passage->came_from == 0 && !passage->has_settled && !slopes_away &&
        highest - lowest <= NOISE_VOLTS + 2 * doubt &&
        length_ps > fmax(shortest_rest_ps(logic), (side != 0 ? 4 : 0) * sample_ps))
        passage->has_settled = add_between(logic, BREACH_SETTLED, time_ps, (lowest + highest) / 2) > doubt;
    const Reading sure_time = reading_time((double)(passage->sure_to_ps - passage->sure_from_ps), sample_ps);
    if (!passage->has_settled && sure_time.low > LONGEST_EDGE_PS && !may_alias(logic))
        breaches_warn_of_slow_edge(logic->input, passage->sure_from_ps, passage->sure_to_ps);
    if (logic->role == ROLE_CLK)
        count_turn(logic, time_ps, side);
}

static void check_absolute_range(LogicInput *logic, int64_t time_ps, double seen_volts) {
    const InputLevels *limits = logic->limits;
    const double supply = isnan(seen_volts) ? logic->supply->nominal_volts : fmax(seen_volts, 0);
    breaches_add(&logic->breaches, BREACH_ABSOLUTE,
                 (Breach){depth_outside(limits, logic->volts, supply), time_ps, logic->volts,
                          voltage_at(limits->absolute_min, supply),
                          voltage_at(limits->absolute_max, supply)});
}

static void report(LogicInput *logic, bool finally) {
    const bool is_learning = digitiser_is_learning(&logic->input->digitiser) ||
                             (logic->supply_input && digitiser_is_learning(&logic->supply_input->digitiser));
    const Breach *absolute = &logic->breaches.deepest[BREACH_ABSOLUTE];
    if (finally || !is_learning)
        breaches_report(&logic->breaches, logic->input,
                        doubt_against(logic, absolute->volts > absolute->min_volts
                                                 ? logic->limits->absolute_max
                                                 : logic->limits->absolute_min),
                        doubt_against(logic, logic->limits->high_min));
}

/* An input that follows its supply up or down passes between the levels, and that is no fault. */
void logic_take(LogicInput *logic, int64_t time_ps) {
    const double volts = logic->input->volts;
    const double seen_volts = logic->supply_input ? logic->supply_input->volts : NAN;
    const double doubt = doubt_volts(doubt_against(logic, logic->limits->high_min));
    if (logic->is_passing)
        continue_passage(logic, time_ps, doubt);
    if (!isnan(volts))
        logic->supply_volts = working_volts(logic->supply, seen_volts);
    const bool is_judged = !isnan(volts) && !(seen_volts < logic->supply->valid_volts - doubt);
    const bool is_passing = is_judged && depth_between(logic->limits, volts, logic->supply_volts) >
                                             -fmin(doubt, WIDEST_DOUBT_VOLTS);
    const int side = !is_judged || is_passing ? 0 : volts > logic_switch_volts(logic) ? 1 : -1;
    if (is_passing && !logic->is_passing)
        begin_passage(logic, time_ps, volts);
    if (is_passing)
        extremes_add(&logic->passage.values, time_ps, volts);
    if (!is_passing && side != (logic->is_passing ? logic->passage.came_from : logic->side))
        logic->turns.count = logic->turn_count = 0;
    if (!is_passing && logic->is_passing)
        end_passage(logic, time_ps, side, doubt);
    logic->is_passing = is_passing;
    logic->side = side;
    if (isnan(volts))
        report(logic, true);
    if (volts != logic->volts)
        logic->since_ps = time_ps;
    logic->volts = volts;
    if (!isnan(volts)) {
        check_absolute_range(logic, time_ps, seen_volts);
        report(logic, false);
    }
}

void logic_sample(LogicInput *logic, int64_t time_ps) {
    if (!logic->is_passing || logic->role == ROLE_CLK || !role_is_video(logic->role) || may_alias(logic))
        return;
    add_between(logic, BREACH_SAMPLED, time_ps, logic->volts);
    report(logic, false);
}
