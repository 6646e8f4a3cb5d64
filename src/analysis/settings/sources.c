#include "analysis/settings/sources.h"

#include "base/encoding.h"
#include "base/file.h"

#include <limits.h>
#include <stdlib.h>
#include <sys/stat.h>

#define UNREAD_LISTED_LIMIT 8

/* What web pages and word processors put in pasted text. */
static const char *plain_form(Slice character) {
    static const char *const spaces[] = {"\xA0",   "\u00A0", "\u2002", "\u2003", "\u2007",
                                         "\u2009", "\u202F", "\u3000", NULL};
    static const char *const unseen[] = {"\u200B", "\u200C", "\u200D", "\u200E", "\u2060", "\uFEFF", NULL};
    return slice_index(spaces, character) >= 0   ? " "
           : slice_index(unseen, character) >= 0 ? ""
           : character.length == 1               ? "?"
                                                 : NULL;
}

/* Of a code fence of Markdown, with the name of its language; or 0. */
static size_t fence_length(Slice rest) {
    if (!slice_starts_with(rest, "```"))
        return 0;
    size_t length = 3;
    while (length < rest.length && rest.start[length] >= 'a' && rest.start[length] <= 'z')
        length++;
    return length == rest.length || rest.start[length] == '\n' || rest.start[length] == '\r' ? length : 3;
}

/* Comments in any code page are common, and nothing outside ASCII has a meaning. */
static void add_plain(Text *text, Slice bytes) {
    const char *kept = bytes.start;
    for (const char *at = bytes.start, *end = slice_end(bytes); at < end;) {
        const bool is_ascii = (unsigned char)*at < 0x80;
        const size_t fence = *at == '`' ? fence_length(slice_between(at, end)) : 0;
        const Slice character = {at,
                                 MAX(is_ascii ? fence : utf8_character_length(at, (size_t)(end - at)), 1)};
        const char *plain = fence         ? ""
                            : *at == '\r' ? (at + 1 < end && at[1] == '\n' ? "" : "\n")
                            : is_ascii    ? NULL
                                          : plain_form(character);
        at += character.length;
        if (plain) {
            text_add_bytes(text, kept, (size_t)(character.start - kept));
            text_add(text, plain);
            kept = at;
        }
    }
    text_add_bytes(text, kept, (size_t)(slice_end(bytes) - kept));
    text_add(text, "\n");
}

static bool decode(Source *source, Slice bytes, Error *error) {
    const bool is_wide = encoding_detect(bytes.start, bytes.length).wide_name != NULL;
    Text narrow = {0};
    source->is_binary = !is_wide && memchr(bytes.start, '\0', bytes.length);
    const bool decoded =
        !is_wide || encoding_decode_document(source->name, bytes.start, bytes.length, &narrow, error);
    if (source->is_binary)
        text_add_bytes(&source->text, bytes.start, bytes.length);
    else
        add_plain(&source->text, is_wide ? (Slice){text_string(&narrow), narrow.length} : bytes);
    text_free(&narrow);
    return decoded && text_ok(&source->text, error);
}

Source *sources_add(Sources *sources, const char *name, Slice bytes, Error *error) {
    if (!sources->items)
        sources->items = allocate(SOURCE_COUNT_LIMIT, sizeof *sources->items, error);
    if (!sources->items)
        return NULL;
    Source *source = &sources->items[sources->count++];
    source->name = string_copy(name, error);
    sources->size += bytes.length;
    return source->name && decode(source, bytes, error) ? source : NULL;
}

static void note_unread(Sources *sources, Slice name) {
    sources->lacks_nodes |= slice_find(name, ".dts") != NULL;
    if (sources->unread_count++ < UNREAD_LISTED_LIMIT)
        text_printf(&sources->unread, "%s%.*s", sources->unread.length ? ", " : "", SLICE_ARGUMENTS(name));
}

static bool read_included(Sources *sources, Spot directive, const char *path, const struct stat *status,
                          const Source **found, Error *error) {
    for (*found = sources->items; *found < sources->items + sources->count; ++*found) {
        if ((*found)->inode == status->st_ino && (*found)->device == status->st_dev)
            return true;
    }
    if (sources->count == SOURCE_COUNT_LIMIT || sources->size + (size_t)status->st_size > SOURCES_SIZE_LIMIT)
        return SPOT_FAIL(error, directive, "the includes come to more than the limit of %d files or %zu MiB",
                         SOURCE_COUNT_LIMIT, SOURCES_SIZE_LIMIT >> 20);
    Text bytes = {0};
    /* The files of /proc have no size, and some never end. */
    const bool read = status->st_size == 0 || file_read(path, SOURCE_SIZE_LIMIT, &bytes, error);
    Source *source =
        read ? sources_add(sources, path, (Slice){text_string(&bytes), bytes.length}, error) : NULL;
    text_free(&bytes);
    if (!source)
        return false;
    source->device = status->st_dev;
    source->inode = status->st_ino;
    *found = source;
    return !source->is_binary || SPOT_FAIL(error, directive, "%s is not text", path);
}

static bool is_in_folder(Slice folder, Slice name, char path[PATH_MAX], struct stat *status) {
    folder.length = *name.start == '/' ? 0 : MIN(folder.length, PATH_MAX);
    const bool has_slash = folder.length == 0 || folder.start[folder.length - 1] == '/';
    return format_into(path, PATH_MAX, "%.*s%s%.*s", (int)folder.length, folder.start, has_slash ? "" : "/",
                       (int)MIN(name.length, PATH_MAX), name.start) < PATH_MAX &&
           stat(path, status) == 0 && S_ISREG(status->st_mode);
}

bool sources_include(Sources *sources, const BuildOptions *options, Spot directive, Slice name,
                     const Source **found, Error *error) {
    char path[PATH_MAX];
    struct stat status;
    const Slice beside = slice_between(directive.source->name, source_file_name(directive.source));
    const bool looks = name.length > 0 && !options->ignores_includes;
    bool is_there = looks && is_in_folder(beside, name, path, &status);
    for (const char *const *folder = options->folders; looks && !is_there && *folder; folder++)
        is_there = is_in_folder(slice_of(*folder), name, path, &status);
    *found = NULL;
    if (is_there)
        return read_included(sources, directive, path, &status, found, error);
    note_unread(sources, name);
    return text_ok(&sources->unread, error);
}

void sources_describe_unread(Text *text, const Sources *sources) {
    if (sources->unread_count == 0)
        return;
    text_printf(text, "; -I DIR gives the folder of an include that was not found: %s",
                text_string(&sources->unread));
    if (sources->unread_count > UNREAD_LISTED_LIMIT)
        text_printf(text, " and %zu more", sources->unread_count - UNREAD_LISTED_LIMIT);
}

void sources_free(Sources *sources) {
    for (size_t i = 0; i < sources->count; i++) {
        free(sources->items[i].name);
        text_free(&sources->items[i].text);
    }
    free(sources->items);
    text_free(&sources->unread);
    *sources = (Sources){0};
}

const char *source_file_name(const Source *source) {
    const char *slash = strrchr(source->name, '/');
    return slash ? slash + 1 : source->name;
}

void spot_describe(Text *text, Spot spot) {
    text_printf(text, spot.line > 0 ? "%s:%u" : "%s", spot.source->name, spot.line);
}

void spot_set_error(Error *error, Spot spot, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    format_list_into(error->message, sizeof error->message, format, arguments);
    va_end(arguments);
    if (spot.source)
        error_prefix(error, spot.line > 0 ? "%s:%u: " : "%s: ", spot.source->name, spot.line);
}

static bool is_comment(Slice line) {
    line = slice_trimmed(line);
    return (slice_starts_with(line, "#") && !slice_starts_with(line, "#define")) ||
           slice_starts_with(line, "//") || slice_starts_with(line, "/*") || slice_starts_with(line, "* ") ||
           slice_starts_with(line, ";");
}

bool spot_next_line(Spot *line) {
    const Slice all = source_text(line->source);
    do {
        const char *start = line->text.start ? slice_end(line->text) + 1 : all.start;
        if (start >= slice_end(all))
            return false;
        *line = (Spot){line->source, line->line + 1, slice_between(start, strchr(start, '\n'))};
    } while (is_comment(line->text));
    return true;
}

Spot spot_whole_line(Spot spot) {
    const char *start = spot.text.start;
    while (start > spot.source->text.data && start[-1] != '\n')
        start--;
    return spot_at(spot, slice_between(start, strchr(spot.text.start, '\n')));
}
