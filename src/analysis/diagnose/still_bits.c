/* Colour bits that never change. */
#include "analysis/diagnose/advice.h"
#include "analysis/diagnose/causes.h"
#include "pipeline/raster/frame.h"

/* A dark picture with fewer levels than this, none of them full scale, is taken for a flat one. */
#define LEAST_DARK_LEVELS 8

#define LEAST_STUCK_LEVELS 12
#define SWEPT_SHARE 0.75

/* The bits of each colour that lie below the mapping's last lane, if that holds just the top ones; else 0. */
static unsigned depth_below_last_lane(const Mapping *mapping) {
    const uint64_t last_lane = lane_positions(mapping->lane_count - 1);
    unsigned depth = mapping->depth;
    uint64_t top = 0;
    for (; depth > 0 && (position_bit(mapping->colour[RED][depth - 1]) & last_lane); depth--) {
        for (Colour colour = RED; colour < COLOUR_COUNT; colour++)
            top |= position_bit(mapping->colour[colour][depth - 1]);
    }
    return top && top == (mapping_colour_positions(mapping) & last_lane) ? depth : 0;
}

static bool looks_like_narrow_source(const Shown *shown, unsigned depth) {
    for (Colour colour = RED; colour < COLOUR_COUNT; colour++) {
        bool seen[LEVEL_LIMIT];
        const unsigned count = picture_levels(shown->picture, &shown->decoder, colour, seen);
        if (count >= LEAST_DARK_LEVELS || (count > 1 && seen[low_bits(depth)]))
            return true;
    }
    return false;
}

/* The mapping that the fewest straps select, of those that show such a source at full scale. */
static const Mapping *mapping_for_depth(const Shown *shown, unsigned depth) {
    const Panel *panel = shown->evidence->wiring->panel;
    const Mapping *best = NULL;
    int fewest = STRAP_LIMIT + 1;
    for (const Mapping *other = panel->mappings.items; other < panel->mappings.items + panel->mappings.count;
         other++) {
        StrapLevels levels = shown->trial->straps;
        const int moved = __builtin_popcount(straps_for_mapping(&panel->straps, other, &levels));
        if (moved > 0 && moved < fewest &&
            other->colour[RED][other->depth - 1] == shown->mapping->colour[RED][depth - 1]) {
            best = other;
            fewest = moved;
        }
    }
    return best;
}

void find_missing_depth(const Shown *shown, Hints *hints) {
    const Wiring *wiring = shown->evidence->wiring;
    const Mapping *mapping = shown->mapping;
    const unsigned depth = mapping->lane_count > 0 ? depth_below_last_lane(mapping) : 0;
    if (depth == 0)
        return;
    const unsigned lane = mapping->lane_count - 1;
    if ((shown->picture->activity.ones & shown->decoder.positions & lane_positions(lane)) ||
        !looks_like_narrow_source(shown, depth))
        return;
    Text text = {0};
    text_printf(
        &text,
        "lane %u %s, and %s has the top bits of each colour there, so the picture stays under 1/%u of full scale. Either it is very dark, or the source sends %u bits a colour.",
        lane, wiring_has(wiring, role_at(ROLE_LANE, lane)) ? "is always 0" : "is not in the trace",
        mapping->name, 1u << (mapping->depth - depth), depth);
    advise_mapping(&text, wiring->panel, &shown->trial->straps, mapping, mapping_for_depth(shown, depth));
    hints_add(hints, "depth", &text);
}

/* A picture that sweeps through the levels must pass those in which the bit differs. So for at least two
 * values of the bits above it, the bits below must take most of theirs. */
static bool levels_sweep_past(const bool seen[LEVEL_LIMIT], unsigned bit, unsigned changing_bits) {
    const unsigned possible = 1u << __builtin_popcount(changing_bits & low_bits(bit));
    unsigned swept_groups = 0;
    unsigned swept_levels = 0;
    for (unsigned group = 0; group < LEVEL_LIMIT; group += 2u << bit) {
        unsigned count = 0;
        for (unsigned low = 0; low < 1u << bit; low++)
            count += seen[group + low] || seen[group + (1u << bit) + low];
        if (count >= SWEPT_SHARE * possible) {
            swept_groups++;
            swept_levels += count;
        }
    }
    return swept_groups >= 2 && swept_levels >= LEAST_STUCK_LEVELS;
}

static void describe_stuck_bit(Text *text, const Shown *shown, Colour colour, unsigned bit, unsigned link,
                               bool high) {
    const Wiring *wiring = shown->evidence->wiring;
    const unsigned position = shown->mapping->colour[colour][bit];
    const Bus *wire = &wiring->wires[role_at(ROLE_COLOUR, colour)];
    const unsigned unwired = shown->mapping->depth - wire->width;
    text_printf(text, "%s%c%u (", text->length ? ", " : "", colour_letter(colour), bit);
    if (wiring->panel->link.type == LINK_LVDS) {
        text_printf(text, "lane %u, bit %u",
                    position / SYMBOL_BITS + link * wiring->panel->link.lanes_per_link,
                    position % SYMBOL_BITS);
    } else {
        const Bus pin = bus_slice(wire, bit - unwired, 1);
        bus_describe(text, &pin, wiring->table);
    }
    text_printf(text, ") is always %d", high);
}

static void add_stuck_bits(Text *text, const Shown *shown, Colour colour, unsigned link, Activity activity) {
    const unsigned changing =
        pixel_level(decoder_pixel(&shown->decoder, activity_changing(activity)), colour);
    const unsigned ones = pixel_level(decoder_pixel(&shown->decoder, activity.ones), colour);
    for (unsigned bit = 1; bit + 1 < shown->mapping->depth; bit++) {
        bool seen[LEVEL_LIMIT];
        const bool neighbours_change = (changing >> (bit - 1) & 1) && (changing >> (bit + 1) & 1);
        if ((changing >> bit & 1) || !neighbours_change)
            continue;
        picture_levels(shown->picture, &shown->decoder, colour, seen);
        if (levels_sweep_past(seen, bit, changing))
            describe_stuck_bit(text, shown, colour, bit, link, ones >> bit & 1);
    }
}

void find_stuck_bits(const Shown *shown, Hints *hints) {
    const unsigned links = shown->evidence->wiring->panel->link.pixels_per_clock;
    Text text = {0};
    for (unsigned link = 0; link < links; link++) {
        const Activity activity =
            links == 1 ? shown->picture->activity : activity_in_rows(shown->trial, link, 0);
        for (Colour colour = RED; colour < COLOUR_COUNT; colour++)
            add_stuck_bits(&text, shown, colour, link, activity);
    }
    if (text.length == 0 && !text.failed)
        return;
    text_add(
        &text,
        ", though the picture is richly varied and the bits above and below change. Look for a missing connection, a short or a wrong pin assignment.");
    hints_add(hints, "stuck-bit", &text);
}
