#include "output/view/trial.h"

StrapLevels trial_levels(const Straps *straps, const StrapLevels *given, unsigned flipped) {
    const StrapSetting before = straps_resolve(straps, given);
    StrapLevels levels = *given;
    for (unsigned i = 0; i < straps->count; i++) {
        StrapLevels high = *given;
        high.of[i] = STRAP_HIGH;
        const StrapSetting then = straps_resolve(straps, &high);
        const bool high_differs = then.mapping != before.mapping || then.mirror_x != before.mirror_x ||
                                  then.mirror_y != before.mirror_y;
        if (flipped >> i & 1)
            levels.of[i] = given->of[i] == STRAP_LOW || high_differs ? STRAP_HIGH : STRAP_LOW;
    }
    return levels;
}

static StrapSetting trial_setting(const Straps *straps, const StrapLevels *given, unsigned flipped) {
    const StrapLevels levels = trial_levels(straps, given, flipped);
    return straps_resolve(straps, &levels);
}

unsigned trial_next_mapping(const Straps *straps, const StrapLevels *given, unsigned flipped) {
    const StrapSetting now = trial_setting(straps, given, flipped);
    for (unsigned tried = 1; tried < 1U << straps->count; tried++) {
        const unsigned candidate = (flipped + tried) & low_bits((unsigned)straps->count);
        const StrapSetting next = trial_setting(straps, given, candidate);
        if (!(next.undefined & ~now.undefined) && next.mapping != now.mapping &&
            next.mirror_x == now.mirror_x && next.mirror_y == now.mirror_y)
            return candidate;
    }
    return flipped;
}
