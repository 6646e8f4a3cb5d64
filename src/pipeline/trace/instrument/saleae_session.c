/* Saleae Logic 2 sessions (.sal): the digital channels. The analog ones are uncalibrated, and left out. */
#include "base/json_read.h"
#include "base/units.h"
#include "pipeline/trace/feeds.h"
#include "pipeline/trace/formats.h"
#include "pipeline/trace/input/archive.h"
#include "pipeline/trace/instrument/saleae.h"
#include "pipeline/trace/sampling.h"

#include <string.h>

#define SETTINGS_MEMBER "meta.json"

static const cJSON *member_of(const cJSON *object, const char *key) {
    return cJSON_GetObjectItemCaseSensitive(object, key);
}

static bool is_digital(const cJSON *channel) {
    const char *type = cJSON_GetStringValue(member_of(channel, "type"));
    return type && strcmp(type, "Digital") == 0;
}

/* -1 if there is none. Older files call it the index. */
static int channel_number(const cJSON *channel) {
    const cJSON *number = member_of(channel, "deviceChannel");
    number = number ? number : member_of(channel, "index");
    return number && cJSON_IsNumber(number) ? number->valueint : -1;
}

static const char *name_given_to(const cJSON *settings, int number) {
    const cJSON *row;
    cJSON_ArrayForEach(row, member_of(settings, "rowsSettings")) {
        const cJSON *channel = member_of(row, "channel");
        if (is_digital(channel) && channel_number(channel) == number)
            return cJSON_GetStringValue(member_of(row, "name"));
    }
    return NULL;
}

static double seconds_at(const cJSON *object, const char *key) {
    const double seconds = cJSON_GetNumberValue(member_of(object, key));
    return seconds > 0 && seconds * PS_PER_SECOND < (double)TIME_LIMIT_PS ? seconds : 0;
}

static bool add_channel(Trace *trace, const cJSON *settings, const cJSON *entry, Error *error) {
    const int number = channel_number(entry);
    const char *member = cJSON_GetStringValue(member_of(entry, "file"));
    if (!member || number < 0)
        return FAIL(error,
                    "%s: " SETTINGS_MEMBER
                    ": an entry of binData lacks its file or channel; " SALEAE_EXPORT_ADVICE,
                    trace->name);
    char usual_name[32];
    format_into(usual_name, sizeof usual_name, "Channel %d", number);
    const char *name = name_given_to(settings, number);
    const cJSON *shown = member_of(member_of(settings, "captureProgress"), "processedInterval");
    const SaleaeMarks marks = {seconds_at(settings, "digitalTriggerTime"), seconds_at(shown, "end")};
    return saleae_runs_add(trace, member + (strncmp(member, "./", 2) == 0 ? 2 : 0),
                           name && *name ? name : usual_name, marks, error);
}

static bool add_channels(Trace *trace, const cJSON *root, const TraceOptions *options, Error *error) {
    bool has_analog = false;
    const cJSON *entry;
    cJSON_ArrayForEach(entry, member_of(root, "binData")) {
        has_analog |= !is_digital(entry);
        if (is_digital(entry) && !add_channel(trace, member_of(root, "data"), entry, error))
            return false;
    }
    if (trace->table.signal_count == 0)
        return FAIL(error,
                    "%s: " SETTINGS_MEMBER
                    " lists no digital channel, and only those are read from a .sal; " SALEAE_EXPORT_ADVICE,
                    trace->name);
    if (has_analog)
        text_add(&trace->warnings,
                 "the analog channels of a .sal are not read; to have them, " SALEAE_EXPORT_ADVICE "\n");
    sample_rate_choose(trace, options, trace->table.channels[0].sample_rate_hz);
    return true;
}

static bool open_session(Trace *trace, const TraceOptions *options, Error *error) {
    Text text = {0};
    cJSON *root = NULL;
    if (archive_read_text(trace->archive, SETTINGS_MEMBER, &text, error)) {
        root = json_parse(SETTINGS_MEMBER, text_string(&text), text.length, error);
        if (!root)
            error_prefix(error, "%s: ", trace->name);
    }
    const bool opened =
        root && feeds_begin(trace, FEEDS_OF_ONE_CAPTURE, error) && add_channels(trace, root, options, error);
    cJSON_Delete(root);
    text_free(&text);
    return opened;
}

const TraceFormat saleae_session_format = {"sal", NULL, open_session, feeds_read, feeds_close};
