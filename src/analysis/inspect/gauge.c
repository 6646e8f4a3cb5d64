#include "analysis/inspect/gauge.h"

/* The limits have the same places on every bar, so that a column of bars can be read at a glance. */
#define LOW_SHARE 0.22
#define HIGH_SHARE 0.78

/* However little a value is outside its limit, it is drawn this far out. */
#define LEAST_EXCESS_SHARE 0.05

bool gauge_exists(const RuleFinding *finding) {
    return finding->is_measured && (isfinite(finding->rule->min.value) || isfinite(finding->max));
}

/* Squeezes all of 0 to infinity into 0 to 1. */
static double squeezed(double excess) {
    return excess / (1 + excess);
}

static double share_of(double value, double min, double max, bool broken) {
    const double limit = isfinite(min) ? min : max;
    const double range = isfinite(max - min) && max > min ? max - min
                         : limit != 0                     ? fabs(limit)
                                                          : fabs(value);
    const double least = broken ? LEAST_EXCESS_SHARE : 0;
    if (value < min)
        return LOW_SHARE - least - (LOW_SHARE - least) * squeezed((min - value) / range);
    if (value > max)
        return HIGH_SHARE + least + (1 - HIGH_SHARE - least) * squeezed((value - max) / range);
    if (min == max)
        return 0.5;
    if (isfinite(max - min))
        return LOW_SHARE + (HIGH_SHARE - LOW_SHARE) * (value - min) / range;
    if (!isfinite(min) && max > 0) /* The bar starts at zero. */
        return HIGH_SHARE * fmax(value, 0) / max;
    const double inside = range > 0 ? HIGH_SHARE * squeezed(fabs(value - limit) / range) : 0;
    return isfinite(min) ? LOW_SHARE + inside : HIGH_SHARE - inside;
}

void sketch_gauge(const Painter *painter, const RuleFinding *finding, Box box) {
    const double min = finding->rule->min.value;
    const double max = isnan(finding->max) ? INFINITY : finding->max;
    const double ends[] = {isfinite(min) ? LOW_SHARE : 0, isfinite(max) ? HIGH_SHARE : 1};
    const double middle = box.y + box.height / 2;
    painter->fill(painter->context,
                  (Box){box.x + ends[0] * box.width, box.y, (ends[1] - ends[0]) * box.width, box.height},
                  INK_PASS_SHADE);
    painter->fill(painter->context, (Box){box.x, middle - 0.5, box.width, 1}, INK_GRID);
    for (size_t i = 0; i < COUNT_OF(ends); i++) {
        const double x = box.x + ends[i] * box.width;
        if (isfinite(i == 0 ? min : max))
            painter->line(painter->context, x, box.y, x, box.y + box.height, INK_FAINT);
    }
    const bool broken = finding->status != STATUS_PASS;
    const double from = share_of(finding->measured_min, min, max, broken) * box.width - 2;
    const double to = share_of(finding->measured_max, min, max, broken) * box.width + 2;
    painter->fill(painter->context,
                  (Box){box.x + from, middle - box.height / 3, to - from, box.height * 2 / 3},
                  status_ink(finding->status));
}
