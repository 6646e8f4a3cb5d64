/* A logic input's voltage against its absolute range, and against low and high. */
#pragma once

#include "pipeline/power/breach.h"
#include "pipeline/power/gauge.h"
#include "pipeline/power/settling.h"
#include "pipeline/wiring/role.h"

/* One stretch for which the input is between low and high, or within its doubt of that. */
typedef struct {
    int came_from; /* -1 low, 1 high, 0 not known. */
    Extremes values;
    Settling settling;
    bool has_settled;
    bool is_sure; /* It has been surely between the levels, first and last at these times. */
    int64_t sure_from_ps;
    int64_t sure_to_ps;
} Passage;

typedef struct {
    const Input *input;
    const InputLevels *limits;
    const Supply *supply;
    const Input *supply_input; /* Or NULL. */
    Role role;

    double volts; /* As last taken, and since when. */
    int64_t since_ps;
    double supply_volts; /* That the levels follow. */
    int side;            /* -1 low, 1 high, 0 in a passage or not known. */
    bool is_passing;
    Passage passage;
    unsigned turn_count; /* Of a clock: passages in a row that went back where they came from, */
    Extremes turns;      /* and their values. */
    Breaches breaches;
} LogicInput;

void logic_init(LogicInput *logic, const Panel *panel, Role role, const Input *input,
                const Input *supply_input);

/* Call this whenever the input or its supply has changed. */
void logic_take(LogicInput *logic, int64_t time_ps);

/* The panel samples its video pins now, before any change of this time. */
void logic_sample(LogicInput *logic, int64_t time_ps);

static inline double logic_switch_volts(const LogicInput *logic) {
    return (voltage_at(logic->limits->low_max, logic->supply_volts) +
            voltage_at(logic->limits->high_min, logic->supply_volts)) /
           2;
}
