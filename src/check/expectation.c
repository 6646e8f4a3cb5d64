#include "check/expectation.h"

bool expectation_add_rule(Panel *panel, Error *error) {
    if (panel_rule_on(panel, PICTURE_EXPECTED))
        return true;
    if (panel->rule_count == RULE_LIMIT)
        return FAIL(error, "%s has %d rules, so there is no room for one on the picture", panel->name,
                    RULE_LIMIT);
    panel->rules[panel->rule_count++] = (Rule){quantity_info(PICTURE_EXPECTED)->id,
                                               "",
                                               "user",
                                               "",
                                               PICTURE_EXPECTED,
                                               UNIT_NONE,
                                               .min.value = -INFINITY,
                                               .typical = NAN};
    return true;
}

void expectation_check(Expectation *expectation, const Frame *frame, const MeasurementSink *sink) {
    frame_render(frame, &frame->setting, expectation->seen.rgb);
    const ImageDifference difference =
        image_compare(expectation->expected, &expectation->seen, expectation->tolerance);
    const unsigned row = frame->setting.mirror_y ? frame->panel->height - 1 - difference.y : difference.y;
    const int64_t time_ps = frame->row_clocks[row] > 0 ? frame->row_start_ps[row] : frame->start_ps;
    char detail[160];
    format_into(detail, sizeof detail, "%s pixel%s from the expected picture; (%u, %u) is #%06x, not #%06x",
                label_count(difference.count).text, difference.count == 1 ? " differs" : "s differ",
                difference.x, difference.y, difference.seen, difference.expected);
    sink_condition(sink, PICTURE_EXPECTED, difference.count > 0, (Place){frame->index, (int32_t)row, false},
                   time_ps, NULL, detail);
}
