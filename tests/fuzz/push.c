/* The public API. An input is a byte for the panel and then calls: a byte for the function, and its
 * arguments. */
#include "fuzz/targets.h"

#include <vpanel/vpanel.h>

#include <string.h>

#define PUSHED_WORD_LIMIT (255 * WORD_LIMIT)
#define PICK(list, input) (list)[take_number(input, 1) % COUNT_OF(list)]

typedef enum {
    CALL_BITS,
    CALL_VOLTS,
    CALL_CYCLE,
    CALL_CYCLES,
    CALL_CONNECT,
    CALL_CONNECT_VOLTS,
    CALL_CLOCK,
    CALL_STRAP,
    CALL_OPTION,
    CALL_JUMP,
    CALL_UNKNOWN_BITS,
    CALL_FLUSH,
    CALL_RESULT,
    CALL_FINISH,
    CALL_COUNT
} Call;

typedef struct {
    vpanel *panel;
    uint64_t time_ps; /* Unsigned, so that it may wrap. */
    int result_count;
} Session;

static const char *const roles[] = {"clk",   "hsync", "vsync",   "de",    "rgb",    "lane0", "lane1", "lane2",
                                    "lane3", "vdd",   "disp",    "blen",  "blbrt",  "led",   "vin",   "video",
                                    "mode",  "sc",    "rl",      "ud",    "r",      "g",     "b",     "r0",
                                    "g7",    "clk_n", "lane0_n", "lane4", "tx_vdd", "",      NULL};
static const char *const straps[] = {"MODE", "SC", "RL", "UD", "SELLVDS", "BITSEL", "", NULL};
static const char *const options[] = {"waive", "require", "tolerance", "strap", "clock", "strict", "", NULL};
static const char *const values[] = {
    "low", "high", "open", "h.period", "h.active,v.active", "3", "SC=high", "10MHz", "1e-9", ",", "", NULL};

static double take_double(Input *input) {
    const uint64_t bits = take_number(input, sizeof bits);
    double number;
    memcpy(&number, &bits, sizeof number);
    return number;
}

static void take_frame(void *context, const vpanel_frame *frame) {
    PROMISE(frame->width > 16 || vpanel_frame_pixels(frame));
    PROMISE(!vpanel_flush(((Session *)context)->panel));
}

static void take_violation(void *context, const vpanel_violation *violation) {
    (void)context;
    PROMISE(strlen(violation->rule) > 0 && strlen(violation->text) > 0);
}

static bool push_cycles(vpanel *panel, Input *input) {
    uint32_t words[PUSHED_WORD_LIMIT];
    const size_t count = take_number(input, 1);
    for (size_t i = 0; i < count * vpanel_get_info(panel)->words_per_cycle; i++)
        words[i] = (uint32_t)take_number(input, 4);
    return vpanel_push_cycles(panel, words, count);
}

static bool push_change(Session *session, Call call, Input *input) {
    const int64_t time_ps = (int64_t)(session->time_ps += take_number(input, 2));
    const unsigned port = (unsigned)take_number(input, 1);
    if (call == CALL_VOLTS)
        return vpanel_push_volts(session->panel, time_ps, port, take_double(input));
    const uint32_t value = (uint32_t)take_number(input, 4);
    return vpanel_push_bits(session->panel, time_ps, port, value,
                            call == CALL_BITS ? 0 : (uint32_t)take_number(input, 4));
}

static bool connect_pin(vpanel *panel, Call call, Input *input) {
    const char *role = PICK(roles, input);
    const unsigned port = (unsigned)take_number(input, 1);
    if (call == CALL_CONNECT_VOLTS)
        return vpanel_connect_volts(panel, role, port);
    const unsigned first_bit = (unsigned)take_number(input, 1);
    return vpanel_connect(panel, role, port, first_bit, (unsigned)take_number(input, 1));
}

static bool make_call(Session *session, Input *input) {
    vpanel *panel = session->panel;
    const Call call = (Call)(take_number(input, 1) % CALL_COUNT);
    switch (call) {
    case CALL_CYCLE:
        return vpanel_push_cycle(panel, (uint32_t)take_number(input, 4));
    case CALL_CYCLES:
        return push_cycles(panel, input);
    case CALL_CONNECT:
    case CALL_CONNECT_VOLTS:
        return connect_pin(panel, call, input);
    case CALL_CLOCK:
        return vpanel_set_clock(panel, take_double(input));
    case CALL_STRAP:
    case CALL_OPTION: {
        const char *name = call == CALL_STRAP ? PICK(straps, input) : PICK(options, input);
        return (call == CALL_STRAP ? vpanel_set_strap : vpanel_set_option)(panel, name, PICK(values, input));
    }
    case CALL_JUMP:
        return vpanel_advance(panel, (int64_t)(session->time_ps += take_number(input, 8)));
    case CALL_FLUSH:
        return vpanel_flush(panel);
    case CALL_RESULT:
        return session->result_count++ > 2 || vpanel_get_result(panel);
    case CALL_FINISH:
        return vpanel_finish(panel);
    default:
        return push_change(session, call, input);
    }
}

void fuzz_push(Input input) {
    Session session = {vpanel_open(chosen_panel_name((unsigned)take_number(&input, 1)), NULL, 0), 0, 0};
    const vpanel_callbacks callbacks = {sizeof callbacks, &session, take_frame, take_violation, NULL};
    PROMISE(vpanel_set_callbacks(session.panel, &callbacks));
    while (input.size > 0)
        PROMISE(make_call(&session, &input) || *vpanel_message(session.panel));
    vpanel_finish(session.panel);
    if (vpanel_get_result(session.panel))
        PROMISE(vpanel_get_report(session.panel, "json") && vpanel_get_report(session.panel, "verbose"));
    vpanel_close(session.panel);
}
