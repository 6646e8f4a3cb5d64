#include "front/api/handle.h"

#include "panel/catalogue.h"

#include <stdlib.h>

const char *vpanel_version(void) {
    return VPANEL_VERSION_TEXT;
}

static bool describe_panel(vpanel *handle, Error *error) {
    const Panel *panel = handle->panel;
    for (Role role = 0; role < ROLE_COUNT; role++) {
        if (role_on_panel(panel, role))
            text_add_item(&handle->roles, " ", role_name(panel, role).text);
    }
    handle->info = (vpanel_info){panel->name,   text_string(&handle->roles), panel->width,
                                 panel->height, panel_lane_count(panel),     panel->link.word_count};
    return text_ok(&handle->roles, error);
}

static vpanel *open_handle(const char *name_or_path, Error *error) {
    vpanel *handle = allocate(1, sizeof *handle, error);
    if (!handle)
        return NULL;
    handle->time_ps = handle->flush_time_ps = -TIME_LIMIT_PS;
    handle->panel = panel_open(name_or_path, error);
    if (handle->panel && describe_panel(handle, error))
        return handle;
    vpanel_close(handle);
    return NULL;
}

vpanel *vpanel_open(const char *name_or_path, char *message, size_t message_size) {
    Error error = {"the panel's name is null"};
    vpanel *handle = name_or_path ? open_handle(name_or_path, &error) : NULL;
    if (message)
        format_into(message, message_size, "%s", handle ? "" : error.message);
    return handle;
}

void vpanel_close(vpanel *panel) {
    if (!handle_is_idle(panel))
        return;
    if (panel->watcher.context)
        panel->watcher.close(panel->watcher.context);
    frame_files_free(panel->frames);
    snapshot_free(&panel->snapshot);
    inspector_free(panel->inspector);
    checker_free(panel->checker);
    text_free(&panel->report);
    text_free(&panel->line);
    text_free(&panel->roles);
    image_free(&panel->picture);
    image_free(&panel->expected);
    request_free(&panel->request);
    signals_free(&panel->table);
    panel_free(panel->panel);
    free(panel);
}

const char *vpanel_message(const vpanel *panel) {
    return panel ? panel->error.message : "the panel's handle is null";
}

const vpanel_info *vpanel_get_info(const vpanel *panel) {
    return panel ? &panel->info : NULL;
}
