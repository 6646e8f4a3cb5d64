/* Linux's struct drm_display_mode, and the panel's description that points to it. */
#include "analysis/settings/dialects/drm.h"

#include "analysis/settings/members.h"

enum {
    PHSYNC = 1 << 0,
    NHSYNC = 1 << 1,
    PVSYNC = 1 << 2,
    NVSYNC = 1 << 3,
    INTERLACE = 1 << 4,
    DBLSCAN = 1 << 5,
    DBLCLK = 1 << 12
};
enum {
    DE_LOW = 1 << 0,
    DE_HIGH = 1 << 1,
    DATA_ON_RISE = 1 << 2,
    DATA_ON_FALL = 1 << 3,
    SYNC_ON_RISE = 1 << 6,
    SYNC_ON_FALL = 1 << 7
};

static const VendorConstant constants[] = {
    {"DRM_MODE_FLAG_PHSYNC", PHSYNC},
    {"DRM_MODE_FLAG_NHSYNC", NHSYNC},
    {"DRM_MODE_FLAG_PVSYNC", PVSYNC},
    {"DRM_MODE_FLAG_NVSYNC", NVSYNC},
    {"DRM_MODE_FLAG_INTERLACE", INTERLACE},
    {"DRM_MODE_FLAG_DBLSCAN", DBLSCAN},
    {"DRM_MODE_FLAG_DBLCLK", DBLCLK},
    {"DRM_BUS_FLAG_DE_LOW", DE_LOW},
    {"DRM_BUS_FLAG_DE_HIGH", DE_HIGH},
    {"DRM_BUS_FLAG_PIXDATA_POSEDGE", DATA_ON_RISE},
    {"DRM_BUS_FLAG_PIXDATA_NEGEDGE", DATA_ON_FALL},
    {"DRM_BUS_FLAG_PIXDATA_DRIVE_POSEDGE", DATA_ON_RISE},
    {"DRM_BUS_FLAG_PIXDATA_DRIVE_NEGEDGE", DATA_ON_FALL},
    {"DRM_BUS_FLAG_PIXDATA_SAMPLE_POSEDGE", DATA_ON_FALL},
    {"DRM_BUS_FLAG_PIXDATA_SAMPLE_NEGEDGE", DATA_ON_RISE},
    {"DRM_BUS_FLAG_SYNC_DRIVE_POSEDGE", SYNC_ON_RISE},
    {"DRM_BUS_FLAG_SYNC_DRIVE_NEGEDGE", SYNC_ON_FALL},
    {"DRM_BUS_FLAG_SYNC_SAMPLE_POSEDGE", SYNC_ON_FALL},
    {"DRM_BUS_FLAG_SYNC_SAMPLE_NEGEDGE", SYNC_ON_RISE},
    {"DRM_BUS_FLAG_DATA_MSB_TO_LSB", 1 << 4},
    {"DRM_BUS_FLAG_SHARP_SIGNALS", 1 << 8},
    {"MEDIA_BUS_FMT_RGB565_1X16", 0x1017},
    {"MEDIA_BUS_FMT_RGB666_1X18", 0x1009},
    {"MEDIA_BUS_FMT_RGB666_1X24_CPADHI", 0x1015},
    {"MEDIA_BUS_FMT_RGB888_1X24", 0x100A},
    {"MEDIA_BUS_FMT_RGB666_1X7X3_SPWG", 0x1010},
    {"MEDIA_BUS_FMT_RGB888_1X7X4_SPWG", 0x1011},
    {"MEDIA_BUS_FMT_RGB888_1X7X4_JEIDA", 0x1012},
    {NULL, 0},
};

bool drm_take_mode_flags(SettingsFile *file, const Setting *flags, Settings *settings) {
    settings_take_flag(settings, FIELD_HSYNC_LEVEL, flags, NHSYNC, PHSYNC);
    settings_take_flag(settings, FIELD_VSYNC_LEVEL, flags, NVSYNC, PVSYNC);
    return !(setting_bits(flags) & (INTERLACE | DBLSCAN | DBLCLK)) ||
           settings_refuse_scan(file->error, flags->spot, "a mode that is interlaced or doubled");
}

/* The group that has `.modes = &name` or the like, or 0 unless there is just one. */
static size_t describing_group(const Records *records, const Record *mode) {
    static const char *const pointers[] = {"modes", "mode", "timings", "display_mode", "display_modes", NULL};
    size_t group = 0;
    for (size_t i = 0; mode->name && i < records->assignment_count; i++) {
        const MemberAssignment *pointer = &records->assignments[i];
        if (slice_index(pointers, token_text(pointer->member)) < 0 ||
            pointer->value.at == pointer->value.end ||
            !slices_are_equal(token_text(pointer->value.end - 1), token_text(mode->name)))
            continue;
        if (group)
            return 0;
        group = pointer->group;
    }
    return group;
}

static void take_bus_flag(Settings *settings, Field field, const Setting *flags, uint32_t low,
                          uint32_t high) {
    if (!(setting_bits(flags) & (low | high)))
        return;
    settings->of[field] = (Setting){.key = drm_dialect.keys[field]};
    settings_take_flag(settings, field, flags, low, high);
}

bool drm_read_description(SettingsFile *file, size_t group, Settings *settings) {
    const Records *records = &file->records;
    const Members description = {
        file, describing_group(records, &records->records[records->groups[group].record]), constants, NULL};
    Setting flags = {.standing = NOT_STATED};
    Setting format = {.standing = NOT_STATED};
    if (!description.group)
        return true;
    if (!members_read(&description, "bus_flags", NAN, &flags) ||
        !members_read(&description, "bus_format", NAN, &format))
        return false;
    take_bus_flag(settings, FIELD_DE_LEVEL, &flags, DE_LOW, DE_HIGH);
    take_bus_flag(settings, FIELD_DATA_EDGE, &flags, DATA_ON_FALL, DATA_ON_RISE);
    take_bus_flag(settings, FIELD_SYNC_EDGE, &flags, SYNC_ON_FALL, SYNC_ON_RISE);
    if (flags.standing == NOT_KNOWN)
        settings_note(settings, "bus_flags is not judged: %s", flags.problem);
    if (format.standing != NOT_STATED && !settings_take_bus_format(settings, setting_bits(&format)))
        settings_note(settings, "the bus_format in line %u is not understood, so it is not judged",
                      format.spot.line);
    return true;
}

/* A candidate's handle is its group, or past those for the place of a DRM_MODE(...). */
static bool find(SettingsFile *file) {
    static const char *const marks[] = {"hdisplay", NULL};
    const CText *text = &file->text;
    bool found = members_find_modes(file, &drm_dialect, marks);
    for (size_t at = 0; found && at < text->own_count; at++) {
        const Token *token = &text->tokens.items[at];
        Call call;
        if (token_is(token, "DRM_MODE") && call_read(text, token, &call) &&
            call.arguments[0].at->kind == TOKEN_STRING)
            found = settings_file_add(
                file, (Candidate){&drm_dialect, token_string(call.arguments[0].at), ctext_spot(text, token),
                                  file->records.group_count + at, .branch = token->branch});
    }
    return found;
}

static bool read_call(SettingsFile *file, const Token *callee, Setting *flags, Settings *settings) {
    static const size_t arguments[] = {3, 4, 5, 6, 8, 9, 10, 11, 2};
    Call call;
    bool read = call_read(&file->text, callee, &call);
    for (Field field = 0; read && field <= FIELD_CLOCK; field++)
        read = call_take(file, &call, arguments[field], callee->branch, constants, &settings->of[field]);
    return read && call_take(file, &call, 13, callee->branch, constants, flags);
}

static bool read(SettingsFile *file, const Candidate *candidate, Settings *settings) {
    const Members members = {file, candidate->handle, constants, NULL};
    const size_t group_count = file->records.group_count;
    Setting flags = {.standing = NOT_STATED};
    return (candidate->handle >= group_count
                ? read_call(file, &file->text.tokens.items[candidate->handle - group_count], &flags, settings)
                : members_read_keys(&members, NAN, settings) &&
                      members_read(&members, "flags", NAN, &flags) &&
                      drm_read_description(file, candidate->handle, settings)) &&
           drm_take_mode_flags(file, &flags, settings);
}

const Dialect drm_dialect = {
    "drm",
    "drm_display_mode",
    IN_C,
    AS_POSITIONS,
    " = ",
    true,
    .keys = {DRM_POSITION_KEYS, FLAG_KEY("bus_flags", "DRM_BUS_FLAG_DE_LOW", "DRM_BUS_FLAG_DE_HIGH"),
             FLAG_KEY("bus_flags", "DRM_BUS_FLAG_PIXDATA_SAMPLE_POSEDGE",
                      "DRM_BUS_FLAG_PIXDATA_SAMPLE_NEGEDGE"),
             FLAG_KEY("bus_flags", "DRM_BUS_FLAG_SYNC_SAMPLE_POSEDGE", "DRM_BUS_FLAG_SYNC_SAMPLE_NEGEDGE"),
             KEY("vrefresh")},
    .template = "static const struct drm_display_mode panel_mode = {\n"
                "\t.clock = @clock@,\n"
                "\t.hdisplay = @hactive@,\n"
                "\t.hsync_start = @hfront-porch@,\n"
                "\t.hsync_end = @hsync-len@,\n"
                "\t.htotal = @hback-porch@,\n"
                "\t.vdisplay = @vactive@,\n"
                "\t.vsync_start = @vfront-porch@,\n"
                "\t.vsync_end = @vsync-len@,\n"
                "\t.vtotal = @vback-porch@,\n"
                "\t.flags = @hsync-active@ | @vsync-active@,\n"
                "};\n"
                "/* .bus_flags = @de-active@ | @pixelclk-active@ */\n",
    .find = find,
    .read = read,
};
