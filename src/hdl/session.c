#include "hdl/session.h"

#include "base/file.h"
#include "report/terminal.h"

#include <vpanel/view.h>

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* More changes than the start of any simulation has at time 0. */
#define MANY_CHANGES 1000

static void print_lines(FILE *stream, const char *instance, const char *lines) {
    Text lead = {0};
    Text text = {0};
    text_add(&lead, "vpanel ");
    text_add_printable(&lead, instance);
    text_add(&lead, ": ");
    terminal_add_lines(&text, text_string(&lead), lines);
    (void)fputs(text_string(&text), stream);
    (void)fflush(stream);
    text_free(&text);
    text_free(&lead);
}

void session_fail(Session *session, const char *message) {
    if (!session->has_error)
        print_lines(stderr, session->instance, message);
    session->has_news = session->must_stop = session->has_error = true;
}

#if VPANEL_HAS_WINDOW
static bool open_window(Session *session, Error *error) {
    return vpanel_open_window(session->panel) || FAIL(error, "%s", vpanel_message(session->panel));
}

static bool window_is_open(const Session *session) {
    return vpanel_window_is_open(session->panel);
}

static bool wait_for_window(Session *session) {
    return vpanel_wait_for_window(session->panel);
}
#else
static bool open_window(Session *session, Error *error) {
    (void)session;
    return FAIL(error, "--window: this copy of vpanel was built without its window");
}

static bool window_is_open(const Session *session) {
    (void)session;
    return false;
}

static bool wait_for_window(Session *session) {
    (void)session;
    return true;
}
#endif

static void take_violation(void *context, const vpanel_violation *violation) {
    Session *session = context;
    print_lines(stdout, session->instance, violation->text);
    if (session->options.stop_on_fail && violation->status == VPANEL_STATUS_FAIL)
        session->has_news = session->must_stop = true;
}

static void take_frame(void *context, const vpanel_frame *frame) {
    Session *session = context;
    if (frame->whole && ++session->whole_frames == session->options.finish_after_frames)
        session->has_news = session->has_its_frames = true;
}

static bool set_up(Session *session, const SessionParameters *parameters, Error *error) {
    SessionOptions *options = &session->options;
    const char *from_environment = getenv("VPANEL_OPTIONS");
    if (!pinout_connect(&parameters->pinout, session->panel, &session->used_words, error) ||
        !session_options_read(options, session->panel, parameters->options, error))
        return false;
    if (from_environment && !session_options_read(options, session->panel, from_environment, error)) {
        error_prefix(error, "VPANEL_OPTIONS: ");
        return false;
    }
    for (size_t i = 0; i < REPORT_KIND_COUNT; i++) {
        if (options->report_paths[i] && !file_can_be_written(options->report_paths[i], error))
            return false;
    }
    const vpanel_callbacks callbacks = {sizeof callbacks, session,
                                        .on_frame = options->finish_after_frames > 0 ? take_frame : NULL,
                                        .on_violation = take_violation};
    if (options->window && !open_window(session, error))
        return false;
    return (vpanel_set_callbacks(session->panel, &callbacks) && vpanel_flush(session->panel)) ||
           FAIL(error, "%s", vpanel_message(session->panel));
}

static void free_session(Session *session) {
    vpanel_close(session->panel);
    session_options_free(&session->options);
    free(session->instance);
    free(session);
}

Session *session_open(const SessionParameters *parameters) {
    Error error;
    Session *session = allocate(1, sizeof *session, &error);
    if (session) {
        session->instance = string_copy(parameters->instance, &error);
        if (session->instance)
            session->panel = vpanel_open(parameters->panel, error.message, sizeof error.message);
        if (session->panel && set_up(session, parameters, &error))
            return session;
        free_session(session);
    }
    print_lines(stderr, parameters->instance, error.message);
    return NULL;
}

void session_change(Session *session, int64_t time_ps, const Pins *pins) {
    /* With --clock only the order counts. A testbench that leaves the time at 0 gives it by its calls. */
    const bool is_later = time_ps != session->time_ps || time_ps == 0;
    session->time_ps = time_ps;
    session->order += is_later;
    const int64_t time = session->options.has_clock ? session->order : time_ps;
    for (unsigned word = 0, rest = session->used_words; rest; word++, rest >>= 1) {
        if (!(rest & 1) || (session->order > 1 && pins->level[word] == session->pins.level[word] &&
                            pins->unknown[word] == session->pins.unknown[word]))
            continue;
        session->pins.level[word] = pins->level[word];
        session->pins.unknown[word] = pins->unknown[word];
        if (!vpanel_push_bits(session->panel, time, word, pins->level[word], pins->unknown[word]))
            session_fail(session, vpanel_message(session->panel));
    }
    if (session->options.window && !session->must_stop && !window_is_open(session))
        session->has_news = session->must_stop = true;
}

static bool write_reports(Session *session) {
    const char *report = vpanel_get_report(session->panel, session->options.verbose ? "verbose" : "text");
    if (!report)
        return false;
    print_lines(stdout, session->instance, "the report");
    (void)fputs(report, stdout);
    if (session->time_ps == 0 && session->order > MANY_CHANGES && !session->options.has_clock)
        print_lines(stdout, session->instance,
                    "the simulation's time never left 0: advance it, or add an option such as --clock 25MHz");
    (void)fflush(stdout);
    for (size_t i = 0; i < REPORT_KIND_COUNT; i++) {
        const char *path = session->options.report_paths[i];
        if (path && !vpanel_save_report(session->panel, report_kind_names[i], path))
            return false;
    }
    return true;
}

int session_finish(Session *session, int64_t end_ps) {
    vpanel *panel = session->panel;
    const SessionOptions *options = &session->options;
    const bool reported = !session->has_error &&
                          (options->has_clock || vpanel_advance(panel, MAX(end_ps, session->time_ps))) &&
                          vpanel_finish(panel) && write_reports(session) &&
                          (!options->window || options->close_at_end || wait_for_window(session));
    const vpanel_result *result = reported ? vpanel_get_result(panel) : NULL;
    if (!result)
        session_fail(session, vpanel_message(panel));
    const int status = result ? (int)result->verdict : EXIT_ERROR;
    free_session(session);
    return status;
}
