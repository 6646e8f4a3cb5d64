#include "analysis/settings/dialect.h"

const Dialect *const dialects[] = {&esp_idf_dialect,        &arduino_gfx_dialect, &lovyangfx_dialect,
                                   &esphome_dialect,        &ltdc_dialect,        &ltdc_library_dialect,
                                   &cubemx_dialect,         &device_tree_dialect, &zephyr_dialect,
                                   &dpi_timings_dialect,    &vc4_dpi_dialect,     &drm_dialect,
                                   &display_timing_dialect, &fb_modes_dialect,    &u_boot_dialect,
                                   &modeline_dialect,       &kernel_log_dialect,  &xrandr_dialect,
                                   &edid_dialect,           &edid_hex_dialect,    NULL};

const Dialect *dialect_to_print(const char *name) {
    const Dialect *const *dialect = dialects;
    while (*dialect && !((*dialect)->template && ascii_compare((*dialect)->name, name) == 0))
        dialect++;
    return *dialect;
}

void dialects_list_titles(Text *text) {
    for (const Dialect *const *dialect = dialects; *dialect; dialect++) {
        if (dialect == dialects || strcmp(dialect[-1]->title, (*dialect)->title) != 0)
            text_add_item(text, ", ", (*dialect)->title);
    }
}

void dialects_list_printable(Text *text) {
    for (const Dialect *const *dialect = dialects; *dialect; dialect++) {
        if ((*dialect)->template)
            text_add_item(text, ", ", (*dialect)->name);
    }
}
