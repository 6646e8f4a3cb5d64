#include "harness/vectors/suite_page.h"

#include "output/report/html_page.h"

#define FIGURE_SIZE_LIMIT ((size_t)200 << 10)

/* Cases past this size of page are shown without their pictures. */
#define PICTURES_SIZE_LIMIT ((size_t)8 << 20)

void phrase_counts(Text *text, const size_t *counts) {
    const size_t total = counts[OUTCOME_PASSED] + counts[OUTCOME_FAILED] + counts[OUTCOME_ERROR];
    text_printf(text, "%zu case%s: %zu passed, %zu failed, %zu error%s", total, total == 1 ? "" : "s",
                counts[OUTCOME_PASSED], counts[OUTCOME_FAILED], counts[OUTCOME_ERROR],
                counts[OUTCOME_ERROR] == 1 ? "" : "s");
}

static void add_mismatches(Text *text, const Outcome *outcome) {
    text_add(text, "<table class=stack>\n<thead><tr><th>Expectation<th>Expected<th>Seen</thead>\n");
    for (const Mismatch *mismatch = outcome->mismatches;
         mismatch < outcome->mismatches + outcome->mismatch_count; mismatch++) {
        text_add(text, "<tr>");
        html_add_element(text, "td", mismatch->key);
        html_add_element(text, "td data-label=Expected", text_string(&mismatch->expected));
        html_add_element(text, "td data-label=Seen", text_string(&mismatch->seen));
        text_add(text, "</tr>\n");
    }
    text_add(text, "</table>\n");
}

static void add_pictures(Text *text, const Outcome *outcome) {
    if (text->length > PICTURES_SIZE_LIMIT) {
        html_add_element(text, "p class=faint", "The pictures are left out, to keep the page small.");
        return;
    }
    char caption[48];
    format_into(caption, sizeof caption, "Seen, frame %lld", (long long)outcome->frame);
    text_add(text, "<div class=figures>\n");
    if (outcome->expected.rgb)
        html_add_figure(text, &outcome->expected, "Expected", FIGURE_SIZE_LIMIT);
    html_add_figure(text, &outcome->seen, caption, FIGURE_SIZE_LIMIT);
    if (outcome->difference.rgb)
        html_add_figure(text, &outcome->difference, "Difference: the pixels that differ are magenta",
                        FIGURE_SIZE_LIMIT);
    text_add(text, "</div>\n");
}

void suite_page_add(SuitePage *page, const Outcome *outcome) {
    Text *text = &page->cards;
    if (outcome->kind == OUTCOME_PASSED) {
        html_add_element(&page->passed, "li", outcome->vector->id);
        return;
    }
    text_add(text, "<section class=card>\n<h3>");
    html_add_status(text, STATUS_FAIL, outcome->kind == OUTCOME_ERROR ? "ERROR" : NULL);
    text_add(text, " ");
    text_add_markup(text, outcome->vector->id);
    text_add(text, "</h3>\n");
    if (outcome->kind == OUTCOME_ERROR)
        html_add_element(text, "p", text_string(&outcome->error));
    else
        add_mismatches(text, outcome);
    if (outcome->findings.length > 0)
        html_add_element(text, "pre", text_string(&outcome->findings));
    if (outcome->seen.rgb)
        add_pictures(text, outcome);
    text_add(text, "</section>\n");
}

void suite_page_write(const SuitePage *page, const size_t *counts, char *const *command, Text *text) {
    Text summary = {0};
    phrase_counts(&summary, counts);
    html_begin(text, "vpanel test");
    html_add_element(text, "h1", "Regression vectors");
    html_add_verdict(text, counts[OUTCOME_FAILED] + counts[OUTCOME_ERROR] > 0 ? VERDICT_FAIL : VERDICT_PASS,
                     text_string(&summary));
    if (page->cards.length > 0)
        text_printf(text, "<h2>Not passed</h2>\n%s", page->cards.data);
    if (page->passed.length > 0)
        text_printf(text,
                    "<h2>Passed</h2>\n<details>\n<summary>%zu case%s</summary>\n<ul>\n%s</ul>\n</details>\n",
                    counts[OUTCOME_PASSED], counts[OUTCOME_PASSED] == 1 ? "" : "s", page->passed.data);
    html_end(text, command);
    text->failed |= summary.failed || page->cards.failed || page->passed.failed;
    text_free(&summary);
}

void suite_page_free(SuitePage *page) {
    text_free(&page->cards);
    text_free(&page->passed);
}
