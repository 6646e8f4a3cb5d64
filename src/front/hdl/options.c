#include "front/hdl/options.h"

#include "base/units.h"

#include <stdlib.h>
#include <string.h>

#define SPACES " \t\r\n"
#define FRAME_COUNT_LIMIT 1e12

static const Option own_options[] = {
    {"window", NULL, "show the picture while the simulation runs", 0},
    {"close-at-end", NULL, "close the window when the simulation ends", 0},
    {"stop-on-fail", NULL, "finish the simulation at the first failure", 0},
    {"finish-after", "FRAMES", "finish it after this many whole frames", 0},
    {NULL},
};

bool take_word(char **line, char **word, Error *error) {
    char *from = *line + strspn(*line, SPACES);
    char *to = from;
    char quote = 0;
    *word = *from ? from : NULL;
    for (; *from && (quote || !strchr(SPACES, *from)); from++) {
        if (*from == quote)
            quote = 0;
        else if (!quote && (*from == '\'' || *from == '"'))
            quote = *from;
        else
            *to++ = *from;
    }
    *line = from + (*from != '\0');
    *to = '\0';
    return !quote || FAIL(error, "a quote is not closed");
}

static bool set_frame_count(SessionOptions *options, const char *digits, Error *error) {
    double count;
    if (digits[strspn(digits, "0123456789")] != '\0' || !parse_number(digits, &count) || count < 1 ||
        count > FRAME_COUNT_LIMIT)
        return FAIL(error, "--finish-after %s: expected a number of frames, from 1", digits);
    options->finish_after_frames = (int64_t)count;
    return true;
}

static bool take_own(SessionOptions *options, const Arguments *arguments, Error *error) {
    const char *count = arguments_value(arguments, "finish-after");
    options->window |= arguments_value(arguments, "window") != NULL;
    options->close_at_end |= arguments_value(arguments, "close-at-end") != NULL;
    options->stop_on_fail |= arguments_value(arguments, "stop-on-fail") != NULL;
    return !count || set_frame_count(options, count, error);
}

bool session_options_read(SessionOptions *options, Job *job, const char *line, Error *error) {
    char *copy = string_copy(line, error);
    char **words = copy ? allocate(strlen(line) + 1, sizeof *words, error) : NULL;
    bool read = words != NULL;
    for (char *rest = copy, **word = words; read && (read = take_word(&rest, word, error)) && *word;)
        word++;
    Arguments arguments = {0};
    read = read && arguments_parse(&arguments, &(Syntax){FOR_SIMULATOR, {own_options}}, NULL, words, error) &&
           take_own(options, &arguments, error) && job_set_all(job, &arguments, error);
    arguments_free(&arguments);
    free(words);
    free(copy);
    return read;
}
