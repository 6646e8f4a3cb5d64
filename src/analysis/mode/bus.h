/* What settings state of the bus, and the rules on that. */
#pragma once

#include "pipeline/verdict/judge.h"

/* Start with {0}, which states nothing. */
typedef struct {
    enum { BUS_UNSTATED, BUS_PARALLEL, BUS_LVDS } kind;
    char mapping[32]; /* LVDS: a standard one's name, or "". */
    bool is_mirrored; /* Each lane sends its last bit first. */
    unsigned links;
    unsigned colour_bits; /* Parallel: of the deepest colour. */
    unsigned undriven;    /* A bit for each Control that has no pin. */
} StatedBus;

/* The mapping that is sent. False if none is stated. */
bool bus_mapping(const StatedBus *bus, const Panel *panel, Mapping *sent);

/* Whether a panel that takes one mapping shows the picture that is sent with another. */
bool mapping_suits(const Mapping *taken, const Mapping *sent);

static inline bool link_count_is_wrong(const Panel *panel, const StatedBus *bus) {
    return bus->kind == BUS_LVDS && panel->link.type == LINK_LVDS && bus->links > 0 &&
           bus->links != panel->link.pixels_per_clock;
}

/* Gives the panel link.mapping, link.count and link.colour-bits, as far as the bus states them. */
bool bus_add_rules(Panel *panel, const StatedBus *bus, Error *error);
void bus_measure(Judge *judge, const Panel *panel, const Rule *rule, const StatedBus *bus);
