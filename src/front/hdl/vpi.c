/* The VPI module for Icarus Verilog: $vpanel_attach(PANEL, OPTIONS, LANES, LANE_BITS, EXTRA_ROLES,
 * EXTRA_BITS, pins) follows the net `pins` from then on. vpanel_link.v calls it. */
#include "front/hdl/simulation.h"

#include <vpi_user.h>

#include <stdlib.h>

enum { PANEL, OPTIONS, LANES, LANE_BITS, EXTRA, EXTRA_BITS, PINS, ARGUMENT_COUNT };

static uint64_t now_ticks(void) {
    s_vpi_time now = {.type = vpiSimTime};
    vpi_get_time(NULL, &now);
    return (uint64_t)now.high << 32 | now.low;
}

/* VPI has x as both bits set, and z as `bval` alone. */
static void take_value(Session *session, const s_vpi_vecval *words) {
    const uint64_t ticks = now_ticks();
    for (unsigned word = 0; word < PINOUT_WORDS; word++)
        session_change(session, ticks, word, (uint32_t)(words[word].aval ^ words[word].bval),
                       (uint32_t)words[word].bval);
    if (simulation_poll(session))
        vpi_control(vpiFinish, 0);
}

static PLI_INT32 take_change(s_cb_data *data) {
    take_value((Session *)data->user_data, data->value->value.vector);
    return 0;
}

static PLI_INT32 take_end(s_cb_data *data) {
    simulation_finish((Session *)data->user_data, now_ticks());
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

static Session *open_panel(vpiHandle call, vpiHandle arguments[ARGUMENT_COUNT]) {
    char *instance = keep(vpi_get_str(vpiFullName, vpi_handle(vpiScope, vpi_handle(vpiScope, call))));
    char *panel = keep(value_of(arguments[PANEL], vpiStringVal).value.str);
    char *options = keep(value_of(arguments[OPTIONS], vpiStringVal).value.str);
    char *extra = keep(value_of(arguments[EXTRA], vpiStringVal).value.str);
    const Pinout pinout = {value_of(arguments[LANES], vpiIntVal).value.integer,
                           value_of(arguments[LANE_BITS], vpiIntVal).value.integer, extra,
                           value_of(arguments[EXTRA_BITS], vpiIntVal).value.integer};
    Session *session = simulation_open(
        &(SessionParameters){instance, panel, options, pinout, vpi_get(vpiTimePrecision, NULL), false, NULL});
    free(instance);
    free(panel);
    free(options);
    free(extra);
    return session;
}

static PLI_INT32 attach(UNUSED PLI_BYTE8 *unused) {
    vpiHandle call = vpi_handle(vpiSysTfCall, NULL);
    vpiHandle arguments[ARGUMENT_COUNT];
    find_arguments(call, arguments);
    Session *session = open_panel(call, arguments);
    s_vpi_time no_time = {.type = vpiSuppressTime};
    s_vpi_value vector = {.format = vpiVectorVal};
    vpi_register_cb(&(s_cb_data){cbValueChange, take_change, arguments[PINS], &no_time, &vector,
                                 .user_data = (PLI_BYTE8 *)session});
    vpi_register_cb(&(s_cb_data){cbEndOfSimulation, take_end, .user_data = (PLI_BYTE8 *)session});
    take_value(session, value_of(arguments[PINS], vpiVectorVal).value.vector);
    return 0;
}

static void register_task(void) {
    vpi_register_systf(&(s_vpi_systf_data){.type = vpiSysTask, .tfname = "$vpanel_attach", .calltf = attach});
}

VPANEL_API void (*vlog_startup_routines[])(void) = {register_task, NULL};
