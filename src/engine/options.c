#include "engine/options.h"

#include "base/file.h"
#include "engine/job.h"

#include "panel/select.h"
#include "panel/timing_mode.h"

#include <string.h>

/* For the end of a chain of conditions that failed with no word of where. */
static bool blame(const char *origin, Error *error) {
    error_prefix(error, "%s: ", origin);
    return false;
}

static bool set_wiring(Job *job, const char *path, const char *origin, Error *error) {
    const size_t signal_count = job->wiring.signals.count;
    const size_t strap_count = job->wiring.straps.count;
    if (request_load(&job->wiring, path, error))
        return true;
    assignments_truncate(&job->wiring.signals, signal_count);
    assignments_truncate(&job->wiring.straps, strap_count);
    return blame(origin, error);
}

static bool set_signal(Job *job, const char *text, const char *origin, Error *error) {
    return assignments_parse(&job->wiring.signals, text, strchr(text, '='),
                             "ROLE=EXPRESSION, as in de=lcd_en", origin, error);
}

static bool set_strap(Job *job, const char *text, const char *origin, Error *error) {
    Assignments *straps = &job->wiring.straps;
    if (!assignments_parse(straps, text, strchr(text, '='), "PIN=low, PIN=high or PIN=open", origin, error))
        return false;
    const WiringRequest alone = {.straps = {&straps->items[straps->count - 1], 1, 1}};
    StrapLevels levels;
    unsigned given = 0;
    const bool valid = !job->panel || wiring_read_straps(job->panel, &alone, &levels, &given, error);
    assignments_truncate(straps, straps->count - !valid);
    return valid;
}

static bool set_timing_mode(Job *job, const char *name, const char *origin, Error *error) {
    Label known;
    return timing_mode_find(job->panel, name, &known) >= 0 ||
           FAIL(error, "%s: unknown mode; %s has %s", origin, job->panel->name,
                *known.text ? known.text : "only one");
}

static bool set_size(Job *job, const char *text, const char *origin, Error *error) {
    Panel *panel = job->panel;
    const size_t length = strcspn(text, "xX");
    char first[16];
    unsigned width;
    unsigned height;
    format_into(first, sizeof first, "%.*s", (int)MIN(length, sizeof first), text);
    if (!text[length] || !read_integer(first, UINT16_MAX, &width, error) ||
        !read_integer(text + length + 1, UINT16_MAX, &height, error))
        return FAIL(error, "%s: expected WIDTHxHEIGHT, as in 480x480", origin);
    if (panel->origin == ORIGIN_TRACE)
        return FAIL(error, "%s: %s takes its size from the trace", origin, panel->name);
    if (panel->width > 0 && (panel->width != width || panel->height != height))
        return FAIL(error, "%s: %s is %ux%u", origin, panel->name, panel->width, panel->height);
    return panel_set_size(panel, width, height, error) || blame(origin, error);
}

/* With no size yet, the picture is loaded when the check begins. */
static bool set_expect(Job *job, const char *path, const char *origin, Error *error) {
    return ((job->panel->width == 0 || job_load_expected(job, path, error)) &&
            panel_add_condition(job->panel, PICTURE_EXPECTED, "user", false, error)) ||
           blame(origin, error);
}

static bool set_tolerance(Job *job, const char *digits, const char *origin, Error *error) {
    return read_integer(digits, UINT8_MAX, &job->check.tolerance, error) || blame(origin, error);
}

static bool mark_rules(Job *job, bool *marks, const char *ids, const char *origin, Error *error) {
    return job->panel ? policy_mark(marks, job->panel, ids, error) || blame(origin, error)
                      : FAIL(error, "%s: a rule is a panel's, so --panel is needed", origin);
}

static bool set_waive(Job *job, const char *ids, const char *origin, Error *error) {
    return mark_rules(job, job->check.policy.waived, ids, origin, error);
}

static bool set_require(Job *job, const char *ids, const char *origin, Error *error) {
    return mark_rules(job, job->check.policy.required, ids, origin, error);
}

static bool set_strict(Job *job, UNUSED const char *value, UNUSED const char *origin, UNUSED Error *error) {
    return job->check.policy.strict = true;
}

static bool set_clock(Job *job, const char *value, const char *origin, Error *error) {
    return read_frequency(value, &job->check.clock_hz, error) || blame(origin, error);
}

static bool set_sample_rate(Job *job, const char *value, const char *origin, Error *error) {
    return read_frequency(value, &job->sample_rate_hz, error) || blame(origin, error);
}

static bool set_offset(Job *job, const char *text, const char *origin, Error *error) {
    const char *equals = strrchr(text, '=');
    int64_t offset_ps;
    return assignments_parse(&job->offsets, text,
                             equals && parse_duration(equals + 1, &offset_ps) ? equals : NULL,
                             "TRACE=TIME, with a unit, as in scope.csv=-1.5ms", origin, error);
}

/* The folder is made at once, because reports may be meant to go into it. */
static bool set_frames(UNUSED Job *job, const char *folder, const char *origin, Error *error) {
    return folder_create(folder, error) || blame(origin, error);
}

static bool set_html(Job *job, UNUSED const char *path, UNUSED const char *origin, UNUSED Error *error) {
    return job->wants_page = true;
}

#define FILE_CHECKS (FOR_CHECK | FOR_LIBRARY)
#define ALL_CHECKS (FILE_CHECKS | FOR_SIMULATOR)

/* clang-format off */
const CheckOption check_options[] = {
    {{"panel", "NAME|FILE", "the panel: a file, a name or its start (see `vpanel panels`), or auto", READS_FILE},
     FOR_CHECK | FOR_MODE | FOR_GEN, NULL, NULL},
    {{"wiring", "FILE", "signals and straps from a JSON file; flags override it", READS_FILE | REPEATS},
     ALL_CHECKS | FOR_PROBE, "wiring", set_wiring},
    {{"signal", "ROLE=EXPR", "wire a pin: name, scope.name, bus[7:2], {a,b,c}, !name, 0, 1 or none", REPEATS},
     ALL_CHECKS | FOR_PROBE, "signals", set_signal},
    {{"strap", "PIN=LEVEL", "set a strap to low, high or open", REPEATS},
     ALL_CHECKS | FOR_GEN | FOR_MODE, "straps", set_strap},
    {{"timing-mode", "NAME", "hold the panel in one of its timing modes, such as DE or SYNC", 0},
     ALL_CHECKS | FOR_GEN | FOR_MODE, "timing_mode", set_timing_mode},
    {{"size", "WxH", "the size, for a chip that has none of its own", 0},
     ALL_CHECKS | FOR_GEN | FOR_MODE, "size", set_size},
    {{"expect", "IMAGE.png", "fail unless each whole frame shows this picture", READS_FILE},
     ALL_CHECKS, NULL, set_expect},
    {{"tolerance", "LEVELS", "let a colour differ from --expect by this much, of 255", 0},
     ALL_CHECKS, NULL, set_tolerance},
    {{"waive", "RULE", "accept a failure of this rule", REPEATS},
     ALL_CHECKS | FOR_MODE, "waive", set_waive},
    {{"require", "RULE", "be incomplete unless this rule is decided", REPEATS},
     ALL_CHECKS | FOR_MODE, "require", set_require},
    {{"strict", NULL, "make warnings fail", 0},
     ALL_CHECKS | FOR_MODE, "strict", set_strict},
    {{"format", "NAME", "raw-rgb or raw-lvds; vcd, fst, csv, sr and the others are told by their content", 0},
     FILE_CHECKS | FOR_PROBE, "trace_format", NULL},
    {{"clock", "FREQUENCY", "the pixel clock, for input with no time base, such as 65MHz", 0},
     ALL_CHECKS | FOR_PROBE, "clock", set_clock},
    {{"sample-rate", "FREQUENCY", "the sample rate of a capture that does not state it", 0},
     FILE_CHECKS | FOR_PROBE, "sample_rate", set_sample_rate},
    {{"offset", "TRACE=TIME", "move one of several traces in time, such as scope.csv=-1.5ms", REPEATS},
     FILE_CHECKS | FOR_PROBE, "offsets", set_offset},
    {{"verbose", NULL, "list every rule with its measured value and its basis", 'v'},
     ALL_CHECKS, NULL, NULL},
    {{"frames", "DIR", "write each whole frame as DIR/frame-000000.png", 0},
     ALL_CHECKS, NULL, set_frames},
    {{"json", "FILE", "write the report as JSON; - is standard output", WRITES_FILE},
     ALL_CHECKS | FOR_PROBE | FOR_MODE, NULL, NULL},
    {{"junit", "FILE", "write the report as JUnit XML, with a test case for each rule", WRITES_FILE},
     ALL_CHECKS, NULL, NULL},
    {{"html", "FILE", "write the report as one page, with pictures and waveforms", WRITES_FILE},
     ALL_CHECKS, NULL, set_html},
    {{"markers", "FILE.gtkw", "write a GTKWave save file that opens the trace at its first violation", WRITES_FILE},
     FILE_CHECKS, NULL, NULL},
    {{"save-wiring", "FILE", "keep the wiring and straps for --wiring", WRITES_FILE},
     ALL_CHECKS, NULL, NULL},
    {.option = {.name = NULL}},
};
/* clang-format on */

const CheckOption *check_option(const char *name, unsigned user) {
    const CheckOption *found = check_options;
    while (found->option.name && !((found->users & user) && strcmp(found->option.name, name) == 0))
        found++;
    return found->option.name ? found : NULL;
}
