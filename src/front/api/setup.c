/* Straps, options and callbacks. */
#include "front/api/handle.h"

#include <string.h>

#define FASTEST_CLOCK_HZ PS_PER_SECOND

/* The size that vpanel_callbacks had in the first release. */
#define FIRST_CALLBACKS_SIZE (offsetof(vpanel_callbacks, on_repeat) + sizeof(void (*)(void)))
#define LARGEST_CALLBACKS_SIZE 1024

bool vpanel_set_callbacks(vpanel *panel, const vpanel_callbacks *callbacks) {
    if (!handle_is_in_setup(panel, __func__))
        return false;
    if (!callbacks || callbacks->size < FIRST_CALLBACKS_SIZE || callbacks->size > LARGEST_CALLBACKS_SIZE)
        return FAIL(&panel->error, "the callbacks are null, or their size is not sizeof(vpanel_callbacks)");
    for (size_t i = sizeof *callbacks; i < callbacks->size; i++) {
        if (((const unsigned char *)callbacks)[i])
            return FAIL(&panel->error, "the callbacks use a member that libvpanel %s does not have",
                        VPANEL_VERSION_TEXT);
    }
    panel->callbacks = (vpanel_callbacks){0};
    memcpy(&panel->callbacks, callbacks, MIN(callbacks->size, sizeof *callbacks));
    return true;
}

bool vpanel_set_strap(vpanel *panel, const char *strap, const char *level) {
    if (!handle_is_in_setup(panel, __func__))
        return false;
    if (!strap || !level)
        return FAIL(&panel->error, "the strap or its level is null");
    Text assignment = {0};
    text_printf(&assignment, "%s=%s", strap, level);
    const bool set =
        text_ok(&assignment, &panel->error) && vpanel_set_option(panel, "strap", assignment.data);
    text_free(&assignment);
    return set;
}

bool vpanel_set_clock(vpanel *panel, double hertz) {
    if (!handle_is_in_setup(panel, __func__))
        return false;
    if (!(hertz >= 1 && hertz <= FASTEST_CLOCK_HZ))
        return FAIL(&panel->error, "a pixel clock of %g Hz is not from 1 Hz to 1 THz", hertz);
    panel->job.check.clock_hz = hertz;
    return true;
}

bool vpanel_set_option(vpanel *panel, const char *name, const char *value) {
    if (!handle_is_in_setup(panel, __func__))
        return false;
    const CheckOption *shared = check_option(name ? name : "", FOR_LIBRARY);
    if (!shared)
        return syntax_refuse(&(Syntax){FOR_LIBRARY, {NULL}}, name ? name : "", "", &panel->error);
    const bool is_flag = !shared->option.value;
    /* With no file, "html" only keeps what that report needs. */
    if (is_flag ? value != NULL : !value && strcmp(name, "html") != 0)
        return FAIL(&panel->error, "the option %s %s", name, value ? "takes no value" : "needs a value");
    const bool set = job_set(&panel->job, shared, is_flag ? "" : value, NULL, &panel->error);
    handle_describe_link(panel);
    return set;
}
