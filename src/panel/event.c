#include "panel/event.h"

#include <string.h>

/* For a condition's end and then its start.  */
typedef struct {
    const char *ids[2];
    const char *phrases[2];
    bool is_of_pin; /* They follow the pin's name. */
} Wording;

static const Wording *wording_of(const Electrical *electrical, Condition condition) {
    static const Wording on = {{"-off", "-starts"}, {" is off", " starts"}, true};
    static const Wording valid = {{"-invalid", "-valid"}, {" is no longer valid", " is valid"}, true};
    static const Wording high = {{"-off", "-on"}, {" goes low", " goes high"}, true};
    static const Wording released = {{"-asserted", "-released"}, {" goes low", " goes high"}, true};
    static const Wording video = {{"video-stops", "video-starts"}, {"video stops", "video starts"}, false};
    static const Wording pwm = {{"pwm-stops", "pwm-starts"}, {"PWM stops", "PWM starts"}, false};
    static const Wording backlight = {
        {"backlight-off", "backlight-on"}, {"the backlight goes off", "the backlight comes on"}, false};
    if (condition < VIDEO_RUNS)
        return condition == supply_on(condition_pin(condition)) ? &on : &valid;
    if (condition <= BACKLIGHT_ON || condition == PWM_RUNS)
        return condition == VIDEO_RUNS ? &video : condition == PWM_RUNS ? &pwm : &backlight;
    return electrical->active_low >> condition_pin(condition) & 1 ? &released : &high;
}

static Label after_pin(const Electrical *electrical, Event event, bool as_id) {
    const Wording *wording = wording_of(electrical, event.condition);
    const char *pin = wording->is_of_pin ? electrical->names[condition_pin(event.condition)] : "";
    Label label;
    format_into(label.text, sizeof label.text, "%s%s", pin,
                (as_id ? wording->ids : wording->phrases)[event.holds]);
    for (char *letter = label.text; letter < label.text + strlen(pin); letter++) {
        if (as_id ? *letter == '_' : *letter >= 'a')
            *letter = (char)(as_id ? '-' : *letter - 'a' + 'A');
    }
    return label;
}

Label event_id(const Electrical *electrical, Event event) {
    return after_pin(electrical, event, true);
}

Label event_phrase(const Electrical *electrical, Event event) {
    return after_pin(electrical, event, false);
}

SlowPin condition_pin(Condition condition) {
    return condition < VIDEO_RUNS      ? (SlowPin)(condition / 2)
           : condition == VIDEO_RUNS   ? PIN_VIDEO
           : condition == BACKLIGHT_ON ? PIN_LED
                                       : (SlowPin)(PIN_DISP + (condition - DISP_HIGH));
}

static bool refuse_event(JsonNode node, const char *id, const Electrical *electrical) {
    Text known = {0};
    for (unsigned i = 0; i < 2 * CONDITION_COUNT; i++) {
        const Event event = {(Condition)(i / 2), i % 2};
        if (electrical_has(electrical, condition_pin(event.condition)))
            text_add_item(&known, ", ", event_id(electrical, event).text);
    }
    json_set_error(
        &node,
        "%s is no event of this panel; declare its pin in \"supplies\" or \"controls\", or write one of %s",
        id, text_string(&known));
    text_free(&known);
    return false;
}

bool event_read(Event *event, JsonNode node, const Electrical *electrical) {
    const char *id;
    if (!json_string(node, &id))
        return false;
    for (unsigned i = 0; i < 2 * CONDITION_COUNT; i++) {
        *event = (Event){(Condition)(i / 2), i % 2};
        if (electrical_has(electrical, condition_pin(event->condition)) &&
            ascii_compare(event_id(electrical, *event).text, id) == 0)
            return true;
    }
    return refuse_event(node, id, electrical);
}
