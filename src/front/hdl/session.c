#include "front/hdl/session.h"

#include "base/units.h"
#include "front/api/handle.h"
#include "front/hdl/cancel.h"
#include "output/report/terminal.h"

#include <vpanel/view.h>

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* More changes than the start of any simulation has at time 0. */
#define MANY_CHANGES 1000

#define LONGEST_WAIT_PS (2 * PS_PER_MS)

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

void session_note(const Session *session, const char *note) {
    print_lines(stdout, session->instance, note);
}

static void fail_in_panel(Session *session) {
    if (!session->has_error)
        print_lines(stderr, session->instance, vpanel_message(session->panel));
    session->has_error = true;
    session->wish = WISH_STOP;
}

#if !VPANEL_HAS_WINDOW
#define vpanel_open_window(panel)                                                                            \
    FAIL(&(panel)->error, "--window: this copy of vpanel was built without its window")
#define vpanel_window_is_open(panel) false
#define vpanel_wait_for_window(panel) true
#endif

static void take_violation(void *context, const vpanel_violation *violation) {
    Session *session = context;
    text_printf(&session->news, "%s\n", violation->text);
    if (session->options.stop_on_fail && violation->status == VPANEL_STATUS_FAIL)
        session->wish = WISH_STOP;
}

static void take_frame(void *context, const vpanel_frame *frame) {
    Session *session = context;
    if (frame->whole && ++session->whole_frames == session->options.finish_after_frames)
        session->wish = MAX(session->wish, WISH_HAS_ITS_FRAMES);
}

Wish session_tell(Session *session) {
    if (session->news.length > 0) {
        session_note(session, text_string(&session->news));
        text_free(&session->news);
    }
    const bool is_unwanted =
        cancel_has_come() || (session->options.window && !vpanel_window_is_open(session->panel));
    const Wish wish = is_unwanted ? WISH_STOP : session->wish;
    session->wish = WISH_NONE;
    session->has_wished |= wish != WISH_NONE;
    return wish;
}

void session_expect_toggles(Session *session) {
    session->feed.clock_toggles = true;
    if (!checker_wiring(session->panel->job.checker)->wires[ROLE_CLK].bits[0].inverted)
        return;
    error_set(
        &session->panel->error,
        "Verilator passes on only the rises of an LVDS symbol clock, so invert it in the design, not with --signal");
    fail_in_panel(session);
}

void session_change(Session *session, uint64_t ticks, unsigned word, uint32_t level, uint32_t unknown) {
    if (!feed_word(&session->feed, ticks, word, level, unknown))
        fail_in_panel(session);
}

static void take_block(void *context, const RelayEntry *entries, size_t count) {
    Session *session = context;
    if (!session->has_error && !session->has_reported && !feed_block(&session->feed, entries, count))
        fail_in_panel(session);
}

static bool start_feed(Session *session, int tick_exponent, Error *error) {
    session->feed.panel = session->panel;
    session->feed.keeps_only_order = session->panel->job.check.clock_hz > 0;
    feed_set_tick(&session->feed, tick_exponent);
    return tick_exponent < 0 || session->feed.keeps_only_order ||
           FAIL(error, "the design has no `timescale: add one, or an option such as --clock 25MHz");
}

/* A second thread lets the simulator run ahead: never by a frame, or while somebody is watching. */
static bool start_relay(Session *session, Error *error) {
    const SessionOptions *options = &session->options;
    const vpanel_info *info = vpanel_get_info(session->panel);
    const bool may_run_ahead =
        !options->window && !options->stop_on_fail && info->width * info->height > RELAY_LEAD_CHANGES * 3 / 4;
    const uint64_t wait_ticks = LONGEST_WAIT_PS * session->feed.ticks_per_ps / session->feed.ps_per_tick;
    return relay_start(&session->relay, (RelaySink){session, take_block}, may_run_ahead,
                       MAX(wait_ticks, RELAY_LEAD_CHANGES * (uint64_t)session->feed.keeps_only_order), error);
}

static bool set_up(Session *session, const SessionParameters *parameters, Error *error) {
    SessionOptions *options = &session->options;
    const char *from_environment = getenv("VPANEL_OPTIONS");
    if (!pinout_connect(&parameters->pinout, session->panel, &session->feed.used_words, error) ||
        !session_options_read(options, &session->panel->job, parameters->options, error))
        return false;
    if (from_environment && !session_options_read(options, &session->panel->job, from_environment, error)) {
        error_prefix(error, "VPANEL_OPTIONS: ");
        return false;
    }
    const vpanel_callbacks callbacks = {sizeof callbacks, session,
                                        .on_frame = options->finish_after_frames > 0 ? take_frame : NULL,
                                        .on_violation = take_violation};
    if (!start_feed(session, parameters->tick_exponent, error))
        return false;
    session->panel->table.hides_unknowns = parameters->is_verilator;
    if ((options->window && !vpanel_open_window(session->panel)) ||
        !vpanel_set_callbacks(session->panel, &callbacks) || !vpanel_flush(session->panel))
        return FAIL(error, "%s", vpanel_message(session->panel));
    return !parameters->is_verilator || start_relay(session, error);
}

void session_close(Session *session) {
    relay_stop(&session->relay);
    vpanel_close(session->panel);
    text_free(&session->news);
    free(session->instance);
    free(session);
}

Session *session_open(const SessionParameters *parameters) {
    Error error;
    Session *session = allocate(1, sizeof *session, &error);
    if (session) {
        session->instance = string_copy(parameters->instance, &error);
        session->ticks_at_exit = parameters->ticks_at_exit;
        if (session->instance)
            session->panel = vpanel_open(parameters->panel, error.message, sizeof error.message);
        if (session->panel && set_up(session, parameters, &error))
            return session;
        session_close(session);
    }
    print_lines(stderr, parameters->instance, error.message);
    return NULL;
}

static bool print_report(Session *session) {
    const char *report = vpanel_get_report(session->panel, "text");
    if (!report)
        return false;
    session_note(session, "the report");
    (void)fputs(report, stdout);
    if (session->feed.ticks == 0 && session->feed.moment_count > MANY_CHANGES &&
        !session->feed.keeps_only_order)
        session_note(
            session,
            "the simulation's time never left 0: advance it, or add an option such as --clock 25MHz");
    (void)fflush(stdout);
    return true;
}

int session_report(Session *session, uint64_t end_ticks) {
    vpanel *panel = session->panel;
    const SessionOptions *options = &session->options;
    if (session->has_reported)
        return session->status;
    relay_drain(&session->relay);
    session->has_reported = true;
    if (cancel_has_come())
        panel->job.why_incomplete = "the simulation was cancelled by SIGTERM or SIGHUP";
    const bool finished = !session->has_error && feed_finish(&session->feed, end_ticks);
    (void)session_tell(session);
    const bool reported = /* Also where a report could not be saved. */
        panel->job.finished && print_report(session) && finished &&
        (!options->window || options->close_at_end || cancel_has_come() || vpanel_wait_for_window(panel));
    const vpanel_result *result = reported ? vpanel_get_result(panel) : NULL;
    if (!result)
        fail_in_panel(session);
    session->status = result ? (int)result->verdict : EXIT_ERROR;
    return session->status;
}
