/* Faults that leave the timing legal and the picture rough: the wrong mapping, or colour lanes astray. */
#include "analysis/diagnose/advice.h"
#include "analysis/diagnose/causes.h"

/* A less likely cause must beat a likelier one by this much. */
#define CLEARLY_BETTER 1.2

typedef struct {
    const Picture *picture;
    uint64_t live_positions; /* A reading that drops one of these is smoother for no good reason. */
    Texture present;
    Texture best;
} Contest;

static Contest contest_against(const Picture *picture, const Mapping *mapping, const Rewiring *rewiring) {
    Decoder decoder;
    decoder_init(&decoder, mapping, rewiring);
    const Texture texture = picture_texture(picture, &decoder);
    return (Contest){picture, decoder.positions & activity_changing(picture->activity), texture, texture};
}

/* One of the many ways to move lanes may suit a drawn pattern, so for those only photographs count. */
static bool takes_lead(Contest *contest, const Mapping *mapping, Rewiring rewiring, bool moves_lanes) {
    Decoder decoder;
    decoder_init(&decoder, mapping, &rewiring);
    if (contest->live_positions & ~decoder.positions)
        return false;
    const Texture texture = picture_texture(contest->picture, &decoder);
    if (!texture_is_far_smoother(&texture, &contest->present) ||
        texture_step(&texture) * CLEARLY_BETTER > texture_step(&contest->best) ||
        (moves_lanes && !texture_is_natural(&texture)))
        return false;
    contest->best = texture;
    return true;
}

static bool enter_lane_orders(Contest *contest, const Mapping *mapping, LaneOrder *best) {
    const unsigned de_lane = mapping->control[DE] / SYMBOL_BITS;
    const LaneOrder start = *best;
    bool found = false;
    for (LaneOrder shuffle = lane_order_plain(); lane_order_next(&shuffle, mapping->lane_count);) {
        LaneOrder order;
        for (unsigned lane = 0; lane < LINK_LANE_LIMIT; lane++)
            order.from[lane] = start.from[shuffle.from[lane]];
        if (shuffle.from[de_lane] == de_lane &&
            takes_lead(contest, mapping, rewiring_of_lanes(&order), true)) {
            *best = order;
            found = true;
        }
    }
    return found;
}

LaneOrder smoothest_lane_order(const Picture *picture, const Mapping *mapping, LaneOrder order) {
    const Rewiring rewiring = rewiring_of_lanes(&order);
    Contest contest = contest_against(picture, mapping, &rewiring);
    enter_lane_orders(&contest, mapping, &order);
    return order;
}

bool mapping_is_alternative(const Panel *panel, const Mapping *present, const Mapping *other) {
    return other != present && other->lane_count <= panel->link.lanes_per_link &&
           other->control[DE] == present->control[DE];
}

static const Mapping *enter_mappings(Contest *contest, const Shown *shown) {
    const Panel *panel = shown->evidence->wiring->panel;
    const Mapping *best = NULL;
    for (const Mapping *other = panel->mappings.items; other < panel->mappings.items + panel->mappings.count;
         other++) {
        if (mapping_is_alternative(panel, shown->mapping, other) &&
            takes_lead(contest, other, rewiring_none(), false))
            best = other;
    }
    return best;
}

static int enter_inversions(Contest *contest, const Mapping *mapping) {
    int best = -1;
    for (unsigned lane = 0; lane < mapping->lane_count; lane++) {
        if (lane != mapping->control[DE] / SYMBOL_BITS &&
            takes_lead(contest, mapping, rewiring_inverting(lane_positions(lane)), true))
            best = (int)lane;
    }
    return best;
}

static void describe_gain(Text *text, const Contest *contest) {
    text_printf(text, ": read that way, neighbouring pixels differ by %.1f levels (RMS) and not by %.1f.",
                texture_step(&contest->best), texture_step(&contest->present));
}

/* Causes enter from the likeliest on, so the last to take the lead is the winner. */
bool find_scrambling(const Shown *shown, Hints *hints) {
    const Wiring *wiring = shown->evidence->wiring;
    if (wiring->panel->link.type != LINK_LVDS)
        return false;
    const Rewiring none = rewiring_none();
    Contest contest = contest_against(shown->picture, shown->mapping, &none);
    LaneOrder order = lane_order_plain();
    const Mapping *sent = enter_mappings(&contest, shown);
    const bool reordered = enter_lane_orders(&contest, shown->mapping, &order);
    const int inverted = enter_inversions(&contest, shown->mapping);
    Text text = {0};
    if (inverted >= 0) {
        text_printf(&text, "lane %d seems to be inverted", inverted);
        describe_gain(&text, &contest);
        text_add(&text, " Exchange the + and - wires of the pair, or invert it in the transmitter.");
        advise_inverting(&text, wiring, role_bit(role_at(ROLE_LANE, (unsigned)inverted)));
        hints_add(hints, "lane-polarity", &text);
    } else if (reordered) {
        describe_lane_order(&text, &order);
        describe_gain(&text, &contest);
        advise_lane_order(&text, wiring, &order);
        hints_add(hints, "lane-order", &text);
    } else if (sent) {
        text_printf(&text, "the source seems to send %s, but the panel takes %s", sent->name,
                    shown->mapping->name);
        describe_gain(&text, &contest);
        advise_mapping(&text, wiring->panel, &shown->trial->straps, shown->mapping, sent);
        hints_add(hints, "mapping", &text);
    }
    return inverted >= 0 || reordered || sent;
}

static double distance(const Decoder *decoder, uint64_t first_bits, uint64_t second_bits) {
    const uint32_t first = decoder_pixel(decoder, first_bits);
    const uint32_t second = decoder_pixel(decoder, second_bits);
    double sum = 0;
    for (Colour colour = RED; colour < COLOUR_COUNT; colour++)
        sum += fabs((double)pixel_level(first, colour) - pixel_level(second, colour));
    return sum;
}

/* Of four pixels in a row the inner two are neighbours, unless each pair is the wrong way round. */
void find_exchanged_links(const Shown *shown, Hints *hints) {
    if (shown->evidence->wiring->panel->link.pixels_per_clock != 2)
        return;
    double inner = 0;
    double outer = 0;
    for (const Patch *patch = shown->picture->patches; patch < shown->picture->patches + PATCH_COUNT;
         patch++) {
        inner += distance(&shown->decoder, patch->row[1], patch->row[2]);
        outer += distance(&shown->decoder, patch->row[0], patch->row[3]);
    }
    const Texture texture = picture_texture(shown->picture, &shown->decoder);
    if (inner <= 2 * outer || !texture_is_natural(&texture))
        return;
    Text text = {0};
    text_add(
        &text,
        "the two links seem to be exchanged: with each pair of pixels the other way round, the picture is far smoother. Send the first pixel of each line on the first link (Linux: dual-lvds-odd-pixels on its port).");
    hints_add(hints, "lane-order", &text);
}
