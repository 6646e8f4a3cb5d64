#include "pipeline/wiring/role.h"

bool role_on_panel(const Panel *panel, Role role) {
    const bool lvds = panel->link.type == LINK_LVDS;
    if (role >= ROLE_SLOW)
        return electrical_has(&panel->electrical, (SlowPin)(role - ROLE_SLOW));
    if (role >= ROLE_STRAP)
        return role - ROLE_STRAP < panel->straps.count;
    if (role >= ROLE_LANE)
        return (role - ROLE_LANE) % LANE_LIMIT < panel_lane_count(panel);
    if (role >= ROLE_COLOUR)
        return !lvds;
    if (role >= ROLE_CONTROL)
        return !lvds && (panel->link.control_pins >> (role - ROLE_CONTROL) & 1);
    return role == ROLE_CLK || (role == ROLE_CLK_N && lvds);
}

Label role_name(const Panel *panel, Role role) {
    static const char *const video_names[] = {"clk", "clk_n", "ce", "hsync", "vsync", "de", "r", "g", "b"};
    Label label;
    if (role < ROLE_LANE)
        format_into(label.text, sizeof label.text, "%s", video_names[role]);
    else if (role < ROLE_STRAP)
        format_into(label.text, sizeof label.text, "lane%u%s", (role - ROLE_LANE) % LANE_LIMIT,
                    role_is_minus(role) ? "_n" : "");
    else
        format_into(label.text, sizeof label.text, "%s",
                    role < ROLE_SLOW ? panel->straps.names[role - ROLE_STRAP]
                                     : panel->electrical.names[role - ROLE_SLOW]);
    for (char *letter = label.text; *letter; letter++)
        *letter = ascii_lower(*letter);
    return label;
}

Role role_find(const Panel *panel, const char *name) {
    Role role = 0;
    while (role < ROLE_COUNT && !((role_on_panel(panel, role) || role == ROLE_CE) &&
                                  ascii_compare(role_name(panel, role).text, name) == 0))
        role++;
    return role;
}

Role role_carrying(const Panel *panel, Control control) {
    const uint32_t mask = panel->link.control_mask[control];
    if (panel->link.type == LINK_PARALLEL || mask == 0)
        return role_at(ROLE_CONTROL, control);
    return role_at(ROLE_LANE, (unsigned)__builtin_ctz(mask) / SYMBOL_BITS);
}

const InputLevels *role_levels(const Panel *panel, Role role) {
    const InputLevels *inputs = panel->electrical.inputs;
    if (role_is_switch(role))
        return &inputs[INPUT_SWITCH + (role - ROLE_SLOW - PIN_DISP)];
    if (role >= ROLE_SLOW)
        return &plain_levels;
    return &inputs[role_is_video(role) ? INPUT_VIDEO : INPUT_STRAPS];
}
