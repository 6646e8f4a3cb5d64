/* Roles: the panel's pins, as --signal names them. */
#pragma once

#include "panel/panel.h"

typedef enum {
    ROLE_CLK,
    ROLE_CLK_N,
    ROLE_CE,      /* A clock enable: no pin of the panel, but a signal of a design with no pixel clock. */
    ROLE_CONTROL, /* Plus a Control. */
    ROLE_COLOUR = ROLE_CONTROL + CONTROL_COUNT,
    ROLE_LANE = ROLE_COLOUR + COLOUR_COUNT,
    ROLE_LANE_N = ROLE_LANE + LANE_LIMIT,
    ROLE_STRAP = ROLE_LANE_N + LANE_LIMIT,
    ROLE_SLOW = ROLE_STRAP + STRAP_LIMIT, /* Plus a SlowPin. */
    ROLE_COUNT = ROLE_SLOW + SLOW_PIN_COUNT,
} Role;

static inline Role role_at(Role family, unsigned index) {
    return (Role)(family + index);
}

static inline bool role_is_video(Role role) {
    return role < ROLE_STRAP;
}

static inline bool role_is_colour(Role role) {
    return role >= ROLE_COLOUR && role < ROLE_LANE;
}

static inline bool role_is_lane(Role role) {
    return role >= ROLE_LANE && role < ROLE_LANE_N;
}

/* A control pin, such as DISP or a reset. */
static inline bool role_is_switch(Role role) {
    return role >= ROLE_SLOW + PIN_DISP && role < ROLE_SLOW + PIN_LED;
}

/* Whether it is the minus wire of an LVDS pair. */
static inline bool role_is_minus(Role role) {
    return role == ROLE_CLK_N || (role >= ROLE_LANE_N && role < ROLE_STRAP);
}

/* The other wire of the clock's or a lane's pair. */
static inline Role role_partner(Role role) {
    if (role <= ROLE_CLK_N)
        return role == ROLE_CLK ? ROLE_CLK_N : ROLE_CLK;
    return (Role)(role_is_lane(role) ? role + LANE_LIMIT : role - LANE_LIMIT);
}

bool role_on_panel(const Panel *panel, Role role);
Label role_name(const Panel *panel, Role role);

/* ROLE_COUNT if the panel has none of this name. */
Role role_find(const Panel *panel, const char *name);

/* The pin or the lane that carries a control that the panel uses. */
Role role_carrying(const Panel *panel, Control control);

/* The voltage levels that a logic role takes. */
const InputLevels *role_levels(const Panel *panel, Role role);
