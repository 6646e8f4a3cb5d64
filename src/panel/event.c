#include "panel/event.h"

/* For each condition, its end and then its start. */
static const char *const ids[2 * CONDITION_COUNT + 1] = {
    "vdd-off",        "vdd-starts",   "vdd-invalid", "vdd-valid",    "vin-off",
    "vin-starts",     "vin-invalid",  "vin-valid",   "tx-vdd-off",   "tx-vdd-starts",
    "tx-vdd-invalid", "tx-vdd-valid", "video-stops", "video-starts", "backlight-off",
    "backlight-on",   "disp-off",     "disp-on",     "blen-off",     "blen-on",
};

static const struct {
    SlowPin pin;
    const char *phrases[2];
} conditions[CONDITION_COUNT] = {
    [VDD_ON] = {PIN_VDD, {"VDD is off", "VDD starts"}},
    [VDD_VALID] = {PIN_VDD, {"VDD is no longer valid", "VDD is valid"}},
    [VIN_ON] = {PIN_VIN, {"VIN is off", "VIN starts"}},
    [VIN_VALID] = {PIN_VIN, {"VIN is no longer valid", "VIN is valid"}},
    [TX_VDD_ON] = {PIN_TX_VDD, {"TX_VDD is off", "TX_VDD starts"}},
    [TX_VDD_VALID] = {PIN_TX_VDD, {"TX_VDD is no longer valid", "TX_VDD is valid"}},
    [VIDEO_RUNS] = {PIN_VIDEO, {"video stops", "video starts"}},
    [BACKLIGHT_ON] = {PIN_LED, {"the backlight goes off", "the backlight comes on"}},
    [DISP_HIGH] = {PIN_DISP, {"DISP goes low", "DISP goes high"}},
    [BLEN_HIGH] = {PIN_BLEN, {"BLEN goes low", "BLEN goes high"}},
};

const char *event_id(Event event) {
    return ids[2 * event.condition + event.holds];
}

const char *event_phrase(Event event) {
    return conditions[event.condition].phrases[event.holds];
}

SlowPin condition_pin(Condition condition) {
    return conditions[condition].pin;
}

bool event_read(Event *event, JsonNode node, const Electrical *electrical) {
    int index;
    if (!json_choice(node, ids, &index))
        return false;
    *event = (Event){(Condition)(index / 2), index % 2};
    const SlowPin pin = condition_pin(event->condition);
    return electrical_has(electrical, pin) ||
           JSON_FAIL(node, "%s needs %s in the panel's \"supplies\" or \"controls\"", ids[index],
                     slow_pin_names[pin]);
}
