#include "output/view/keys.h"

/* clang-format off */
const KeyGroup key_groups[] = {
    {"Space", "play or pause", {{' ', ACTION_PLAY}}},
    {"Right Left", "step forwards, back", {{KEY_RIGHT, ACTION_STEP}, {KEY_LEFT, ACTION_STEP_BACK}}},
    {"Home End", "oldest frame kept; read on to the end", {{KEY_HOME, ACTION_FIRST}, {KEY_END, ACTION_LAST}}},
    {"N P", "next, previous violation", {{'n', ACTION_NEXT_VIOLATION}, {'p', ACTION_PREVIOUS_VIOLATION}}},
    {"Shift+N P", "next, previous kind of violation", {{'N', ACTION_NEXT_KIND}, {'P', ACTION_PREVIOUS_KIND}}},
    {"click", "waveform of a pixel, or of a listed violation", {{0}}},
    {"W", "waveform: whole interval or close-up", {{'w', ACTION_OTHER_WAVEFORM}}},
    {"B", "raster view, with the blanking", {{'b', ACTION_RASTER}}},
    {"+ - 0 wheel", "zoom in, out, to fit",
        {{'+', ACTION_ZOOM_IN}, {'=', ACTION_ZOOM_IN}, {'-', ACTION_ZOOM_OUT}, {'0', ACTION_FIT}}},
    {"Shift+arrows", "pan; or drag",
        {{KEY_SHIFT + KEY_LEFT, ACTION_PAN_LEFT}, {KEY_SHIFT + KEY_RIGHT, ACTION_PAN_RIGHT},
         {KEY_SHIFT + KEY_UP, ACTION_PAN_UP}, {KEY_SHIFT + KEY_DOWN, ACTION_PAN_DOWN}}},
    {"Up Down", "scroll the side pane",
        {{KEY_UP, ACTION_SCROLL_UP}, {KEY_DOWN, ACTION_SCROLL_DOWN},
         {KEY_PAGE_UP, ACTION_SCROLL_UP}, {KEY_PAGE_DOWN, ACTION_SCROLL_DOWN}}},
    {"C R U", "try SC, R/L, U/D the other way",
        {{'c', ACTION_FLIP_SC}, {'r', ACTION_FLIP_RL}, {'u', ACTION_FLIP_UD}}},
    {"M", "try the next bit mapping", {{'m', ACTION_NEXT_MAPPING}}},
    {"1 to 8", "try any strap the other way", {{0}}},
    {"T", "end the trial", {{'t', ACTION_END_TRIAL}}},
    {"L", "ignore supply, backlight and DISP", {{'l', ACTION_LIGHTING}}},
    {"S", "save the image as vpanel-N.png", {{'s', ACTION_SAVE}}},
    {"H ? F1", "this list", {{'h', ACTION_HELP}, {'?', ACTION_HELP}, {KEY_F1, ACTION_HELP}}},
    {"Esc", "close the list or the waveform", {{KEY_ESCAPE, ACTION_CANCEL}}},
    {"Q", "quit", {{'q', ACTION_QUIT}}},
    {NULL},
};
/* clang-format on */

Action key_action(int key) {
    if (key >= '1' && key < '1' + STRAP_LIMIT)
        return (Action)(ACTION_FLIP_STRAP + key - '1');
    for (const KeyGroup *group = key_groups; group->keys; group++) {
        for (size_t i = 0; i < COUNT_OF(group->bindings); i++) {
            if (group->bindings[i].key == key)
                return group->bindings[i].action;
        }
    }
    return key >= 'A' && key <= 'Z' ? key_action(ascii_lower((char)key)) : ACTION_NONE;
}
