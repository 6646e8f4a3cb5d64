/* A table's time base and resolution. */
#include "base/units.h"
#include "pipeline/trace/csv/survey.h"

#include <math.h>

#define TELLING_ROWS 8         /* So many times of one magnitude show how many digits the writer keeps. */
#define STATED_RATE_ERROR 1e-5 /* WaveForms rounds the rate that it states to six digits. */
#define BURST_ROWS 100         /* Evenly spaced, on average, between two holes. */
#define EVEN_SPACING 3         /* Rows that are samples are at most this many times the mean apart. */

/* With a fixed number of significant digits, the largest times are rounded most. */
static double rounding_ps(const CsvLayout *layout, const CsvSurvey *survey) {
    int last_place = INT16_MAX;
    for (size_t i = CSV_PLACES; i-- > 0;) {
        if (survey->places[i].count > 0)
            last_place = MIN(last_place, survey->places[i].last_place);
        if (survey->places[i].count >= TELLING_ROWS)
            break;
    }
    const double step_ps = pow(10, MIN(last_place, 0)) * layout->tick_ps;
    return fmax(round(fmin(step_ps, layout->rounding_limit_ps)), 1);
}

static CsvTiming count_rows(Trace *trace, double rate_hz, int64_t origin_ps, TimeBase otherwise) {
    CsvTiming timing = {.counted = true, .clock = sample_clock(rate_hz)};
    timing.clock.origin_ps = origin_ps;
    sampling_declare_rate(&trace->table, rate_hz, otherwise);
    return timing;
}

static CsvTiming use_grid(Trace *trace, Grid grid) {
    sampling_declare(&trace->table, grid.resolution_ps, grid.rate_hz);
    return (CsvTiming){.grid = grid};
}

static double mean_step_ps(const CsvSurvey *survey) {
    return (double)survey->span / (double)MAX(survey->steps, 1);
}

/* The stated rate, or a more exact one, if the rows are its samples with none missing; else 0. */
static double confirmed_rate_hz(double stated_hz, const CsvSurvey *survey) {
    const double steps = (double)(survey->rows - 1);
    const double period_ps = PS_PER_SECOND / stated_hz;
    const double rounding = survey->evidence.rounding_ps;
    if ((double)survey->longest_step > 1.5 * period_ps + rounding)
        return 0;
    const bool spans =
        fabs((double)(survey->last_time - survey->first_time) - steps * period_ps) <= rounding + 1;
    const bool close = fabs(mean_step_ps(survey) / period_ps - 1) < STATED_RATE_ERROR;
    if (close && (!spans || survey->shortest_step == survey->longest_step))
        return PS_PER_SECOND / mean_step_ps(survey);
    return spans ? stated_hz : 0;
}

/* Whether a row was written for each look at the signals, rather than for each change. */
static bool rows_are_samples(const CsvLayout *layout, const CsvSurvey *survey) {
    bool only_volts = true;
    for (size_t i = 0; i < layout->column_count; i++)
        only_volts &= layout->columns[i].kind != COLUMN_BITS;
    const bool even = (double)survey->longest_step <= EVEN_SPACING * mean_step_ps(survey) ||
                      (only_volts && survey->shortest_step == 0);
    /* A table of changes has no reason to repeat a row, so where one does, a long step is a hole in the
     * recording. */
    const bool bursts = only_volts && survey->rows >= BURST_ROWS * (survey->leaps + 1) &&
                        4 * survey->repeated_rows > survey->rows;
    return survey->longest_step > 0 &&
           (layout->row_per_sample || bursts || (even && (only_volts || survey->idle_rows > 2)));
}

/* Nothing is known between such rows, however finely their times are written and whatever rate is given. */
static Grid grid_of_rows(Trace *trace, const TraceOptions *options, const CsvSurvey *survey) {
    const double mean_ps = mean_step_ps(survey);
    const double rate_hz = PS_PER_SECOND / fmax(mean_ps, 1);
    const bool agrees = fabs(options->sample_rate_hz / rate_hz - 1) < 0.01;
    if (options->sample_rate_hz > 0 && !agrees)
        sample_rate_choose(trace, options, rate_hz);
    if (survey->shortest_step == survey->longest_step)
        return (Grid){.resolution_ps = mean_ps, .rate_hz = rate_hz};
    if (survey->shortest_step > 0 && survey->evidence.count == MIN(survey->rows, GRID_TIMES)) {
        const Grid grid = grid_choose(trace, agrees ? options : &(TraceOptions){0}, 0, &survey->evidence);
        if (grid.resolution_ps > 0.99 * mean_ps &&
            grid.resolution_ps + survey->evidence.rounding_ps + 1 >= (double)survey->longest_step)
            return grid;
    }
    return (Grid){.resolution_ps = (double)survey->longest_step + survey->evidence.rounding_ps,
                  .rate_hz = rate_hz};
}

static CsvTiming time_by_stamps(Trace *trace, const TraceOptions *options, CsvLayout *layout,
                                CsvSurvey *survey) {
    survey->evidence.rounding_ps = rounding_ps(layout, survey);
    survey->evidence.repeats = survey->rows > 1 && survey->shortest_step == 0;
    if (layout->tick_ps == PS_PER_SECOND && !survey->has_fractions &&
        (double)survey->span > 3600 * PS_PER_SECOND)
        text_add(&trace->warnings,
                 "the times are whole seconds that run for hours; if that unit is wrong, name "
                 "the right one in the heading, as in 'Time [ns]'\n");
    const double stated_hz = layout->stated_rate_hz;
    const double rate_hz = layout->row_per_sample && stated_hz > 0 ? confirmed_rate_hz(stated_hz, survey) : 0;
    if (rate_hz > 0) {
        csv_set_time_column(layout, CSV_NO_COLUMN, CSV_TIME_NONE);
        return count_rows(trace, sample_rate_choose(trace, options, rate_hz), survey->first_time, TIME_ROWS);
    }
    if (rows_are_samples(layout, survey) && (stated_hz == 0 || layout->row_per_sample))
        return use_grid(trace, grid_of_rows(trace, options, survey));
    return use_grid(trace, grid_choose(trace, options, stated_hz, &survey->evidence));
}

CsvTiming csv_choose_timing(Trace *trace, const TraceOptions *options, CsvLayout *layout, CsvSurvey *survey) {
    if (layout->time_kind == CSV_TIME_STAMPS)
        return time_by_stamps(trace, options, layout, survey);
    /* An instrument's samples are not cycles: the clock is among its signals. */
    const bool are_cycles = layout->time_kind != CSV_TIME_SAMPLES ||
                            (layout->time_column != CSV_NO_COLUMN && survey->longest_step <= 1);
    trace->table.lacks_time_column = layout->time_kind == CSV_TIME_NONE && !layout->start_is_typical;
    return count_rows(trace, sample_rate_choose(trace, options, layout->stated_rate_hz), layout->origin_ps,
                      are_cycles ? TIME_ROWS : TIME_UNSCALED);
}
