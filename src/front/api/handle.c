#include "front/api/handle.h"

#include "panel/catalogue.h"

#include <stdlib.h>

const char *vpanel_version(void) {
    return VPANEL_VERSION_TEXT;
}

const char *vpanel_builtin_name(size_t index) {
    return index < catalogue_count() ? catalogue_name(index) : NULL;
}

void handle_describe_link(vpanel *handle) {
    const Panel *panel = handle->job.panel;
    handle->info.width = panel->width;
    handle->info.height = panel->height;
    handle->info.lane_count = panel_lane_count(panel);
    handle->info.words_per_cycle = panel->link.word_count;
}

static bool describe_panel(vpanel *handle, Error *error) {
    const Panel *panel = handle->job.panel;
    for (Role role = 0; role < ROLE_COUNT; role++) {
        if (role_on_panel(panel, role))
            text_add_item(&handle->roles, " ", role_name(panel, role).text);
    }
    handle->info = (vpanel_info){panel->name, text_string(&handle->roles), .title = panel->title,
                                 .aliases = panel->aliases};
    handle_describe_link(handle);
    return text_ok(&handle->roles, error);
}

static vpanel *open_handle(const char *name_or_path, Error *error) {
    vpanel *handle = allocate(1, sizeof *handle, error);
    if (!handle)
        return NULL;
    handle->time_ps = handle->flush_time_ps = -TIME_LIMIT_PS;
    handle->job.stop = &handle->stop;
    if (job_open(&handle->job, name_or_path, error) && describe_panel(handle, error))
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
    if (panel->close_window)
        panel->close_window(panel->job.watchers[WATCHER_WINDOW].context);
    snapshot_free(&panel->snapshot);
    job_close(&panel->job);
    text_free(&panel->report);
    text_free(&panel->line);
    text_free(&panel->roles);
    image_free(&panel->picture);
    signals_free(&panel->table);
    free(panel);
}

const char *vpanel_message(const vpanel *panel) {
    return panel ? panel->error.message : "the panel's handle is null";
}

const vpanel_info *vpanel_get_info(const vpanel *panel) {
    return panel ? &panel->info : NULL;
}
