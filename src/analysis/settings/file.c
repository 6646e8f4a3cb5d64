#include "analysis/settings/file.h"

#include "base/array.h"
#include "base/file.h"

#include <stdlib.h>

bool settings_file_add(SettingsFile *file, Candidate candidate) {
    const Slice text = candidate.spot.text;
    const size_t twin = text.length > 0 ? name_table_find(&file->candidate_texts, 0, text) : 0;
    if (candidate.spot.source != settings_file_source(file))
        candidate.rank += RANK_INCLUDED;
    if (twin)
        return true;
    if (file->candidate_count == CANDIDATE_LIMIT)
        return SPOT_FAIL(file->error, candidate.spot, "more timings than the limit of %d", CANDIDATE_LIMIT);
    return ARRAY_ADD(file->candidates, file->candidate_count, file->candidate_capacity, candidate,
                     file->error) &&
           (text.length == 0 ||
            name_table_set(&file->candidate_texts, 0, text, file->candidate_count, file->error));
}

static bool find_in(SettingsFile *file, Medium medium) {
    for (const Dialect *const *dialect = dialects; *dialect; dialect++) {
        if ((*dialect)->medium == medium && (*dialect)->find && !(*dialect)->find(file))
            return false;
    }
    return true;
}

static bool find_in_c_like_text(SettingsFile *file) {

    file->records.text = &file->text;
    if (!ctext_read(&file->text))
        return false;
    return tree_is_source(&file->text) ? tree_read_source(&file->tree, &file->text) && find_in(file, IN_TREE)
                                       : records_read(&file->records) && find_in(file, IN_C);
}

/* A log or a script need not be well-formed C, so what is wrong with it as C counts only if it is nothing
 * else. */
static bool find_in_text(SettingsFile *file) {
    const bool is_c_like = find_in_c_like_text(file);
    if (is_c_like ? file->candidate_count > 0 : error_is_about_memory(file->error))
        return is_c_like;
    const Error as_c = *file->error;
    file->candidate_count = 0;
    if (!find_in(file, IN_LINES))
        return false;
    *file->error = as_c;
    return is_c_like || file->candidate_count > 0;
}

bool settings_file_parse(SettingsFile *file, const char *name, Slice bytes, const BuildOptions *options,
                         Error *error) {
    *file = (SettingsFile){error, options, .text = {&file->sources, options, .error = error}};
    const Source *source = sources_add(&file->sources, name, bytes, error);
    if (!source || !source->is_binary)
        return source && find_in_text(file);
    return tree_is_blob(source) ? tree_read_blob(&file->tree, source, error) && find_in(file, IN_TREE)
                                : find_in(file, IN_BYTES);
}

bool settings_file_open(SettingsFile *file, const char *path, const BuildOptions *options, Error *error) {
    const bool is_input = strcmp(path, "-") == 0;
    Text bytes = {0};
    *file = (SettingsFile){0};
    const bool opened = file_read(is_input ? "/dev/stdin" : path, SOURCE_SIZE_LIMIT, &bytes, error) &&
                        settings_file_parse(file, is_input ? "standard input" : path,
                                            (Slice){text_string(&bytes), bytes.length}, options, error);
    text_free(&bytes);
    return opened;
}

bool settings_file_of_modeline(SettingsFile *file, const char *modeline, Error *error) {
    *file = (SettingsFile){.error = error};
    const Source *source = sources_add(&file->sources, "--modeline", slice_of(modeline), error);
    return source &&
           settings_file_add(file, (Candidate){&modeline_dialect, .spot = {source, 0, source_text(source)}});
}

void settings_file_close(SettingsFile *file) {
    free(file->candidates);
    name_table_free(&file->candidate_texts);
    tree_free(&file->tree);
    records_free(&file->records);
    ctext_free(&file->text);
    sources_free(&file->sources);
    *file = (SettingsFile){0};
}
