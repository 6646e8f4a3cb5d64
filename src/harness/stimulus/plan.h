/* A request, worked out: every time, count and level of a stimulus. */
#pragma once

#include "harness/stimulus/request.h"
#include "harness/stimulus/schedule.h"
#include "harness/stimulus/timing.h"

/* Where the odd timing applies. */
typedef enum { SCOPE_LINE, SCOPE_FRAME, SCOPE_ALL } Scope;

typedef struct {
    StimulusRequest request; /* With the fault among its goals, and the form, straps and place settled. */
    const Mapping *mapping;
    Timing usual;
    Timing odd; /* With SCOPE_ALL the two are the same. */
    Scope scope;
    int64_t still_clocks; /* For which no further frame starts after the last, or 0. */
    bool straps_are_signals;
    Schedule schedule;
} Plan;

/* The panel and the image must outlive the plan. */
bool plan_create(Plan *plan, const StimulusRequest *request, Error *error);

/* The smallest part of a stimulus that can have a value of its own for the quantity. */
Scope quantity_scope(Quantity quantity);

/* Whether this form of link can show the quantity. */
bool form_shows(LinkForm form, const Panel *panel, Quantity quantity);

static inline bool form_is_serial(LinkForm form, const Panel *panel) {
    return panel->link.type == LINK_LVDS && form >= FORM_SERIAL && form <= FORM_VOLTS;
}

/* The goal for a quantity, or NULL. */
const Goal *request_goal(const StimulusRequest *request, Quantity quantity);

/* Blank lines before the first frame, from which a panel can tell that it starts. */
int plan_lead_in_lines(const Plan *plan);

/* The number of the frame's first line with DE, counted from where the panel starts a frame. */
static inline int first_picture_line(const Panel *panel, const Mode *mode) {
    return panel->placement.type == PLACED_BY_DE_ONLY ? 0 : mode->v.sync + mode->v.back_porch;
}
