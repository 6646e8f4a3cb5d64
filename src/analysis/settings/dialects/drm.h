/* What Linux's modes share, in its drivers and in its log. */
#pragma once

#include "analysis/settings/file.h"

/* Takes the DRM_MODE_FLAG bits. It fails for a mode that no panel takes. */
bool drm_take_mode_flags(SettingsFile *file, const Setting *flags, Settings *settings);

/* Takes the bus_format and bus_flags of the one description that points to the group's record. */
bool drm_read_description(SettingsFile *file, size_t group, Settings *settings);

#define DRM_POSITION_KEYS                                                                                    \
    KEY("hdisplay"), KEY("hsync_start"), KEY("hsync_end"), KEY("htotal"), KEY("vdisplay"),                   \
        KEY("vsync_start"), KEY("vsync_end"), KEY("vtotal"), {"clock", .unit = IN_KHZ},                      \
        FLAG_KEY("flags", "DRM_MODE_FLAG_NHSYNC", "DRM_MODE_FLAG_PHSYNC"),                                   \
        FLAG_KEY("flags", "DRM_MODE_FLAG_NVSYNC", "DRM_MODE_FLAG_PVSYNC")
