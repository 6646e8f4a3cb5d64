#include "output/view/pane.h"

#include "analysis/inspect/gauge.h"
#include "output/report/phrases.h"
#include "pipeline/verdict/figure.h"

#include <string.h>

#define MARGIN 12.0
#define GAUGE_WIDTH 84.0
#define INDENT (2 * PAINTER_LETTER_WIDTH)

/* Text that flows down the pane. */
typedef struct {
    Canvas *canvas;
    const ViewModel *model;
    Box box; /* Its y is where the next line goes. */
} Flow;

/* Frees the text. */
static void add_paragraph(Flow *flow, double indent, Text *text, Ink ink) {
    const Box box = {flow->box.x + indent, flow->box.y, flow->box.width - indent, 0};
    flow->box.y += canvas_paragraph(flow->canvas, box, text_string(text), ink_colour(ink));
    text_free(text);
}

static void add_lines(Flow *flow, const char *lines, Ink ink) {
    for (Text line = {0}; phrase_next_line(&line, &lines);)
        add_paragraph(flow, 0, &line, ink);
}

static double add_words(const Flow *flow, double x, const char *words, Face face, Ink ink) {
    return canvas_text(flow->canvas, x, flow->box.y + PAINTER_LINE_HEIGHT / 2, words, face, ink_colour(ink));
}

static void add_heading(Flow *flow, const char *heading) {
    flow->box.y += 10;
    const double end = add_words(flow, flow->box.x, heading, FACE_BOLD, INK_FAINT) + 8;
    canvas_fill(flow->canvas,
                (Box){end, flow->box.y + PAINTER_LINE_HEIGHT / 2, flow->box.x + flow->box.width - end, 1},
                ink_colour(INK_GRID));
    flow->box.y += PAINTER_LINE_HEIGHT + 3;
}

static void add_summary(Flow *flow) {
    const Result *result = &flow->model->result;
    Text text = {0};
    phrase_score(&text, &result->findings, result->verdict, result->why_incomplete);
    add_paragraph(flow, 0, &text, INK_TEXT);
    flow->box.y += 4;
    phrase_panel(&text, result->panel);
    add_paragraph(flow, 0, &text, INK_FAINT);
    phrase_trace(&text, result);
    add_paragraph(flow, 0, &text, INK_FAINT);
    add_lines(flow, text_string(&result->warnings), INK_WARN);
}

static void add_straps(Flow *flow) {
    const ViewModel *model = flow->model;
    const Straps *straps = &model->panel->straps;
    if (straps->count == 0 || model->result.cycles == 0) /* They are read with the video. */
        return;
    add_heading(flow, "Straps");
    Text text = {0};
    for (size_t i = 0; i < straps->count; i++)
        text_printf(&text, "[%zu] %s=%s%s  ", i + 1, straps->names[i], strap_level_name(model->straps.of[i]),
                    model->state.flipped >> i & 1 ? " (trial)" : "");
    add_paragraph(flow, 0, &text, model->state.flipped ? INK_WARN : INK_TEXT);
    text_printf(&text, "%s, %s scan", model->setting.mapping->name, scan_name(&model->setting));
    add_paragraph(flow, 0, &text, INK_FAINT);
}

static void add_hints(Flow *flow) {
    const Result *result = &flow->model->result;
    if (result->hint_count > 0)
        add_heading(flow, "Hints");
    for (size_t i = 0; i < result->hint_count; i++) {
        add_lines(flow, result->hints[i].text, INK_SIGNAL);
        flow->box.y += 4;
    }
}

static void add_violation(Flow *flow, const Violation *violation) {
    Text text = {0};
    const double x = add_words(flow, flow->box.x, status_label(violation->status), FACE_BOLD,
                               status_ink(violation->status));
    phrase_rule(&text, violation->rule);
    add_paragraph(flow, x + PAINTER_LETTER_WIDTH - flow->box.x, &text, INK_TEXT);
    phrase_violation(&text, violation);
    add_paragraph(flow, INDENT, &text, INK_TEXT);
    phrase_occurrence(&text, violation);
    add_paragraph(flow, INDENT, &text, INK_FAINT);
}

static bool is_chosen(const ViewModel *model, const Violation *entry) {
    const Violation *chosen = &model->violation;
    return model->has_violation && chosen->rule == entry->rule && chosen->subject == entry->subject &&
           chosen->too_low == entry->too_low &&
           (chosen->excuse == EXCUSED_START_UP) == (entry->excuse == EXCUSED_START_UP);
}

static void add_violations(Flow *flow, Pane *pane) {
    const Findings *findings = &flow->model->result.findings;
    if (findings->violation_count > 0)
        add_heading(flow, "Violations");
    pane->link_count = MIN(findings->violation_count, LINK_LIMIT);
    memset(pane->links, 0, sizeof pane->links);
    for (size_t i = 0; i < findings->violation_count; i++) {
        const Violation *violation = &findings->violations[i];
        if (violation_repeats_another(findings, violation) && !is_chosen(flow->model, violation))
            continue;
        const double top = flow->box.y;
        add_violation(flow, violation);
        const Box link = {flow->box.x - MARGIN, top - 2, flow->box.width + 2 * MARGIN, flow->box.y - top + 4};
        if (is_chosen(flow->model, violation)) { /* Its height is known only once it has been drawn. */
            canvas_fill(flow->canvas, link, COLOUR_RAISED);
            flow->box.y = top;
            add_violation(flow, violation);
        }
        if (i < LINK_LIMIT)
            pane->links[i] = link;
        flow->box.y += 5;
    }
}

static void add_rule(Flow *flow, const RuleFinding *finding) {
    const Rule *rule = finding->rule;
    const Ink ink = status_ink(finding->status);
    const double right = flow->box.x + flow->box.width;
    const char *word = status_label(finding->status);
    add_words(flow, flow->box.x, rule->id, FACE_PLAIN, INK_TEXT);
    add_words(flow, right - painter_text_width(word), word,
              finding->status == STATUS_PASS ? FACE_PLAIN : FACE_BOLD, ink);
    flow->box.y += PAINTER_LINE_HEIGHT;
    Text text = {0};
    if (gauge_exists(finding)) {
        const Painter painter = canvas_painter(flow->canvas);
        sketch_gauge(&painter, finding, (Box){right - GAUGE_WIDTH, flow->box.y + 3, GAUGE_WIDTH, 9});
        text_printf(&text, "%s, limit ", figure_of_finding(finding).text);
        phrase_limits(&text, rule);
    }
    flow->box.width -= GAUGE_WIDTH + 8;
    add_paragraph(flow, INDENT, &text, INK_FAINT);
    flow->box.width += GAUGE_WIDTH + 8;
    text_add(&text, finding->reason);
    add_paragraph(flow, INDENT, &text, INK_FAINT);
    flow->box.y += 2;
}

static void add_rules(Flow *flow) {
    const Findings *findings = &flow->model->result.findings;
    add_heading(flow, "Rules");
    for (size_t rank = 0; rank < STATUS_COUNT; rank++) {
        for (size_t i = 0; i < findings->rule_count; i++) {
            if (findings->rules[i].status == statuses_by_urgency[rank])
                add_rule(flow, &findings->rules[i]);
        }
    }
}

static double draw_content(Pane *pane, Canvas *canvas, Box box, const ViewModel *model) {
    canvas_fill(canvas, box, COLOUR_PANE);
    pane->link_count = 0;
    if (!model->result.panel)
        return 0;
    Flow flow = {canvas, model, {box.x + MARGIN, box.y + MARGIN - pane->scroll, box.width - 2 * MARGIN, 0}};
    add_summary(&flow);
    add_straps(&flow);
    add_hints(&flow);
    add_violations(&flow, pane);
    add_rules(&flow);
    return flow.box.y + pane->scroll + MARGIN - box.y;
}

void pane_draw(Pane *pane, Canvas *canvas, Box box, const ViewModel *model) {
    canvas_clip(canvas, box);
    const double height = draw_content(pane, canvas, box, model);
    const double scroll = fmax(fmin(pane->scroll, height - box.height), 0);
    if (scroll != pane->scroll) {
        pane->scroll = scroll;
        draw_content(pane, canvas, box, model);
    }
    if (height > box.height)
        canvas_fill(canvas,
                    (Box){box.x + box.width - 5, box.y + scroll / height * box.height, 3,
                          box.height * box.height / height},
                    ink_colour(INK_GRID));
}

const Violation *pane_violation_at(const Pane *pane, const ViewModel *model, double x, double y) {
    for (size_t i = 0; i < pane->link_count; i++) {
        if (box_contains(pane->links[i], x, y))
            return &model->result.findings.violations[i];
    }
    return NULL;
}
