/* Bit mappings: which bit of a link carries which bit of a pixel. */
#pragma once

#include "base/json_read.h"
#include "base/units.h"
#include "panel/word.h"

#define COLOUR_DEPTH_LIMIT 10
#define MAPPING_LIMIT 16
#define NO_POSITION 0xFF

/* Positions (see word.h) are those of the first link. */
typedef struct {
    char name[32];
    unsigned lane_count;                              /* 0 for parallel RGB. */
    unsigned depth;                                   /* Bits of each colour. */
    uint8_t colour[COLOUR_COUNT][COLOUR_DEPTH_LIMIT]; /* Least significant first. */
    uint8_t control[CONTROL_COUNT];                   /* NO_POSITION for a sync that is not carried. */
    uint64_t zero_bits;                               /* Positions that must be 0. */
} Mapping;

typedef struct {
    Mapping items[MAPPING_LIMIT];
    size_t count;
} MappingSet;

Mapping mapping_parallel(unsigned depth);

/* Fills the set with vesa-24, jeida-24, jeida-18, vesa-30 and jeida-30. */
bool mappings_standard(MappingSet *set, Error *error);

/* The names of those, which Linux knows too. It ends with NULL. */
extern const char *const standard_mapping_names[];

bool mapping_is_standard(const Mapping *mapping);

/* Adds an object of names and lane lists. A name that is in the set already is replaced. */
bool mappings_read(MappingSet *set, JsonNode object);

/* NULL if the set has none of that name. */
const Mapping *mappings_find(const MappingSet *set, const char *name);

/* The mapping that a string in a panel file names. */
bool mappings_choose(const MappingSet *set, JsonNode name, const Mapping **mapping);

/* What a position carries, as a panel file spells it: "R5", "DE", "0" or "-". */
Label mapping_bit_name(const Mapping *mapping, unsigned position);

/* The positions of a link that carry a pixel. */
uint64_t mapping_colour_positions(const Mapping *mapping);
