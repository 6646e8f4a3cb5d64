/* The options of a panel in a simulator, which are written as on a command line. */
#pragma once

#include "engine/job.h"

/* Those that only a simulator has. Start with {0}. */
typedef struct {
    bool window;
    bool close_at_end;
    bool stop_on_fail;
    int64_t finish_after_frames;
} SessionOptions;

/* The others go to the job. */
bool session_options_read(SessionOptions *options, Job *job, const char *line, Error *error);

/* Cuts the next word out of `*line`, in place. Quotes keep its spaces. `*word` is NULL at the end. */
bool take_word(char **line, char **word, Error *error);
