#include "pipeline/wiring/names.h"

#include "pipeline/wiring/colour.h"

#include <stdlib.h>
#include <string.h>

#define WORD_COUNT_LIMIT 12
#define CORE_WORD_LIMIT 3
#define DECLARED_WORD_LIMIT 6

typedef struct {
    char words[WORD_COUNT_LIMIT][PREFIX_SIZE];
    size_t count;
} Words;

typedef enum { PLAIN, WEAK, PIXEL_CLOCK, PACKED, WEAK_PACKED } Flavour;

/* Spelled without separators, so that h_sync, HSync and hsync are one name. */
static const struct {
    Role role;
    Flavour flavour;
    const char *names;
} known_names[] = {
    {ROLE_CLK, PLAIN, " clk clock ck ckin clkin clkout txclk txclkout rxclk rxclkin clklane clocklane "},
    {ROLE_CLK, PIXEL_CLOCK,
     " pclk dclk pck dck pxlclk pixclk pxclk pixelclk pixelclock dotclk dotclock clkpix clkpixel clkpx clkpxl "},
    {ROLE_CE, PLAIN,
     " cepixel cepix cepx cepxl pixelce pixce pxce pxlce dotce pixelstb pixstb pxstb pxlstb pixelstrobe pixstrobe "
     "pixeltick pixtick pxtick ptick pixelclken pixclken pxclken pxlclken pclken clkenpix clkenpixel "},
    {ROLE_CE, WEAK, " ce clken clkena clkenable clocken clockenable "},
    {ROLE_CONTROL + HSYNC, PLAIN, " hsync hs hsd hsyn "},
    {ROLE_CONTROL + VSYNC, PLAIN, " vsync vs vsd vsyn "},
    {ROLE_CONTROL + DE, PLAIN, " de den enab dataen dataenable "},
    {ROLE_COLOUR + RED, PLAIN, " red "},
    {ROLE_COLOUR + GREEN, PLAIN, " green grn "},
    {ROLE_COLOUR + BLUE, PLAIN, " blue blu "},
    {ROLE_COLOUR + RED, WEAK, " r "},
    {ROLE_COLOUR + GREEN, WEAK, " g "},
    {ROLE_COLOUR + BLUE, WEAK, " b "},
    {ROLE_COLOUR, PACKED, " rgb "},
    {ROLE_COLOUR, WEAK_PACKED, " data dat "},
    {ROLE_LANE, PLAIN, " lane lanes lvds rxin txout "},
    {ROLE_LANE, WEAK, " channel chan ch data dat d tx rx "},
    {ROLE_SLOW + PIN_VDD, PLAIN, " vdd "},
    {ROLE_SLOW + PIN_VIN, PLAIN, " vin "},
    {ROLE_SLOW + PIN_TX_VDD, PLAIN, " txvdd "},
    {ROLE_SLOW + PIN_DISP, PLAIN, " disp "},
    {ROLE_SLOW + PIN_BLEN, PLAIN, " blen backlighten "},
    {ROLE_SLOW + PIN_BLBRT, PLAIN, " blbrt blpwm backlightpwm "},
    {ROLE_SLOW + PIN_RESET, WEAK, " reset rst nreset nrst resetn rstn resetb rstb "},
    {ROLE_SLOW + PIN_LED, WEAK, " led "},
    {ROLE_SLOW + PIN_VIDEO, WEAK, " video "},
};

static bool is_among(const char *word, const char *spaced_list) {
    const size_t length = strlen(word);
    for (const char *at = spaced_list; length > 0 && (at = strstr(at + 1, word));) {
        if (at[-1] == ' ' && at[length] == ' ')
            return true;
    }
    return false;
}

bool prefix_is_usual(const char *prefix) {
    return !*prefix ||
           is_among(prefix,
                    " lcd tft vga dvi hdmi lvds dpi ltdc rgb panel disp display video vid pix pixel px ");
}

static bool is_digit(char character) {
    return character >= '0' && character <= '9';
}

static bool is_lower(char character) {
    return character >= 'a' && character <= 'z';
}

/* Words end at a separator, between letters and digits, and before a capital that follows a small letter. */
static bool split_words(const char *name, Words *words) {
    *words = (Words){0};
    size_t length = 0;
    for (const char *at = name; *at; at++) {
        const char letter = ascii_lower(*at);
        const bool separator = !is_lower(letter) && !is_digit(letter);
        if (separator ||
            (length > 0 && (is_digit(letter) != is_digit(at[-1]) || (letter != *at && is_lower(at[-1])))))
            length = 0;
        if (separator)
            continue;
        if (length == 0 ? words->count++ == WORD_COUNT_LIMIT : length + 1 == PREFIX_SIZE)
            return false;
        words->words[words->count - 1][length++] = letter;
    }
    return words->count > 0;
}

static void remove_word(Words *words, size_t index) {
    words->count--;
    memmove(words->words[index], words->words[index + 1], (words->count - index) * PREFIX_SIZE);
}

static Polarity take_polarity(Words *words, const char *name) {
    const char last = name[strlen(name) - 1];
    if (last == '+' || last == '-')
        return last == '+' ? POLARITY_PLUS : POLARITY_MINUS;
    for (size_t i = 0; i < words->count; i++) {
        char *word = words->words[i];
        const bool plus = is_among(word, " p pos clkp ckp ");
        if (is_among(word, " clkp ckp clkn ckn "))
            word[strlen(word) - 1] = '\0';
        else if (i > 0 && is_among(word, " p pos n neg "))
            remove_word(words, i);
        else
            continue;
        return plus ? POLARITY_PLUS : POLARITY_MINUS;
    }
    return POLARITY_NONE;
}

static void join_words(const Words *words, size_t first, size_t end, char joined[PREFIX_SIZE]) {
    size_t length = 0;
    for (size_t i = first; i < end; i++) {
        for (const char *letter = words->words[i]; *letter && length + 1 < PREFIX_SIZE; letter++)
            joined[length++] = *letter;
    }
    joined[length] = '\0';
}

/* Takes off the last words if they spell one of `endings`, and a word is left. */
static bool drop_ending(Words *words, const char *endings) {
    for (size_t first = words->count - MIN(words->count - 1, CORE_WORD_LIMIT); first < words->count;
         first++) {
        char ending[PREFIX_SIZE];
        join_words(words, first, words->count, ending);
        if (is_among(ending, endings)) {
            words->count = first;
            return true;
        }
    }
    return false;
}

/* As in "vdd_mv", "VDD_3V3", "VDD rail voltage" or "DISP (on/off)". */
static void drop_remarks(Words *words, const Signal *signal) {
    static const char of_voltages[] =
        " v mv uv vdc volt volts millivolt millivolts voltage unit rail supply level measured 3v3 33v ";
    if (signal->name[strlen(signal->name) - 1] == ')')
        drop_ending(words, " onoff offon highlow lowhigh logic level digital state ");
    for (bool more = signal->width == 0; more;)
        more = drop_ending(words, of_voltages);
}

static void drop_directions(Words *words) {
    if (words->count == 2 && strcmp(words->words[0], "v") == 0) /* V_IN */
        return;
    if (words->count > 1 && is_among(words->words[0], " i o io "))
        remove_word(words, 0);
    while (words->count > 1 && is_among(words->words[words->count - 1], " i o io in out pin pad "))
        words->count--;
}

static bool is_spelled(const char *name, const char *core) {
    Words words;
    char joined[PREFIX_SIZE];
    if (!split_words(name, &words))
        return false;
    join_words(&words, 0, words.count, joined);
    return strcmp(joined, core) == 0;
}

/* By its name in the panel's file, or one of its aliases there. SLOW_PIN_COUNT if there is none. */
static SlowPin declared_pin(const Electrical *electrical, const char *core) {
    for (SlowPin pin = PIN_VDD; pin < PIN_LED; pin++) {
        const cJSON *alias;
        bool is_named = electrical_has(electrical, pin) && is_spelled(electrical->names[pin], core);
        cJSON_ArrayForEach(alias, electrical->aliases[pin]) is_named |= is_spelled(alias->valuestring, core);
        if (is_named)
            return pin;
    }
    return SLOW_PIN_COUNT;
}

static int declared_strap(const Straps *straps, const char *core) {
    for (size_t i = 0; i < straps->count; i++) {
        if (is_spelled(straps->names[i], core))
            return (int)i;
    }
    return -1;
}

static bool read_core(const char *core, const Panel *panel, NameReading *reading) {
    const LinkType link = panel->link.type;
    const SlowPin pin = declared_pin(&panel->electrical, core);
    const int strap = declared_strap(&panel->straps, core);
    if (pin < SLOW_PIN_COUNT) {
        reading->role = role_at(ROLE_SLOW, pin);
        reading->weak = pin == PIN_RESET;
        return true;
    }
    if (strap >= 0) {
        reading->role = role_at(ROLE_STRAP, (unsigned)strap);
        reading->weak = strlen(core) <= 4;
        return true;
    }
    if (link == LINK_LVDS && reading->index < 0 && is_among(core, " ta tb tc td te ")) {
        reading->role = ROLE_LANE;
        reading->index = core[1] - 'a';
        return true;
    }
    for (size_t i = 0; i < COUNT_OF(known_names); i++) {
        const Role role = known_names[i].role;
        const Flavour flavour = known_names[i].flavour;
        const bool other_link =
            link == LINK_LVDS ? role >= ROLE_CONTROL && role < ROLE_LANE : role == ROLE_LANE;
        if (other_link || !is_among(core, known_names[i].names))
            continue;
        reading->role = role;
        reading->weak = flavour == WEAK || flavour == WEAK_PACKED;
        reading->packed = flavour == PACKED || flavour == WEAK_PACKED;
        reading->pixel_clock = flavour == PIXEL_CLOCK;
        return true;
    }
    return false;
}

static bool read_words(const Words *words, const Panel *panel, NameReading *reading) {
    for (size_t first = words->count - MIN(words->count, DECLARED_WORD_LIMIT); first < words->count;
         first++) {
        char core[PREFIX_SIZE] = "";
        join_words(words, first, words->count, core);
        join_words(words, 0, first, reading->prefix);
        if (read_core(core, panel, reading) &&
            (role_is_video(reading->role) || !is_among(reading->prefix, " clk clock ")))
            return true;
    }
    /* As in clk_lcd or clk_video, which counts only if the video signals have that prefix. */
    join_words(words, 1, words->count, reading->prefix);
    reading->role = ROLE_CLK;
    reading->weak = true;
    return is_among(words->words[0], " clk clock ");
}

static bool width_fits(const NameReading *reading, uint32_t width) {
    if (reading->packed)
        return reading->index < 0 && colour_packing_is_known(width) && (!reading->weak || width >= 12);
    if (role_is_colour(reading->role))
        return reading->index < 0 ? width <= NUMBERED_BIT_LIMIT
                                  : width <= 1 && reading->index < NUMBERED_BIT_LIMIT;
    if (reading->role != ROLE_LANE)
        return width <= 1 && reading->index < 0;
    if (reading->index >= 0)
        return (width <= 1 || width == SYMBOL_BITS) && reading->index <= LANE_LIMIT;
    const uint32_t lanes = width % SYMBOL_BITS == 0 ? width / SYMBOL_BITS : width;
    return lanes >= 3 && lanes <= LANE_LIMIT;
}

/* A name in the panel's file may itself end like a bit's number, a polarity or a direction: SEL0, en_n,
 * vdd_io. */
static bool read_slow_name(const Words *words, const Panel *panel, NameReading *reading) {
    return read_words(words, panel, reading) && reading->role >= ROLE_STRAP;
}

static bool read_name(const Signal *signal, const Panel *panel, NameReading *reading) {
    const char *name = signal->name + signal->leaf;
    Words words;
    if (!split_words(name, &words))
        return false;
    Words whole = words;
    const Polarity polarity = take_polarity(&words, name);
    *reading = (NameReading){.index = -1, .polarity = whole.count == words.count ? polarity : POLARITY_NONE};
    drop_remarks(&whole, signal);
    if (read_slow_name(&whole, panel, reading))
        return true;
    *reading = (NameReading){.index = -1, .polarity = polarity};
    drop_remarks(&words, signal);
    drop_directions(&words);
    if (read_slow_name(&words, panel, reading))
        return true;
    *reading = (NameReading){.index = -1, .polarity = polarity};
    const char *last = words.words[words.count - 1];
    if (words.count > 1 && is_digit(last[0]) && strlen(last) <= 3) {
        reading->index = (int)strtol(last, NULL, 10);
        words.count--;
    }
    return read_words(&words, panel, reading);
}

bool name_read(const Signal *signal, const Panel *panel, NameReading *reading) {
    if (!read_name(signal, panel, reading))
        return false;
    if (signal->width == 0 && is_among(reading->prefix, " v u voltage supply measured ")) /* As in V(vdd). */
        reading->prefix[0] = '\0';
    if (reading->packed && reading->index > NUMBERED_BIT_LIMIT) /* As in rgb565. */
        reading->index = -1;
    const bool numbered_role = role_is_colour(reading->role) || reading->role == ROLE_LANE;
    if (signal->has_range && signal->width == 1 && reading->index < 0 && (numbered_role || signal->left != 0))
        reading->index = abs(signal->left);
    if (reading->role == ROLE_LANE && (reading->polarity != POLARITY_NONE || strstr(reading->prefix, "lvds")))
        reading->weak = false;
    if (reading->packed && panel->link.clocks_per_pixel > 1 && signal->width <= PARALLEL_COLOUR_BITS)
        reading->packed = false; /* Serial RGB has its one bus on the red pins. */
    return width_fits(reading, signal->width);
}

bool name_mentions(const Signal *signal, const char *spaced_words) {
    Words words;
    const bool split = split_words(signal->name + signal->leaf, &words);
    for (size_t i = 0; split && i < words.count; i++) {
        if (is_among(words.words[i], spaced_words))
            return true;
    }
    return false;
}
