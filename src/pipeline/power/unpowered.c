#include "pipeline/power/unpowered.h"

#include "pipeline/power/coverage.h"

static uint32_t video_mask_of(const Wiring *wiring, Role role) {
    if (!role_is_video(role) || role == ROLE_CE || (role == ROLE_CLK && !clock_shows_video(wiring)) ||
        wiring->panel->link.type != LINK_PARALLEL)
        return 0;
    if (!role_is_colour(role))
        return role == ROLE_CLK ? PIN_CLOCK : UINT32_C(1) << PARALLEL_CONTROL_SHIFT(role - ROLE_CONTROL);
    const Bus *wire = &wiring->wires[role];
    uint32_t mask = 0;
    for (unsigned bit = 0; bit < wire->width; bit++)
        mask |= (uint32_t)(wire->bits[bit].signal != NULL) << (PARALLEL_COLOUR_BITS - wire->width + bit);
    return mask << PARALLEL_COLOUR_SHIFT(role - ROLE_COLOUR);
}

static uint32_t slow_mask_of(Role role) {
    return role_is_video(role) ? 0 : UINT32_C(1) << (role - ROLE_STRAP);
}

static void add_exposure(Unpowered *unpowered, Quantity quantity, SlowPin supply) {
    const Wiring *wiring = unpowered->wiring;
    const Role supply_role = role_at(ROLE_SLOW, supply);
    Exposure exposure = {quantity, supply, .resolution_ps = role_resolution_ps(wiring, supply_role)};
    for (Role role = 0; role < ROLE_COUNT; role++) {
        const InputLevels *levels = role_levels(wiring->panel, role);
        const bool judged = quantity == INPUT_UNPOWERED ? levels->needs_supply && levels->supply == supply
                                                        : role_is_switch(role);
        if (judged && wiring_is_traced(wiring, role)) {
            exposure.video_mask |= video_mask_of(wiring, role);
            exposure.slow_mask |= slow_mask_of(role);
            exposure.resolution_ps = fmax(exposure.resolution_ps, role_resolution_ps(wiring, role));
        }
    }
    if (wiring_has(wiring, supply_role) && (exposure.video_mask | exposure.slow_mask))
        unpowered->exposures[unpowered->count++] = exposure;
}

void unpowered_init(Unpowered *unpowered, const Wiring *wiring, const MeasurementSink *sink) {
    *unpowered = (Unpowered){.wiring = wiring, .sink = sink};
    for (SlowPin supply = PIN_VDD; supply < SUPPLY_COUNT; supply++)
        add_exposure(unpowered, INPUT_UNPOWERED, supply);
    add_exposure(unpowered, CONTROL_UNPOWERED, PIN_VDD);
}

static Role first_high(const Unpowered *unpowered, uint32_t video, uint32_t slow) {
    Role role = 0;
    while (role + 1 < ROLE_COUNT &&
           !(wiring_is_traced(unpowered->wiring, role) &&
             ((video & video_mask_of(unpowered->wiring, role)) | (slow & slow_mask_of(role)))))
        role++;
    return role;
}

static void report(const Unpowered *unpowered, const Exposure *exposure, int64_t time_ps) {
    const char *supply = unpowered->wiring->panel->electrical.names[exposure->supply];
    char detail[120];
    format_into(detail, sizeof detail, "%s is high from %s while %s is off",
                role_name(unpowered->wiring->panel, exposure->first_role).text,
                label_time(exposure->driven_since_ps).text, supply);
    Reading time = reading_time((double)(time_ps - exposure->driven_since_ps), exposure->resolution_ps);
    time.low -= (double)exposure->perhaps_powered_ps;
    const Measurement measurement = {exposure->quantity, time, NO_PLACE, time_ps, .subject = supply,
                                     .detail = detail};
    unpowered->sink->measure(unpowered->sink->context, &measurement);
}

void unpowered_take(Unpowered *unpowered, int64_t time_ps, const PinState *pins,
                    const SupplyState supplies[SUPPLY_COUNT]) {
    for (Exposure *exposure = unpowered->exposures; exposure < unpowered->exposures + unpowered->count;
         exposure++) {
        const uint32_t video = pins->level[0] & ~pins->unknown[0] & exposure->video_mask;
        const uint32_t slow = pins->level[SLOW_WORD] & ~pins->unknown[SLOW_WORD] & exposure->slow_mask;
        const SupplyState supply = supplies[exposure->supply];
        const bool driven = (supply == SUPPLY_OFF || supply == SUPPLY_PERHAPS_OFF) && (video | slow);
        if (exposure->is_in_doubt)
            exposure->perhaps_powered_ps += time_ps - unpowered->time_ps;
        if (exposure->driven && !driven)
            report(unpowered, exposure, time_ps);
        if (driven && !exposure->driven) {
            exposure->driven_since_ps = time_ps;
            exposure->perhaps_powered_ps = 0;
            exposure->first_role = first_high(unpowered, video, slow);
        }
        if (!exposure->judged && supply != SUPPLY_NOT_KNOWN && !driven) {
            exposure->judged = true;
            sink_measure(unpowered->sink, exposure->quantity, reading_count(0, 0, 0), NO_PLACE, time_ps);
        }
        exposure->driven = driven;
        exposure->is_in_doubt = driven && supply == SUPPLY_PERHAPS_OFF;
    }
    unpowered->time_ps = time_ps;
}
