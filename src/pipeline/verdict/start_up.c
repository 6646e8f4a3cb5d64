#include "pipeline/verdict/start_up.h"

/* So many legal lines in a row are running video, and no reset. */
#define SETTLING_LINES 8

static bool is_on_clock_or_line(Quantity quantity) {
    return quantity < V_PERIOD || quantity_is_of_lanes(quantity);
}

void start_up_take_event(StartUp *start_up, VideoEvent event) {
    switch (event) {
    case FIRST_LINE_BEGAN:
    case LINE_ENDED:
        start_up->legal_lines =
            event == LINE_ENDED && !start_up->line_is_broken ? start_up->legal_lines + 1 : 0;
        start_up->lines_settled |= start_up->legal_lines == SETTLING_LINES;
        start_up->line_is_broken = false;
        break;
    case FRAME_BEGAN:
        start_up->any_frame_began = true;
        break;
    case VIDEO_STOPPED:
        start_up->settled_before_stop = start_up->lines_settled;
        start_up->lines_settled = false;
        start_up->line_is_broken = true;
        break;
    case VIDEO_WENT_ON:
        start_up->lines_settled |= start_up->settled_before_stop;
        break;
    case START_UP_OVERRAN:
        start_up->overran = true;
        break;
    }
}

void start_up_take_violation(StartUp *start_up, Quantity quantity) {
    start_up->line_is_broken |= is_on_clock_or_line(quantity);
}

bool start_up_excuses(const StartUp *start_up, const Measurement *measurement) {
    return measurement->place.start_up &&
           !(start_up->lines_settled && is_on_clock_or_line(measurement->quantity));
}
