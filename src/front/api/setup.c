/* Straps, options and callbacks. */
#include "front/api/handle.h"

#include "output/report/html.h"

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

/* The assignment is tried on its own first, so that a bad one fails here and is not kept. */
static bool set_strap(vpanel *panel, const char *assignment) {
    WiringRequest trial = {0};
    StrapLevels levels;
    unsigned given = 0;
    const bool valid = request_add_strap(&trial, assignment, &panel->error) &&
                       wiring_read_straps(panel->panel, &trial, &levels, &given, &panel->error);
    request_free(&trial);
    return valid && request_add_strap(&panel->request, assignment, &panel->error);
}

bool vpanel_set_strap(vpanel *panel, const char *strap, const char *level) {
    if (!handle_is_in_setup(panel, __func__))
        return false;
    if (!strap || !level)
        return FAIL(&panel->error, "the strap or its level is null");
    Text assignment = {0};
    text_printf(&assignment, "%s=%s", strap, level);
    const bool set = text_ok(&assignment, &panel->error) && set_strap(panel, text_string(&assignment));
    text_free(&assignment);
    return set;
}

bool vpanel_set_clock(vpanel *panel, double hertz) {
    if (!handle_is_in_setup(panel, __func__))
        return false;
    if (!(hertz >= 1 && hertz <= FASTEST_CLOCK_HZ))
        return FAIL(&panel->error, "a pixel clock of %g Hz is not from 1 Hz to 1 THz", hertz);
    panel->options.clock_hz = hertz;
    return true;
}

static bool set_clock(vpanel *panel, const char *value) {
    double hertz;
    return parse_frequency(value, &hertz)
               ? vpanel_set_clock(panel, hertz)
               : FAIL(&panel->error, "clock %s: expected a frequency, such as 65MHz", value);
}

/* A list with one bad id changes nothing. */
static bool change_policy(vpanel *panel, const char *ids,
                          bool (*mark)(Policy *, const Panel *, const char *, Error *)) {
    Policy policy = panel->options.policy;
    if (!mark(&policy, panel->panel, ids, &panel->error))
        return false;
    panel->options.policy = policy;
    return true;
}

static bool set_waive(vpanel *panel, const char *ids) {
    return change_policy(panel, ids, policy_waive);
}

static bool set_require(vpanel *panel, const char *ids) {
    return change_policy(panel, ids, policy_require);
}

static bool set_strict(vpanel *panel, const char *value) {
    (void)value;
    panel->options.policy.strict = true;
    return true;
}

static bool set_expect(vpanel *panel, const char *path) {
    Image image = {0};
    if (!image_load(&image, path, panel->info.width, panel->info.height, &panel->error) ||
        !expectation_add_rule(panel->panel, &panel->error)) {
        image_free(&image);
        return false;
    }
    image_free(&panel->expected);
    panel->expected = image;
    panel->options.expected = &panel->expected;
    return true;
}

static bool set_tolerance(vpanel *panel, const char *digits) {
    double levels;
    if (digits[strspn(digits, "0123456789")] != '\0' || !parse_number(digits, &levels) || levels > UINT8_MAX)
        return FAIL(&panel->error, "tolerance %s: expected a whole number from 0 to 255", digits);
    panel->options.tolerance = (unsigned)levels;
    return true;
}

static bool set_frames(vpanel *panel, const char *folder) {
    FrameFiles *frames = frame_files_open(folder, panel->panel, &panel->error);
    if (!frames)
        return false;
    frame_files_free(panel->frames);
    panel->frames = frames;
    return true;
}

static bool set_html(vpanel *panel, const char *value) {
    (void)value;
    if (!panel->inspector)
        panel->inspector = inspector_create(panel->panel, HTML_INSPECTOR_OPTIONS, &panel->error);
    return panel->inspector != NULL;
}

static const struct {
    const char *name;
    bool takes_value;
    bool (*set)(vpanel *panel, const char *value);
} options[] = {
    {"strap", true, set_strap},         {"clock", true, set_clock},    {"waive", true, set_waive},
    {"require", true, set_require},     {"strict", false, set_strict}, {"expect", true, set_expect},
    {"tolerance", true, set_tolerance}, {"frames", true, set_frames},  {"html", false, set_html},
};

bool vpanel_set_option(vpanel *panel, const char *name, const char *value) {
    if (!handle_is_in_setup(panel, __func__))
        return false;
    for (size_t i = 0; name && i < COUNT_OF(options); i++) {
        if (strcmp(options[i].name, name) != 0)
            continue;
        if (options[i].takes_value != (value != NULL))
            return FAIL(&panel->error, "the option %s %s", name, value ? "takes no value" : "needs a value");
        return options[i].set(panel, value);
    }
    Text names = {0};
    for (size_t i = 0; i < COUNT_OF(options); i++)
        text_add_item(&names, ", ", options[i].name);
    error_set(&panel->error, "unknown option '%s'; the options are %s", name ? name : "",
              text_string(&names));
    text_free(&names);
    return false;
}
