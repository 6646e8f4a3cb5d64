/* Vector files, and through them the generator's settings. The names in a vector lead only to a scratch
 * folder. */
#include "fuzz/targets.h"

#include "base/file.h"
#include "harness/vectors/rewrite.h"
#include "harness/vectors/runner.h"
#include "harness/vectors/setup.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define CASE_COUNT_LIMIT 3
#define RUN_BATCH_LIMIT 4
#define RUN_WIDTH_LIMIT 16

static const char *const file_names[] = {"vector.json", "trace.csv", "0.json", "1.json", "2.json", "3.json"};
static char folder[] = "/tmp/vpanel-fuzz-XXXXXX";
static Label paths[COUNT_OF(file_names)];

static void remove_folder(void) {
    for (size_t i = 0; i < COUNT_OF(paths); i++)
        unlink(paths[i].text);
    rmdir(folder);
}

/* The numbered files are the small panels. */
static void prepare_folder(void) {
    PROMISE(mkdtemp(folder) && atexit(remove_folder) == 0);
    for (unsigned i = 0; i < COUNT_OF(paths); i++) {
        format_into(paths[i].text, sizeof paths[i].text, "%s/%s", folder, file_names[i]);
        PROMISE(i < 2 || symlink(chosen_panel_name(i - 2), paths[i].text) == 0);
    }
}

/* A vector may rightly ask for hours of video. */
static bool is_short(const SuiteCase *vector) {
    Error error;
    Setup setup;
    TraceBatch batch;
    PROMISE(batch_init(&batch, &error));
    bool read = setup_read(&setup, vector, NULL, &error);
    const bool is_large = read && setup.job.panel->width > RUN_WIDTH_LIMIT;
    for (int i = 0; read && !batch.last && i < (is_large ? 1 : RUN_BATCH_LIMIT); i++)
        read = trace_read(setup.job.trace, &batch, &error);
    const bool has_many_rows =
        read && setup.job.trace->table.time_base == TIME_ROWS && batch.end_time > ROW_LIMIT;
    const bool ended = !read || (batch.last && !is_large && !has_many_rows);
    setup_free(&setup);
    batch_free(&batch);
    return ended;
}

static void check_rewrite(const VectorFile *file, const Mismatch *mismatch) {
    Error error;
    Text text = {0};
    json_rewrite(&text, file->bytes.data, file->tree,
                 &(Replacement){mismatch->item, mismatch->new_content.data}, 1);
    cJSON *tree = json_parse("rewritten", text_string(&text), text.length, &error);
    PROMISE(tree);
    cJSON_Delete(tree);
    text_free(&text);
}

static void run(const SuiteCase *vector, bool updating) {
    Outcome outcome;
    Text text = {0};
    run_case(vector, &(RunOptions){.updating = updating}, &outcome);
    outcome_describe(&text, &outcome);
    PROMISE(outcome.kind == OUTCOME_PASSED || text.length > 0);
    for (size_t i = 0; updating && i < outcome.mismatch_count; i++) {
        const Mismatch *mismatch = &outcome.mismatches[i];
        if (mismatch->item && mismatch->new_content.data && !mismatch->png_path.data)
            check_rewrite(vector->file, mismatch);
    }
    text_free(&text);
    outcome_free(&outcome);
}

/* A byte that is odd for --update; then the vector, and a trace that it may name. */
void fuzz_vectors(Input input) {
    const bool updating = take_number(&input, 1) % 2;
    const Input file = take_part(&input);
    char *text = input_string(file);
    const bool may_lead_out =
        strlen(text) != file.size || strchr(text, '/') || strstr(text, "\\u002") || strstr(text, "\"..");
    free(text);
    if (may_lead_out)
        return;
    if (!*paths[0].text)
        prepare_folder();
    Error error;
    PROMISE(file_write(paths[0].text, file.bytes, file.size, &error) &&
            file_write(paths[1].text, input.bytes, input.size, &error));
    Suite suite = {0};
    PROMISE(suite_load(&suite, (const char *[]){paths[0].text}, 1, &error));
    for (size_t i = 0; i < MIN(suite.case_count, CASE_COUNT_LIMIT); i++) {
        if (suite.cases[i].fault || is_short(&suite.cases[i]))
            run(&suite.cases[i], updating);
    }
    suite_free(&suite);
}
