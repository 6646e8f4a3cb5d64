/* The options of a panel in a simulator, which are written as on a command line. */
#pragma once

#include "base/text.h"

#include <vpanel/vpanel.h>

typedef enum { REPORT_JSON, REPORT_JUNIT, REPORT_HTML, REPORT_KIND_COUNT } ReportKind;

/* Each is an option, and a format of vpanel_save_report. Ends with NULL. */
extern const char *const report_kind_names[];

/* Start with {0}. */
typedef struct {
    bool window;
    bool close_at_end;
    bool stop_on_fail;
    bool verbose;
    bool has_clock;
    int64_t finish_after_frames;
    char *report_paths[REPORT_KIND_COUNT];
} SessionOptions;

/* Those that the library knows go straight to the panel. */
bool session_options_read(SessionOptions *options, vpanel *panel, const char *line, Error *error);
void session_options_free(SessionOptions *options);

/* Cuts the next word out of `*line`, in place. Quotes keep its spaces. `*word` is NULL at the end. */
bool take_word(char **line, char **word, Error *error);
