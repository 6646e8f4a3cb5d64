#include "front/hdl/pinout.h"

#include "front/hdl/options.h"
#include "panel/word.h"

#include <stdlib.h>
#include <string.h>

#define EXTRA_LIMIT 32

typedef struct {
    vpanel *panel;
    unsigned *used_words;
    Error *error;
} Connector;

static bool connect_bits(const Connector *connector, const char *role, unsigned word, unsigned first_bit,
                         unsigned width) {
    *connector->used_words |= 1u << word;
    return vpanel_connect(connector->panel, role, word, first_bit, width) ||
           FAIL(connector->error, "%s", vpanel_message(connector->panel));
}

static bool connect_rgb(const Connector *connector) {
    static const char *const colours[] = {[RED] = "r", [GREEN] = "g", [BLUE] = "b"};
    static const char *const controls[] = {[HSYNC] = "hsync", [VSYNC] = "vsync", [DE] = "de"};
    bool connected = true;
    for (Colour colour = RED; connected && colour < COLOUR_COUNT; colour++)
        connected =
            connect_bits(connector, colours[colour], 0, PARALLEL_COLOUR_SHIFT(colour), PARALLEL_COLOUR_BITS);
    for (Control control = HSYNC; connected && control < CONTROL_COUNT; control++) {
        char spaced[16];
        format_into(spaced, sizeof spaced, " %s ", controls[control]);
        if (strstr(vpanel_get_info(connector->panel)->roles, spaced)) /* A panel may ignore a sync. */
            connected = connect_bits(connector, controls[control], 0, PARALLEL_CONTROL_SHIFT(control), 1);
    }
    return connected;
}

static bool connect_lanes(const Connector *connector, const Pinout *pinout) {
    if (pinout->lane_bits != 1 && pinout->lane_bits != SYMBOL_BITS)
        return FAIL(connector->error, "LANE_BITS is %d; it must be 7 for symbols or 1 for serial lanes",
                    pinout->lane_bits);
    for (unsigned lane = 0; lane < (unsigned)pinout->lanes; lane++) {
        const unsigned position = lane * (unsigned)pinout->lane_bits;
        char role[16];
        format_into(role, sizeof role, "lane%u", lane);
        if (!connect_bits(connector, role, position_word(position), position % WORD_BITS,
                          (unsigned)pinout->lane_bits))
            return false;
    }
    return true;
}

static bool connect_extra(const Connector *connector, char *roles, int bit_count) {
    char *names[EXTRA_LIMIT + 1];
    int count = 0;
    for (; count <= EXTRA_LIMIT; count++) {
        if (!take_word(&roles, &names[count], connector->error))
            return false;
        if (!names[count])
            break;
    }
    if (count > EXTRA_LIMIT || (count > 0 && count != bit_count))
        return FAIL(connector->error, "EXTRA_ROLES names %d pins, but the port `extra` has %d bits", count,
                    bit_count);
    for (int i = 0; i < count; i++) {
        if (!connect_bits(connector, names[i], PINOUT_EXTRA_WORD, (unsigned)(count - 1 - i), 1))
            return false;
    }
    return true;
}

bool pinout_connect(const Pinout *pinout, vpanel *panel, unsigned *used_words, Error *error) {
    const Connector connector = {panel, used_words, error};
    const vpanel_info *info = vpanel_get_info(panel);
    if ((pinout->lanes > 0) != (info->lane_count > 0))
        return FAIL(error, "%s needs the module %s", info->name,
                    info->lane_count ? "vpanel_lvds" : "vpanel_rgb");
    char *roles = string_copy(pinout->extra, error);
    const bool connected =
        roles && connect_bits(&connector, "clk", 0, PINOUT_CLOCK_BIT, 1) &&
        (pinout->lanes > 0 ? connect_lanes(&connector, pinout) : connect_rgb(&connector)) &&
        connect_extra(&connector, roles, pinout->extra_bits);
    free(roles);
    return connected;
}
