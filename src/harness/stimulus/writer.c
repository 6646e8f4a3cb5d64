#include "harness/stimulus/writer.h"

#include "harness/stimulus/generator.h"

#include <string.h>

/* Enough to decide the duty cycle, and the skew of a serial link. */
#define SAMPLES_PER_CYCLE 20
#define SAMPLES_PER_SERIAL_CYCLE (6 * SYMBOL_BITS)
#define SLOW_SAMPLE_RATE_HZ 1e6
#define SAMPLES_PER_PWM_LEVEL 4

const WriterFormat *writer_choose(const char *name, const char *path, Error *error) {
    static const WriterFormat *const formats[] = {&vcd_writer, &raw_writer, &sigrok_writer, &readmemh_writer};
    char extension[16];
    const char *dot = strrchr(path, '.');
    format_into(extension, sizeof extension, " %s ", dot && !strchr(dot, '/') ? dot + 1 : "vcd");
    for (char *letter = extension; *letter; letter++)
        *letter = ascii_lower(*letter);
    const bool is_raw_name =
        name && (ascii_compare(name, "raw-rgb") == 0 || ascii_compare(name, "raw-lvds") == 0);
    for (size_t i = 0; i < COUNT_OF(formats); i++) {
        if (name ? ascii_compare(formats[i]->name, is_raw_name ? "raw" : name) == 0
                 : strstr(formats[i]->extensions, extension) != NULL)
            return formats[i];
    }
    if (name)
        error_set(error, "unknown format '%s'; the formats are vcd, raw, sr and readmemh", name);
    else
        error_set(error, "%s: the name shows no format; give --format vcd, raw, sr or readmemh", path);
    return NULL;
}

static double rate_for(const Plan *plan) {
    const Schedule *schedule = &plan->schedule;
    const int samples = form_is_serial(plan->request.form, plan->request.panel) ? SAMPLES_PER_SERIAL_CYCLE
                                                                                : SAMPLES_PER_CYCLE;
    const int64_t pwm_level_ps = MIN(schedule->pwm_on_ps, schedule->pwm_period_ps - schedule->pwm_on_ps);
    const double least_hz =
        fmax(plan->request.form == FORM_NONE ? SLOW_SAMPLE_RATE_HZ : samples * plan->usual.mode.clock_hz,
             pwm_level_ps > 0 ? SAMPLES_PER_PWM_LEVEL * PS_PER_SECOND / (double)pwm_level_ps : 0);
    const double decade = pow(10, floor(log10(least_hz)));
    /* Each makes a sample a whole number of picoseconds. */
    static const double steps[] = {1, 2, 2.5, 4, 5, 10};
    size_t step = 0;
    while (step + 1 < COUNT_OF(steps) && decade * steps[step] < least_hz)
        step++;
    return decade * steps[step];
}

bool writer_plan(Plan *plan, const WriterFormat *format, const StimulusRequest *asked, double *sample_rate_hz,
                 Error *error) {
    StimulusRequest request = *asked;
    if (request.form != FORM_CHEAPEST && format->takes_words != (request.form == FORM_WORDS))
        return FAIL(error, "the format %s cannot hold a link of %s", format->name,
                    link_form_names[request.form]);
    if (*sample_rate_hz > 0 && !format->is_sampled)
        return FAIL(error, "the format %s has no sample rate", format->name);
    request.form = format->takes_words ? FORM_WORDS : request.form;
    request.needs_edges = true;
    if (format->is_sampled && *sample_rate_hz == 0) {
        request.resolution_ps = 1;
        if (!plan_create(plan, &request, error))
            return false;
        *sample_rate_hz = rate_for(plan);
    }
    *sample_rate_hz = ceil(*sample_rate_hz);
    request.resolution_ps = format->is_sampled ? PS_PER_SECOND / *sample_rate_hz : 0;
    return plan_create(plan, &request, error);
}

static bool write_batches(const WriterFormat *format, const WriterTarget *target, Trace *trace,
                          WriterWatcher watcher, Error *error) {
    TraceBatch batch;
    void *state = NULL;
    bool written = batch_init(&batch, error) && format->open(target, &state, error);
    while (written && !batch.last)
        written = trace_read(trace, &batch, error) && format->write(target, state, &batch, error) &&
                  (!watcher.after_batch || watcher.after_batch(watcher.context, &batch, error));
    if (state)
        format->close(state);
    batch_free(&batch);
    return written;
}

bool writer_run(const WriterFormat *format, const Plan *plan, double sample_rate_hz, const char *path,
                WriterWatcher watcher, Error *error) {
    Trace *trace = generator_open(plan, error);
    OutputFile *output = trace ? output_open(path, error) : NULL;
    const bool written =
        output && write_batches(format, &(WriterTarget){plan, &trace->table, sample_rate_hz, output}, trace,
                                watcher, error);
    trace_close(trace);
    if (written)
        return output_commit(output, error);
    output_discard(output);
    return false;
}
