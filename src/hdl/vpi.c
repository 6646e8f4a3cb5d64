/* The VPI module for Icarus Verilog: $vpanel_attach(PANEL, OPTIONS, LANES, LANE_BITS, EXTRA_ROLES,
 * EXTRA_BITS, pins) follows the net `pins` from then on. vpanel_link.v calls it. */
#include "hdl/simulation.h"

#include <vpi_user.h>

#include <stdlib.h>

enum { PANEL, OPTIONS, LANES, LANE_BITS, EXTRA, EXTRA_BITS, PINS, ARGUMENT_COUNT };

#define PICOSECOND_EXPONENT (-12)

typedef struct {
    int number;
    uint64_t ps_per_tick; /* One of these two is 1. */
    uint64_t ticks_per_ps;
} Attachment;

static int64_t now_ps(const Attachment *attachment) {
    s_vpi_time now = {.type = vpiSimTime};
    vpi_get_time(NULL, &now);
    const uint64_t ticks = (uint64_t)now.high << 32 | now.low;
    if (attachment->ticks_per_ps > 1)
        return (int64_t)((ticks + attachment->ticks_per_ps / 2) / attachment->ticks_per_ps);
    uint64_t time_ps;
    const bool overflows = __builtin_mul_overflow(ticks, attachment->ps_per_tick, &time_ps);
    return overflows || time_ps > INT64_MAX ? INT64_MAX : (int64_t)time_ps;
}

/* VPI has x as both bits set, and z as `bval` alone. */
static void take_value(const Attachment *attachment, const s_vpi_vecval *words) {
    Pins pins;
    for (size_t word = 0; word < PINOUT_WORDS; word++) {
        pins.unknown[word] = (uint32_t)words[word].bval;
        pins.level[word] = (uint32_t)(words[word].aval ^ words[word].bval);
    }
    if (simulation_change(attachment->number, now_ps(attachment), &pins))
        vpi_control(vpiFinish, 0);
}

static PLI_INT32 take_change(s_cb_data *data) {
    take_value((const Attachment *)data->user_data, data->value->value.vector);
    return 0;
}

static PLI_INT32 take_end(s_cb_data *data) {
    const Attachment *attachment = (const Attachment *)data->user_data;
    simulation_finish(attachment->number, now_ps(attachment));
    return 0;
}

_Noreturn static void give_up(const char *message) {
    vpi_printf("vpanel: %s\n", message);
    exit(EXIT_ERROR);
}

/* A copy, because the simulator reuses its buffer. */
static char *keep(const char *string) {
    Error error;
    char *copy = string_copy(string ? string : "", &error);
    if (!copy)
        give_up(error.message);
    return copy;
}

static s_vpi_value value_of(vpiHandle object, int format) {
    s_vpi_value value = {.format = format};
    vpi_get_value(object, &value);
    return value;
}

static void find_arguments(vpiHandle call, vpiHandle arguments[ARGUMENT_COUNT]) {
    vpiHandle iterator = vpi_iterate(vpiArgument, call);
    size_t count = 0;
    for (vpiHandle argument; iterator && (argument = vpi_scan(iterator)); count++)
        arguments[MIN(count, PINS)] = argument;
    if (count != ARGUMENT_COUNT || vpi_get(vpiSize, arguments[PINS]) != PINOUT_WORDS * 32)
        give_up("$vpanel_attach is for vpanel_link.v; instantiate vpanel_rgb or vpanel_lvds");
}

static int open_panel(vpiHandle call, vpiHandle arguments[ARGUMENT_COUNT]) {
    char *instance = keep(vpi_get_str(vpiFullName, vpi_handle(vpiScope, vpi_handle(vpiScope, call))));
    char *panel = keep(value_of(arguments[PANEL], vpiStringVal).value.str);
    char *options = keep(value_of(arguments[OPTIONS], vpiStringVal).value.str);
    char *extra = keep(value_of(arguments[EXTRA], vpiStringVal).value.str);
    const Pinout pinout = {value_of(arguments[LANES], vpiIntVal).value.integer,
                           value_of(arguments[LANE_BITS], vpiIntVal).value.integer, extra,
                           value_of(arguments[EXTRA_BITS], vpiIntVal).value.integer};
    const int number = simulation_open(&(SessionParameters){instance, panel, options, pinout});
    free(instance);
    free(panel);
    free(options);
    free(extra);
    return number;
}

static void find_time_scale(Attachment *attachment) {
    Session *session = simulation_session(attachment->number);
    int exponent = vpi_get(vpiTimePrecision, NULL);
    attachment->ps_per_tick = attachment->ticks_per_ps = 1;
    if (session->options.has_clock)
        return;
    if (exponent >= 0)
        session_fail(session, "the design has no `timescale: add one, or an option such as --clock 25MHz");
    for (; exponent > PICOSECOND_EXPONENT; exponent--)
        attachment->ps_per_tick *= 10;
    for (; exponent < PICOSECOND_EXPONENT; exponent++)
        attachment->ticks_per_ps *= 10;
}

static PLI_INT32 attach(PLI_BYTE8 *unused) {
    (void)unused;
    vpiHandle call = vpi_handle(vpiSysTfCall, NULL);
    vpiHandle arguments[ARGUMENT_COUNT];
    find_arguments(call, arguments);
    Error error;
    Attachment *attachment = allocate(1, sizeof *attachment, &error); /* It lasts as long as the simulator. */
    if (!attachment)
        give_up(error.message);
    attachment->number = open_panel(call, arguments);
    find_time_scale(attachment);
    s_vpi_time no_time = {.type = vpiSuppressTime};
    s_vpi_value vector = {.format = vpiVectorVal};
    vpi_register_cb(&(s_cb_data){cbValueChange, take_change, arguments[PINS], &no_time, &vector,
                                 .user_data = (PLI_BYTE8 *)attachment});
    vpi_register_cb(&(s_cb_data){cbEndOfSimulation, take_end, .user_data = (PLI_BYTE8 *)attachment});
    take_value(attachment, value_of(arguments[PINS], vpiVectorVal).value.vector);
    return 0;
}

static void register_task(void) {
    vpi_register_systf(&(s_vpi_systf_data){.type = vpiSysTask, .tfname = "$vpanel_attach", .calltf = attach});
}

VPANEL_API void (*vlog_startup_routines[])(void) = {register_task, NULL};
