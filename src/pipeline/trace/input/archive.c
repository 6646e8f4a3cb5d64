#include "pipeline/trace/input/archive.h"

#include "pipeline/trace/input/filters.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <zip.h>

#define MEMBER_COUNT_LIMIT 200000
#define MEMBER_NAME_LIMIT 256
#define MEMBER_SIZE_LIMIT (UINT64_C(1) << 50)

struct Archive {
    zip_t *zip;
    char *name;
};

/* One member, or a numbered series of them. */
typedef struct {
    Archive *archive;
    char prefix[MEMBER_NAME_LIMIT];
    bool numbered;
    uint64_t number; /* Of the next member to open. */
    uint64_t end_number;
    zip_file_t *file;
    zip_stat_t status; /* Of the open member. */
    uint64_t read_bytes;
} Members;

/* libzip reports some failures of the system as damage. Clear errno before the call that this asks about. */
static bool system_has_failed(void) {
    return errno == ENOMEM || errno == EIO || errno == EMFILE;
}

static bool open_zip(Archive *archive, const Stream *file, Error *error) {
    const int descriptor = dup(file->descriptor);
    if (descriptor < 0)
        return FAIL_ERRNO(error, file->name, "open");
    int code = 0;
    errno = 0;
    archive->zip = zip_fdopen(descriptor, 0, &code);
    if (archive->zip)
        return zip_get_num_entries(archive->zip, 0) <= MEMBER_COUNT_LIMIT ||
               FAIL(error, "%s: the archive has more members than the limit of %d", file->name,
                    MEMBER_COUNT_LIMIT);
    const bool is_sound = system_has_failed();
    error_from_errno(error, file->name, "read");
    close(descriptor);
    if (is_sound)
        return false;
    zip_error_t cause;
    zip_error_init_with_code(&cause, code);
    error_set(error, "%s: the zip archive is damaged or cut short (%s); save or copy it again", file->name,
              code == ZIP_ER_NOZIP ? "its directory is missing" : zip_error_strerror(&cause));
    zip_error_fini(&cause);
    return false;
}

Archive *archive_open(Stream *stream, Error *error) {
    stream = stream_make_seekable(stream, error);
    Archive *archive = stream ? allocate(1, sizeof *archive, error) : NULL;
    if (archive) {
        archive->name = string_copy(stream->name, error);
        if (!archive->name || !open_zip(archive, stream, error)) {
            archive_close(archive);
            archive = NULL;
        }
    }
    stream_close(stream);
    return archive;
}

void archive_close(Archive *archive) {
    if (!archive)
        return;
    if (archive->zip)
        zip_discard(archive->zip);
    free(archive->name);
    free(archive);
}

bool archive_has(const Archive *archive, const char *member) {
    return zip_name_locate(archive->zip, member, 0) >= 0;
}

static uint64_t count_series(const Archive *archive, const char *prefix) {
    const size_t length = strlen(prefix);
    const zip_int64_t total = zip_get_num_entries(archive->zip, 0);
    uint64_t count = 0;
    for (zip_int64_t i = 0; i < total; i++) {
        const char *name = zip_get_name(archive->zip, (zip_uint64_t)i, ZIP_FL_ENC_RAW);
        if (name && strncmp(name, prefix, length) == 0 && name[length])
            count += name[length + strspn(name + length, "0123456789")] == '\0';
    }
    return count;
}

bool archive_has_series(const Archive *archive, const char *prefix) {
    return count_series(archive, prefix) > 0;
}

static bool find_member(const Members *members, uint64_t number, zip_stat_t *status, Error *error) {
    char name[MEMBER_NAME_LIMIT + 24];
    if (members->numbered)
        format_into(name, sizeof name, "%s%" PRIu64, members->prefix, number);
    else
        format_into(name, sizeof name, "%s", members->prefix);
    if (zip_stat(members->archive->zip, name, 0, status) != 0)
        return FAIL(error, "%s: the member '%s' is missing from the archive", members->archive->name, name);
    return true;
}

static bool report_damage(const Members *members, const char *cause, Error *error) {
    return FAIL(error, "%s: the member '%s' is damaged: %s", members->archive->name, members->status.name,
                cause);
}

static bool open_next(Members *members, Error *error) {
    if (!find_member(members, members->number++, &members->status, error))
        return false;
    members->read_bytes = 0;
    errno = 0;
    members->file = zip_fopen_index(members->archive->zip, members->status.index, 0);
    if (!members->file && system_has_failed())
        return FAIL_ERRNO(error, members->archive->name, "read");
    return members->file || FAIL(error, "%s: cannot open the member '%s': %s", members->archive->name,
                                 members->status.name, zip_strerror(members->archive->zip));
}

static bool read_members(Stream *stream, void *bytes, size_t size, size_t *count, Error *error) {
    Members *members = stream->state;
    for (*count = 0; *count == 0 && (members->file || members->number < members->end_number);) {
        if (!members->file && !open_next(members, error))
            return false;
        errno = 0;
        zip_int64_t got = zip_fread(members->file, bytes, size);
        *count = (size_t)MAX(got, 0);
        members->read_bytes += *count;
        if (got > 0 && members->read_bytes < members->status.size)
            break;
        /* The checksum is compared only by a read past the end, which a reader might never ask for. */
        char extra;
        if (got > 0)
            got = zip_fread(members->file, &extra, 1);
        if (got < 0 && system_has_failed())
            return FAIL_ERRNO(error, members->archive->name, "read");
        if (got < 0)
            return report_damage(members, zip_file_strerror(members->file), error);
        if (got > 0 || members->read_bytes != members->status.size)
            return report_damage(members, "it is not of the size that the archive declares", error);
        zip_fclose(members->file);
        members->file = NULL;
    }
    return true;
}

static void close_members(void *state) {
    Members *members = state;
    if (members->file)
        zip_fclose(members->file);
    free(members);
}

static Stream *open_members(Members wanted, const char *prefix, Error *error) {
    static const StreamBackend backend = {read_members, close_members};
    format_into(wanted.prefix, sizeof wanted.prefix, "%s", prefix);
    uint64_t total_bytes = 0;
    for (uint64_t number = wanted.number; number < wanted.end_number; number++) {
        if (!find_member(&wanted, number, &wanted.status, error))
            return NULL;
        if (wanted.status.size > MEMBER_SIZE_LIMIT - total_bytes) {
            report_damage(&wanted, "it declares more than the limit of 1 PiB", error);
            return NULL;
        }
        total_bytes += wanted.status.size;
    }
    Members *members = allocate(1, sizeof *members, error);
    if (!members)
        return NULL;
    *members = wanted;
    Stream *stream = stream_create(wanted.archive->name, &backend, members, NULL, error);
    if (stream)
        stream->total_bytes = total_bytes;
    return stream;
}

Stream *archive_open_member(Archive *archive, const char *member, Error *error) {
    return open_members((Members){.archive = archive, .end_number = 1}, member, error);
}

Stream *archive_open_series(Archive *archive, const char *prefix, unsigned first, Error *error) {
    const uint64_t count = count_series(archive, prefix);
    const Members series = {
        .archive = archive, .numbered = true, .number = first, .end_number = first + MAX(count, 1)};
    return open_members(series, prefix, error);
}

bool archive_read_text(Archive *archive, const char *member, Text *text, Error *error) {
    Stream *stream = archive_open_member(archive, member, error);
    if (!stream)
        return false;
    bool read = stream->total_bytes <= (uint64_t)ARCHIVE_TEXT_LIMIT_MIB << 20 ||
                FAIL(error, "%s: the member '%s' is larger than the limit of %d MiB", archive->name, member,
                     ARCHIVE_TEXT_LIMIT_MIB);
    while (read && !stream->ended) {
        read = stream_fill(stream, error);
        text_add_bytes(text, stream->next, stream_buffered(stream));
        stream->next = stream->end;
    }
    stream_close(stream);
    return read && text_ok(text, error);
}
