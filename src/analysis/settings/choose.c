/* Which of a file's modes is read. */
#include "analysis/settings/file.h"

#include <limits.h>

#define LISTED_LIMIT 24

static bool is_node(const Candidate *candidate) {
    return candidate->dialect->medium == IN_TREE;
}

static void add_name(Text *text, const SettingsFile *file, const Candidate *candidate) {
    if (is_node(candidate))
        tree_add_path(text, &file->tree, candidate->handle);
    else
        text_printf(text, "%.*s", SLICE_ARGUMENTS(candidate->name));
}

static void list_candidate(Text *list, const SettingsFile *file, const Candidate *candidate) {
    Text name = {0};
    add_name(&name, file, candidate);
    if (is_node(candidate))
        tree_add_labels(&name, &file->tree, candidate->handle);
    text_printf(list, "\n  %td: %s", candidate - file->candidates + 1,
                name.length ? text_string(&name) : candidate->dialect->title);
    if (name.length && candidate->dialect != file->candidates->dialect)
        text_printf(list, ", %s", candidate->dialect->title);
    text_free_part(list, &name);
    if (candidate->spot.source != settings_file_source(file))
        text_printf(list, " (%s:%u)", candidate->spot.source->name, candidate->spot.line);
    else if (candidate->spot.line > 0)
        text_printf(list, " (line %u)", candidate->spot.line);
    text_add(list, candidate->branch ? ", under " : "");
    if (candidate->branch)
        branch_describe(list, &file->text, candidate->branch);
}

static bool answers_to(const SettingsFile *file, const Candidate *candidate, const char *name) {
    return !name || (is_node(candidate) ? tree_node_answers_to(&file->tree, candidate->handle, name)
                                        : slice_is(candidate->name, name));
}

static bool fail_without_timing(const SettingsFile *file) {
    Text titles = {0};
    Text unread = {0};
    dialects_list_titles(&titles);
    sources_describe_unread(&unread, &file->sources);
    spot_set_error(file->error, settings_file_start(file), "no timing was found%s\nThese are read: %s",
                   text_string(&unread), text_string(&titles));
    text_free(&titles);
    text_free(&unread);
    return false;
}

static bool fail_to_choose(const SettingsFile *file, const char *name, size_t matches) {
    Text list = {0};
    size_t count = 0;
    bool any_in_doubt = false;
    for (const Candidate *candidate = file->candidates; candidate < file->candidates + file->candidate_count;
         candidate++) {
        const bool is_listed = matches == 0 || answers_to(file, candidate, name);
        any_in_doubt |= is_listed && candidate->branch;
        if (is_listed && ++count <= LISTED_LIMIT && list.length < sizeof file->error->message * 3 / 4)
            list_candidate(&list, file, candidate);
    }
    if (count > LISTED_LIMIT)
        text_printf(&list, "\n  and %zu more", count - LISTED_LIMIT);
    if (matches == 0)
        spot_set_error(file->error, settings_file_start(file), "no timing is called '%s'; the file has:%s",
                       name, text_string(&list));
    else
        spot_set_error(file->error, settings_file_start(file),
                       "%zu timings; choose one with --timing NAME or NUMBER%s:%s", count,
                       any_in_doubt ? ", or decide the #if with -D NAME=VALUE or -U NAME" : "",
                       text_string(&list));
    text_free(&list);
    return false;
}

static bool choose(const SettingsFile *file, const char *name, const Candidate **chosen) {
    int best_rank = INT_MIN;
    size_t matches = 0;
    double number;
    for (const Candidate *candidate = file->candidates; candidate < file->candidates + file->candidate_count;
         candidate++) {
        if (candidate->rank < best_rank || !answers_to(file, candidate, name))
            continue;
        matches = candidate->rank > best_rank ? 1 : matches + 1;
        best_rank = candidate->rank;
        *chosen = candidate;
    }
    if (matches == 0 && slice_number(slice_of(name ? name : ""), &number) && number == floor(number) &&
        number >= 1 && number <= (double)file->candidate_count) {
        *chosen = &file->candidates[(size_t)number - 1];
        matches = 1;
    }
    return matches == 1 || fail_to_choose(file, name, matches);
}

static void note_choice(const SettingsFile *file, const Candidate *chosen, bool is_asked_for,
                        Settings *settings) {
    Text condition = {0};
    if (file->candidate_count > 1 && !is_asked_for)
        settings_note(settings,
                      "this is the preferred one of %zu timings; --timing NAME or NUMBER chooses another",
                      file->candidate_count);
    if (chosen->branch) {
        branch_describe(&condition, &file->text, chosen->branch);
        settings_note(settings, "this timing is in force only under %s", text_string(&condition));
    }
    text_free_part(&settings->notes, &condition);
}

bool settings_file_read(SettingsFile *file, const char *name, Settings *settings) {
    const Candidate *chosen = NULL;
    *settings = (Settings){0};
    if (file->candidate_count == 0)
        return fail_without_timing(file);
    if (!choose(file, name, &chosen))
        return false;
    settings_init(settings, chosen->dialect, chosen->spot);
    add_name(&settings->name, file, chosen);
    note_choice(file, chosen, name != NULL, settings);
    return chosen->dialect->read(file, chosen, settings);
}
