/* The STM32's LTDC_InitTypeDef, of the HAL and of the older standard peripheral library. */
#include "analysis/settings/dialects/ltdc.h"

#include "analysis/settings/members.h"

static bool find_hal(SettingsFile *file) {
    static const char *const marks[] = {"AccumulatedHBP", "AccumulatedActiveW", NULL};
    return members_find_modes(file, &ltdc_dialect, marks);
}

static bool find_library(SettingsFile *file) {
    static const char *const marks[] = {"LTDC_AccumulatedHBP", "LTDC_AccumulatedActiveW", NULL};
    return members_find_modes(file, &ltdc_library_dialect, marks);
}

static bool read(SettingsFile *file, const Candidate *candidate, Settings *settings) {
    VendorConstant constants[2 * (FIELD_SYNC_EDGE - FIELD_HSYNC_LEVEL) + 1] = {{NULL, 0}};
    VendorConstant *constant = constants;
    for (Field field = FIELD_HSYNC_LEVEL; field < FIELD_SYNC_EDGE; field++) {
        const Key *key = &settings->of[field].key;
        for (int level = 0; level < 2; level++)
            *constant++ = (VendorConstant){key->words[level], level != key->is_inverted};
    }
    return members_read_keys(&(Members){file, candidate->handle, constants, NULL}, NAN, settings);
}

#define LTDC_COUNT_KEYS(prefix)                                                                              \
    KEY(prefix "AccumulatedActiveW"), KEY(prefix "TotalWidth"), KEY(prefix "HorizontalSync"),                \
        KEY(prefix "AccumulatedHBP"), KEY(prefix "AccumulatedActiveH"), KEY(prefix "TotalHeigh"),            \
        KEY(prefix "VerticalSync"), KEY(prefix "AccumulatedVBP"), KEY(NULL)

const Dialect ltdc_dialect = {
    "ltdc",
    "STM32 LTDC",
    IN_C,
    AS_ACCUMULATED,
    " = ",
    .keys = {LTDC_COUNT_KEYS(""), HAL_LEVEL_KEYS("")},
    .template = "/* The pixel clock, which the RCC sets, is @megahertz@ MHz. */\n"
                "hltdc.Init.HSPolarity = @hsync-active@;\n"
                "hltdc.Init.VSPolarity = @vsync-active@;\n"
                "hltdc.Init.DEPolarity = @de-active@; /* _AL gives an active-high DE. */\n"
                "hltdc.Init.PCPolarity = @pixelclk-active@; /* The panel samples on the @samples@ edge. */\n"
                "hltdc.Init.HorizontalSync = @hsync-len@;\n"
                "hltdc.Init.VerticalSync = @vsync-len@;\n"
                "hltdc.Init.AccumulatedHBP = @hback-porch@;\n"
                "hltdc.Init.AccumulatedVBP = @vback-porch@;\n"
                "hltdc.Init.AccumulatedActiveW = @hactive@;\n"
                "hltdc.Init.AccumulatedActiveH = @vactive@;\n"
                "hltdc.Init.TotalWidth = @hfront-porch@;\n"
                "hltdc.Init.TotalHeigh = @vfront-porch@;\n",
    .find = find_hal,
    .read = read,
};

const Dialect ltdc_library_dialect = {
    "ltdc-spl",
    "STM32 LTDC",
    IN_C,
    AS_ACCUMULATED,
    " = ",
    .keys = {LTDC_COUNT_KEYS("LTDC_"), LTDC_LEVEL_KEYS("LTDC_", "LTDC_HSPolarity", "LTDC_VSPolarity",
                                                       "LTDC_DEPolarity", "LTDC_PCPolarity")},
    .find = find_library,
    .read = read,
};
