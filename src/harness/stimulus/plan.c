#include "harness/stimulus/plan.h"

#include "harness/stimulus/fault.h"
#include "harness/stimulus/fit.h"
#include "harness/stimulus/predict.h"
#include "harness/stimulus/slow.h"

static bool needs_video(Quantity quantity) {
    return quantity_is_video(quantity) || quantity >= LEVEL_LVDS_SWING;
}

Scope quantity_scope(Quantity quantity) {
    if (quantity == CLOCK_SSC_DEVIATION || quantity == CLOCK_SSC_FREQUENCY || quantity == VSYNC_SETUP ||
        quantity == VSYNC_HOLD || (quantity >= V_PERIOD && quantity <= V_START))
        return SCOPE_FRAME;
    if (quantity == SIGNAL_STUCK || quantity == STRAP_UNDEFINED || quantity == SYNC_POLARITY)
        return SCOPE_ALL;
    return needs_video(quantity) ? SCOPE_LINE : SCOPE_ALL;
}

bool form_shows(LinkForm form, const Panel *panel, Quantity quantity) {
    const unsigned needs = quantity_info(quantity)->needs;
    if (!needs_video(quantity))
        return form != FORM_WORDS;
    if (!quantity_is_video(quantity))
        return form == FORM_VOLTS;
    if (needs & NEEDS_SERIAL)
        return form_is_serial(form, panel);
    return form != FORM_NONE && (form != FORM_WORDS || !(needs & (NEEDS_EDGE_TIMES | NEEDS_FOUR_STATES)));
}

const Goal *request_goal(const StimulusRequest *request, Quantity quantity) {
    for (size_t i = 0; i < request->goal_count; i++) {
        if (request->goals[i].quantity == quantity)
            return &request->goals[i];
    }
    return NULL;
}

static bool form_suits(LinkForm form, const Panel *panel) {
    if (form == FORM_PARALLEL || (form >= FORM_SYMBOLS && form <= FORM_PAIRS))
        return (form == FORM_PARALLEL) == (panel->link.type == LINK_PARALLEL);
    return true;
}

static bool gives_levels(const StimulusRequest *request) {
    for (Role role = 0; role < ROLE_COUNT; role++) {
        if (!isnan(request->pin_volts[role]))
            return true;
    }
    return false;
}

static bool wants_slow_signals(const StimulusRequest *request) {
    return request->power || request->pwm_hz > 0 || request->pwm_duty_percent > 0 || gives_levels(request);
}

/* The first of the fault's and the goals' rules that the form cannot show, or NULL. */
static const Rule *first_hidden(const StimulusRequest *request, LinkForm form) {
    for (size_t i = 0; i <= request->goal_count; i++) {
        const Rule *rule = i < request->goal_count ? request->goals[i].rule : request->fault;
        if (rule && !form_shows(form, request->panel, rule->quantity))
            return rule;
    }
    return NULL;
}

/* A power fault alone comes without video, of which a sequence holds half a second. */
static LinkForm cheapest_form(const StimulusRequest *request) {
    const bool is_about_power = request->fault || request->goal_count > 0 || gives_levels(request);
    if (is_about_power && !request->power && !first_hidden(request, FORM_NONE))
        return FORM_NONE;
    const bool may_need_x = request->fault && request->fault->quantity == STRAP_UNDEFINED;
    LinkForm form =
        request->needs_edges || may_need_x || wants_slow_signals(request) ? FORM_PARALLEL : FORM_WORDS;
    while (form < FORM_VOLTS && (!form_suits(form, request->panel) || first_hidden(request, form) ||
                                 (form == FORM_SYMBOLS && request->resolution_ps > 0)))
        form++;
    return form;
}

static bool settle_form(StimulusRequest *request, Error *error) {
    const Panel *panel = request->panel;
    const LinkForm form = request->form =
        request->form == FORM_CHEAPEST ? cheapest_form(request) : request->form;
    const Rule *hidden = first_hidden(request, form);
    if (!form_suits(form, panel))
        return FAIL(error, "%s is a %s panel, so its link cannot be %s", panel->name,
                    panel_summary(panel).text, link_form_names[form]);
    if (hidden)
        return FAIL(error, "a link of %s cannot show %s", link_form_names[form], hidden->id);
    if (form == FORM_WORDS && wants_slow_signals(request))
        return FAIL(error, "words have no room for supplies, PWM or voltages");
    if (request->without_de && panel->placement.type != PLACED_FIXED)
        return FAIL(error, "%s cannot place a picture without DE", panel->name);
    return true;
}

static bool choose_mode(const StimulusRequest *request, Mode *mode, Error *error) {
    static bool (*const corners[])(const Panel *, Mode *, Error *) = {mode_typical, mode_smallest,
                                                                      mode_largest};
    if (!corners[request->corner](request->panel, mode, error))
        return false;
    mode->clock_hz = request->clock_hz > 0 ? request->clock_hz : mode->clock_hz;
    for (size_t i = 0; i < MODE_FIELD_COUNT; i++) {
        if (request->fields[i] >= 0)
            *mode_field(mode, i) = request->fields[i];
    }
    return true;
}

/* Words have one clock, so what follows from the clock alone has no place among them. */
static Scope scope_in_form(Quantity quantity, LinkForm form) {
    return form == FORM_WORDS && (quantity == CLOCK_FREQUENCY || quantity == V_REFRESH)
               ? SCOPE_ALL
               : quantity_scope(quantity);
}

static bool settle_place(Plan *plan, Error *error) {
    StimulusRequest *request = &plan->request;
    const Scope asked = request->line != NO_INDEX    ? SCOPE_LINE
                        : request->frame != NO_INDEX ? SCOPE_FRAME
                                                     : SCOPE_ALL;
    plan->scope = request->fault ? SCOPE_LINE : asked;
    if (asked != SCOPE_ALL && request->goal_count == 0)
        return FAIL(error, "a frame or a line is the place of a fault or a set value, and there is none");
    for (const Goal *goal = request->goals; goal < request->goals + request->goal_count; goal++) {
        const Scope least = scope_in_form(goal->quantity, request->form);
        if (least > asked)
            return FAIL(error, "%s is not a matter of one %s%s", goal->rule->id,
                        asked == SCOPE_LINE ? "line" : "frame",
                        least == quantity_scope(goal->quantity) ? "" : " in words, which have one clock");
        plan->scope = MAX(plan->scope, least);
    }
    request->frame = plan->scope == SCOPE_ALL ? NO_INDEX : MAX(request->frame, 0);
    /* Not row 0: until its DE pulse, a panel cannot tell that a line is the picture's first. */
    if (plan->scope == SCOPE_LINE && request->line == NO_INDEX)
        request->line = request->panel->height > 2;
    if (request->frames > 0 && request->frame >= request->frames)
        return FAIL(error, "there is no frame %d among %d; they count from 0", request->frame,
                    request->frames);
    return true;
}

static bool shape_timing(Plan *plan, Error *error) {
    const StimulusRequest *request = &plan->request;
    const Panel *panel = request->panel;
    if (!timing_check(&plan->usual, panel, error))
        return false;
    if (request_goal(request, SYNC_POLARITY))
        timing_set(&plan->usual, panel, H_SYNC_WIDTH, floor(axis_total(&plan->usual.mode.h) / 2.0) + 1);
    plan->odd = plan->usual;
    for (const Goal *goal = request->goals; goal < request->goals + request->goal_count; goal++) {
        if (goal->quantity == SIGNAL_STUCK)
            plan->still_clocks = (int64_t)fmax(goal->value, 1);
        else if (quantity_scope(goal->quantity) != SCOPE_ALL)
            timing_set(&plan->odd, panel, goal->quantity, goal->value);
    }
    if (!fit_timing(plan, error) || !timing_check(&plan->odd, panel, error))
        return false;
    const Timing *odd = &plan->odd;
    const double shorter_half_ps = fmin(odd->high_share, 1 - odd->high_share) * timing_cycle_ps(odd);
    if (request->form == FORM_VOLTS && panel->link.type == LINK_PARALLEL &&
        (odd->edge_ps < 1 || odd->edge_ps > shorter_half_ps - 2))
        return FAIL(error, "a clock edge of %s does not fit in half a cycle of %s",
                    label_value(odd->edge_ps, UNIT_PICOSECONDS).text,
                    label_value(shorter_half_ps, UNIT_PICOSECONDS).text);
    return true;
}

int plan_lead_in_lines(const Plan *plan) {
    const Panel *panel = plan->request.panel;
    return 2 + (panel->placement.type == PLACED_BY_DE_ONLY
                    ? (int)(panel->longest_line_clocks / axis_total(&plan->usual.mode.h))
                    : 0);
}

/* The place must be one at which a panel measures what is asked for. */
static bool check_reach(const Plan *plan, Error *error) {
    const StimulusRequest *request = &plan->request;
    const Mode *mode = &plan->usual.mode;
    const int64_t lines_before = (int64_t)request->frame * axis_total(&mode->v);
    const int64_t lines_needed =
        plan->scope == SCOPE_LINE
            ? lines_before + first_picture_line(request->panel, mode) + request->line + 2
        : plan->scope == SCOPE_FRAME ? lines_before + axis_total(&plan->odd.mode.v) + 1
                                     : 0;
    if (request->line_limit > 0 &&
        (request->line_limit < lines_needed || plan->still_clocks > 0 || request->power))
        return FAIL(error, "%d lines end before all that is asked for has happened", request->line_limit);
    if (request->line >= mode->v.active)
        return FAIL(error, "there is no line %d among %d; they count from 0", request->line, mode->v.active);
    const int first_shown =
        (int)request->panel->placement.first_line - first_picture_line(request->panel, mode);
    if (plan->scope == SCOPE_LINE && (plan->odd.needs_data_edge || plan->odd.unknown_pixel) &&
        request->panel->placement.type == PLACED_FIXED &&
        (request->line < first_shown || request->line >= first_shown + (int)request->panel->height))
        return FAIL(error, "the panel does not show line %d of this mode, so its pixels are not judged",
                    request->line);
    if (plan->still_clocks > 0 && request->power)
        return FAIL(error, "a signal that stays stuck cannot be combined with the power sequence");
    return true;
}

static bool check_goals_are_measured(const Plan *plan, Error *error) {
    const StimulusRequest *request = &plan->request;
    const bool is_last =
        request->panel->placement.type == PLACED_BY_DE_ONLY && request->line == plan->usual.mode.v.active - 1;
    for (const Goal *goal = request->goals; goal < request->goals + request->goal_count; goal++) {
        const Quantity quantity = goal->quantity;
        if (is_last && (quantity == H_PERIOD || quantity == H_PERIOD_TIME || quantity == CLOCK_FREQUENCY ||
                        quantity == DE_START_SETUP))
            return FAIL(error, "%s is not measured in the last line, which no DE pulse follows",
                        goal->rule->id);
        if (goal->rule == request->fault && request->panel->placement.ignores_de &&
            (quantity_info(quantity)->needs & NEEDS_DE))
            return FAIL(
                error,
                "with the syncs alone no signal shows %s, so it has no fault; --hback-porch and its like move the picture",
                goal->rule->id);
        if (request->without_de && (quantity_info(quantity)->needs & NEEDS_DE))
            return FAIL(error, "%s is not measured without DE", goal->rule->id);
    }
    return true;
}

static bool settle_straps(Plan *plan, Error *error) {
    const StimulusRequest *request = &plan->request;
    const Straps *straps = &request->panel->straps;
    const bool has_four_states = request->form != FORM_WORDS && request->resolution_ps == 0;
    plan->mapping = request->mapping ? request->mapping : straps_resolve(straps, &request->straps).mapping;
    plan->straps_are_signals = request->form != FORM_WORDS;
    bool needs_x = plan->odd.unknown_pixel;
    for (size_t i = 0; i < straps->count; i++) {
        plan->straps_are_signals &= has_four_states || request->straps.of[i] < STRAP_OPEN;
        needs_x |= request->straps.of[i] == STRAP_UNKNOWN;
    }
    return has_four_states || !needs_x || FAIL(error, "this fault is an x, which only a VCD can hold");
}

static double usual_frame_ps(const Plan *plan) {
    return timing_line_ps(&plan->usual) * axis_total(&plan->usual.mode.v);
}

static bool settle_length(Plan *plan, Error *error) {
    StimulusRequest *request = &plan->request;
    for (size_t i = 0; i < request->goal_count; i++)
        request->power |= schedule_needs_power(request->goals[i].quantity);
    if (request->frames == 0) /* A frame that a stop of the clock cuts is not judged, so another follows. */
        request->frames = MAX(request->frame, 0) + 1;
    const double odd_frame_ps =
        (timing_line_ps(&plan->odd) + plan->odd.odd_cycle_ps) * axis_total(&plan->odd.mode.v);
    const double longest_ps = fmax(usual_frame_ps(plan), odd_frame_ps) * (request->frames + 2) +
                              (double)plan->still_clocks * timing_cycle_ps(&plan->usual);
    if (longest_ps > (double)TIME_LIMIT_PS / 4)
        return FAIL(error, "the stimulus would last longer than the limit of six days");
    return true;
}

bool plan_create(Plan *plan, const StimulusRequest *asked, Error *error) {
    *plan = (Plan){.request = *asked};
    StimulusRequest *request = &plan->request;
    Mode mode;
    if (!settle_form(request, error) || !choose_mode(request, &mode, error))
        return false;
    plan->usual = timing_typical(request->panel, &mode, form_is_serial(request->form, request->panel));
    for (unsigned group = 0; group < PIN_GROUP_COUNT; group++) {
        if (request->on_sampling_edge >> group & 1)
            plan->usual.changes[group] = (PinChange){AT_HOLD_PS, 0};
    }
    if (request->fault && !fault_add_goal(request, &plan->usual, error))
        return false;
    if (!settle_place(plan, error) || !shape_timing(plan, error) || !settle_length(plan, error) ||
        !check_reach(plan, error) || !check_goals_are_measured(plan, error) || !settle_straps(plan, error) ||
        !schedule_create(&plan->schedule, request, usual_frame_ps(plan), error) || !slow_check(plan, error))
        return false;
    return !request->fault || predict_broken(plan, request->fault) ||
           FAIL(error, "%s cannot be broken with the other settings", request->fault->id);
}
