#include "harness/vectors/update.h"

#include "base/array.h"
#include "base/encoding.h"
#include "base/file.h"
#include "harness/vectors/rewrite.h"
#include "output/report/save.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    const SuiteCase *vector;
    Mismatch mismatch;
} Edit;

typedef struct {
    OutcomeListener progress;
    Edit *edits; /* In the suite's order. */
    size_t count;
    size_t capacity;
} Edits;

static bool collect(void *context, Outcome *outcome, Error *error) {
    Edits *edits = context;
    if (!edits->progress.take(edits->progress.context, outcome, error))
        return false;
    for (Mismatch *mismatch = outcome->mismatches;
         mismatch && mismatch < outcome->mismatches + outcome->mismatch_count; mismatch++) {
        if (mismatch->new_content.length == 0)
            continue;
        if (!ARRAY_RESERVE(edits->edits, edits->capacity, edits->count + 1, error))
            return false;
        edits->edits[edits->count++] = (Edit){outcome->vector, *mismatch};
        *mismatch = (Mismatch){0};
    }
    return true;
}

static bool is_unchanged(const VectorFile *file, Error *error) {
    Text now = {0};
    const bool same =
        file_read(file->path, JSON_SIZE_LIMIT, &now, error) &&
        ((now.length == file->bytes.length && memcmp(now.data, file->bytes.data, now.length) == 0) ||
         FAIL(error, "%s changed while its cases ran, so it is left as it is", file->path));
    text_free(&now);
    return same;
}

static bool rewrite_file(const VectorFile *file, const Edit *edits, size_t count, Error *error) {
    Replacement *replacements = allocate(count, sizeof *replacements, error);
    size_t used = 0;
    for (size_t i = 0; replacements && i < count; i++) {
        if (edits[i].mismatch.png_path.length == 0)
            replacements[used++] = (Replacement){edits[i].mismatch.item, edits[i].mismatch.new_content.data};
    }
    Text content = {0};
    bool written = replacements != NULL;
    if (used > 0 && encoding_detect(file->bytes.data, file->bytes.length).wide_name) {
        written = FAIL(error, "%s: only UTF-8 can be updated; save the file in it", file->path);
    } else if (used > 0) {
        json_rewrite(&content, file->bytes.data, file->tree, replacements, used);
        written = is_unchanged(file, error) && save_text(file->path, &content, error);
    }
    text_free(&content);
    free(replacements);
    return written;
}

static bool apply(const Edit *edits, size_t count, Text *changes, Error *error) {
    if (!rewrite_file(edits->vector->file, edits, count, error))
        return false;
    for (const Edit *edit = edits; edit < edits + count; edit++) {
        const Mismatch *mismatch = &edit->mismatch;
        const char *png_path = mismatch->png_path.data;
        if (png_path && !save_text(png_path, &mismatch->new_content, error))
            return false;
        if (edit == edits || edit->vector != edit[-1].vector)
            text_printf(changes, "UPDATED %s\n", edit->vector->id);
        if (png_path)
            text_printf(changes, "  %s: wrote %s, having seen %s\n", mismatch->key, png_path,
                        text_string(&mismatch->seen));
        else
            text_printf(changes, "  %s: %s -> %s\n", mismatch->key, text_string(&mismatch->expected),
                        mismatch->new_content.data);
    }
    return true;
}

bool update_suite(const Suite *suite, const RunOptions *options, OutcomeListener progress, Text *changes,
                  Error *error) {
    RunOptions updating = *options;
    updating.updating = true;
    Edits edits = {.progress = progress};
    bool updated = run_suite(suite, &updating, (OutcomeListener){&edits, collect}, error);
    for (size_t first = 0, end = 0; updated && first < edits.count; first = end) {
        while (end < edits.count && edits.edits[end].vector->file == edits.edits[first].vector->file)
            end++;
        updated = apply(edits.edits + first, end - first, changes, error);
    }
    for (size_t i = 0; i < edits.count; i++)
        mismatch_free(&edits.edits[i].mismatch);
    free(edits.edits);
    return updated;
}
