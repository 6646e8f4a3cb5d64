/* Against an expected picture: the mapping, the colours or the bits that would have to change places. */
#include "analysis/diagnose/advice.h"
#include "analysis/diagnose/causes.h"

#include <stdlib.h>

#define PIXEL_BITS (COLOUR_COUNT * COLOUR_DEPTH_LIMIT)
#define IMAGE_DEPTH 8u
#define LISTED_LIMIT 6

static const char *const colour_names[] = {"red", "green", "blue"};

/* Gets each pixel, and the expected one at the same depth. Returns false to stop. */
typedef bool (*Visit)(void *context, uint32_t seen, uint32_t expected);

/* The bits of a colour that a picture file has no value for. */
static unsigned hidden_bits(unsigned depth) {
    return depth - MIN(depth, IMAGE_DEPTH);
}

static uint32_t in_every_colour(uint32_t level) {
    return level | level << COLOUR_DEPTH_LIMIT | level << 2 * COLOUR_DEPTH_LIMIT;
}

static uint32_t expected_pixel(const Shown *shown, size_t x, size_t row, unsigned depth) {
    const Image *image = shown->evidence->expected;
    const StrapSetting *setting = &shown->trial->setting;
    const uint8_t *rgb =
        image->rgb + 3 * ((setting->mirror_y ? image->height - 1 - row : row) * image->width +
                          (setting->mirror_x ? image->width - 1 - x : x));
    uint32_t pixel = 0;
    for (Colour colour = RED; colour < COLOUR_COUNT; colour++)
        pixel |= (uint32_t)rgb[colour] << depth >> IMAGE_DEPTH << COLOUR_DEPTH_LIMIT * colour;
    return pixel;
}

/* Visits a frame's worth of rows. False if the visit stopped, or if there was no pixel. */
static bool visit_pixels(const Shown *shown, const Decoder *decoder, Visit visit, void *context) {
    const Trial *trial = shown->trial;
    const Panel *panel = trial->sample->panel;
    const uint32_t shown_bits = ~in_every_colour(low_bits(hidden_bits(decoder->depth)));
    unsigned rows = 0;
    for (const Span *span = trial->spans; span < trial->spans + trial->span_count && rows < panel->height;
         span++) {
        if (span->row == NO_INDEX)
            continue;
        for (size_t x = 0; x < span->count * panel->link.pixels_per_clock; x++) {
            if (!visit(context, decoder_pixel(decoder, span_pixel_bits(trial->sample, span, x)) & shown_bits,
                       expected_pixel(shown, x, (size_t)span->row, decoder->depth)))
                return false;
        }
        rows++;
    }
    return rows > 0;
}

typedef struct {
    const Colour *carries; /* For each of the panel's colours, the expected one that it gets. */
    int tolerance;
} Match;

static bool pixel_matches(void *context, uint32_t seen, uint32_t expected) {
    const Match *match = context;
    for (Colour colour = RED; colour < COLOUR_COUNT; colour++) {
        if (abs((int)pixel_level(seen, colour) - (int)pixel_level(expected, match->carries[colour])) >
            match->tolerance)
            return false;
    }
    return true;
}

static unsigned tolerance_at(const Shown *shown, unsigned depth) {
    return ((shown->evidence->tolerance << depth) + low_bits(IMAGE_DEPTH)) >> IMAGE_DEPTH;
}

static const Colour colour_orders[][COLOUR_COUNT] = {{RED, GREEN, BLUE}, {BLUE, GREEN, RED},
                                                     {GREEN, RED, BLUE}, {RED, BLUE, GREEN},
                                                     {GREEN, BLUE, RED}, {BLUE, RED, GREEN}};

static bool matches(const Shown *shown, const Decoder *decoder, const Colour *carries) {
    return visit_pixels(shown, decoder, pixel_matches,
                        &(Match){carries, (int)tolerance_at(shown, decoder->depth)});
}

static bool find_colours(const Shown *shown, Hints *hints) {
    for (size_t i = 1; i < COUNT_OF(colour_orders); i++) {
        const Colour *carries = colour_orders[i];
        if (!matches(shown, &shown->decoder, carries))
            continue;
        const Colour first = carries[RED] != RED ? RED : GREEN;
        Text text = {0};
        if (carries[carries[first]] == first)
            text_printf(&text, "%s and %s are exchanged", colour_names[first], colour_names[carries[first]]);
        else
            text_printf(&text, "the panel's red, green and blue get %s, %s and %s",
                        colour_names[carries[RED]], colour_names[carries[GREEN]],
                        colour_names[carries[BLUE]]);
        text_add(
            &text,
            ": but for that, the picture is the expected one. Put them back, in the wiring or in the source's pixel format.");
        hints_add(hints, "colour-order", &text);
        return true;
    }
    return false;
}

static bool find_mapping(const Shown *shown, Hints *hints) {
    const Panel *panel = shown->evidence->wiring->panel;
    const Rewiring none = rewiring_none();
    const uint64_t live = shown->decoder.positions & shown->picture->activity.ones;
    for (const Mapping *other = panel->mappings.items; other < panel->mappings.items + panel->mappings.count;
         other++) {
        Decoder decoder;
        decoder_init(&decoder, other, &none);
        if (!mapping_is_alternative(panel, shown->mapping, other) || (live & ~decoder.positions) ||
            !matches(shown, &decoder, colour_orders[0]))
            continue;
        Text text = {0};
        text_printf(
            &text,
            "the source sends %s, but the panel takes %s: read that way, the picture is the expected one.",
            other->name, shown->mapping->name);
        advise_mapping(&text, panel, &shown->trial->straps, shown->mapping, other);
        hints_add(hints, "mapping", &text);
        return true;
    }
    return false;
}

/* For each of the panel's bits, the expected bits that it has agreed with in every pixel. */
typedef struct {
    uint32_t twins[PIXEL_BITS];
} Agreement;

static bool narrow_twins(void *context, uint32_t seen, uint32_t expected) {
    Agreement *agreement = context;
    for (unsigned bit = 0; bit < PIXEL_BITS; bit++)
        agreement->twins[bit] &= expected ^ ((seen >> bit & 1) - 1);
    return true;
}

static unsigned mirror_of(unsigned bit, unsigned depth) {
    return bit + depth - 1 - 2 * (bit % COLOUR_DEPTH_LIMIT);
}

/* Names the colours whose bits are reversed, and takes their bits out of `astray`. */
static void describe_reversed(Text *text, const Agreement *agreement, unsigned depth, uint32_t *astray) {
    for (Colour colour = RED; colour < COLOUR_COUNT; colour++) {
        const uint32_t bits = low_bits(depth) << COLOUR_DEPTH_LIMIT * colour;
        bool reversed = __builtin_popcount(*astray & bits) > 2;
        for (unsigned bit = 0; bit < PIXEL_BITS; bit++)
            reversed &= !(bits >> bit & 1) || (agreement->twins[bit] >> mirror_of(bit, depth) & 1);
        if (reversed) {
            text_printf(text, "%sthe bits of %s are in reverse order", text->length ? ", " : "",
                        colour_names[colour]);
            *astray &= ~bits;
        }
    }
}

/* False unless each bit that matters has a twin of its own among those that are astray. */
static bool describe_moved(Text *text, const Agreement *agreement, uint32_t astray, uint32_t matter) {
    uint32_t unclaimed = astray;
    unsigned count = 0;
    for (unsigned bit = PIXEL_BITS; bit-- > 0;) {
        if (!((astray & matter) >> bit & 1))
            continue;
        if (!(agreement->twins[bit] & unclaimed))
            return false;
        const unsigned twin = (unsigned)__builtin_ctz(agreement->twins[bit] & unclaimed);
        unclaimed &= ~(UINT32_C(1) << twin);
        if (++count <= LISTED_LIMIT)
            text_printf(text, "%s%c%u gets %c%u", text->length ? ", " : "",
                        colour_letter(bit / COLOUR_DEPTH_LIMIT), bit % COLOUR_DEPTH_LIMIT,
                        colour_letter(twin / COLOUR_DEPTH_LIMIT), twin % COLOUR_DEPTH_LIMIT);
    }
    if (count > LISTED_LIMIT)
        text_printf(text, " and %u more bits are out of place", count - LISTED_LIMIT);
    return true;
}

static bool find_bits(const Shown *shown, Hints *hints) {
    const unsigned depth = shown->mapping->depth;
    const uint32_t compared = in_every_colour(low_bits(depth) & ~low_bits(hidden_bits(depth)));
    unsigned forgiven = 0;
    while (forgiven < depth && low_bits(forgiven + 1) <= tolerance_at(shown, depth))
        forgiven++;
    Agreement agreement;
    for (unsigned bit = 0; bit < PIXEL_BITS; bit++)
        agreement.twins[bit] = compared;
    visit_pixels(shown, &shown->decoder, narrow_twins, &agreement);
    uint32_t astray = 0;
    for (unsigned bit = 0; bit < PIXEL_BITS; bit++)
        astray |= compared & ~agreement.twins[bit] & UINT32_C(1) << bit;
    Text text = {0};
    describe_reversed(&text, &agreement, depth, &astray);
    if (!describe_moved(&text, &agreement, astray, ~in_every_colour(low_bits(forgiven))) ||
        text.length == 0) {
        hints->failed |= text.failed;
        text_free(&text);
        return false;
    }
    text_add(
        &text,
        ": but for that, the picture is the expected one. Put the bits back, in the wiring or in the source's pin assignment.");
    hints_add(hints, "colour-order", &text);
    return true;
}

bool find_colour_order(const Shown *shown, Hints *hints) {
    if (!shown->evidence->expected || !evidence_breaks(shown->evidence, PICTURE_EXPECTED) ||
        matches(shown, &shown->decoder, colour_orders[0]))
        return false;
    return find_colours(shown, hints) || find_mapping(shown, hints) || find_bits(shown, hints);
}
