#define _GNU_SOURCE /* For O_TMPFILE. */
#include "base/file.h"

#include <errno.h>
#include <fcntl.h>
#include <fnmatch.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define NAME_ATTEMPTS 1000

struct OutputFile {
    int descriptor;
    char name[PATH_MAX];      /* As the user gave it. */
    char target[PATH_MAX];    /* With symbolic links followed, so that they survive the rename. */
    char temporary[PATH_MAX]; /* Empty when writing directly, and while the file is nameless. */
    char nameless[32];        /* The way to a file that has no name yet, or empty. */
};

static bool check_size(const char *path, uint64_t size, size_t limit, Error *error) {
    return size <= limit || FAIL(error, "%s: larger than the limit of %zu MiB", path, limit >> 20);
}

static bool read_all(int descriptor, const char *path, size_t limit, Text *content, Error *error) {
    struct stat status;
    if (fstat(descriptor, &status) == 0 && !check_size(path, (uint64_t)status.st_size, limit, error))
        return false;
    for (size_t total = 0;;) {
        char chunk[16384];
        const ssize_t count = read(descriptor, chunk, sizeof chunk);
        if (count == 0)
            return text_ok(content, error);
        if (count < 0 && errno == EINTR)
            continue;
        if (count < 0)
            return FAIL_ERRNO(error, path, "read");
        total += (size_t)count;
        if (!check_size(path, total, limit, error)) /* A pipe states no size. */
            return false;
        text_add_bytes(content, chunk, (size_t)count);
    }
}

bool file_read(const char *path, size_t limit, Text *content, Error *error) {
    const int descriptor = open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0)
        return FAIL_ERRNO(error, path, "open");
    const bool whole = read_all(descriptor, path, limit, content, error);
    close(descriptor);
    return whole;
}

/* Of the path up to and with its last slash. */
static int folder_length(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? (int)(slash + 1 - path) : 0;
}

typedef struct {
    char path[PATH_MAX + 1];
} Folder;

static Folder folder_of(const char *path) {
    Folder folder;
    format_into(folder.path, sizeof folder.path, "%.*s.", folder_length(path), path);
    return folder;
}

static bool lead_to_one(const char *first, const char *second, mode_t type) {
    struct stat a;
    struct stat b;
    return stat(first, &a) == 0 && stat(second, &b) == 0 && (a.st_mode & S_IFMT) == type &&
           a.st_dev == b.st_dev && a.st_ino == b.st_ino;
}

static bool is_in_folder(const char *path, const char *folder) {
    return lead_to_one(folder_of(path).path, folder, S_IFDIR);
}

bool file_is_same(const char *first, const char *second) {
    if (access(first, F_OK) == 0 || file_is_standard_output(first) || file_is_standard_output(second))
        return lead_to_one(first, second, S_IFREG);
    return strcmp(first + folder_length(first), second + folder_length(second)) == 0 &&
           is_in_folder(second, folder_of(first).path);
}

bool file_is_among(const char *path, const char *folder, const char *pattern) {
    char real[PATH_MAX];
    return realpath(path, real) && fnmatch(pattern, real + folder_length(real), 0) == 0 &&
           is_in_folder(real, folder);
}

static bool is_folder(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 && S_ISDIR(status.st_mode);
}

bool folder_create(const char *path, Error *error) {
    char partial[PATH_MAX];
    const size_t length = format_into(partial, sizeof partial, "%s", path);
    if (length == 0 || length >= sizeof partial)
        return FAIL(error, "'%s': not a usable name for a folder", path);
    for (size_t end = 1; end <= length; end++) {
        if (path[end] != '/' && path[end] != '\0')
            continue;
        partial[end] = '\0';
        if (!is_folder(partial) && mkdir(partial, 0777) != 0 && !(errno == EEXIST && is_folder(partial)))
            return FAIL_ERRNO(error, path, "create the folder");
        partial[end] = path[end];
    }
    return true;
}

/* Gives the nameless file a temporary name, or else creates a file with one. Returns its descriptor. */
static int take_temporary_name(OutputFile *output) {
    errno = EEXIST;
    for (unsigned attempt = 0; errno == EEXIST && attempt < NAME_ATTEMPTS; attempt++) {
        char name[PATH_MAX + 64];
        format_into(name, sizeof name, "%.*s.vpanel-%ld-%u.part", folder_length(output->target),
                    output->target, (long)getpid(), attempt);
        int descriptor = -1;
        if (!output->nameless[0])
            descriptor = open(name, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
        else if (linkat(AT_FDCWD, output->nameless, AT_FDCWD, name, AT_SYMLINK_FOLLOW) == 0)
            descriptor = output->descriptor;
        if (descriptor >= 0) {
            format_into(output->temporary, PATH_MAX, "%s", name);
            return descriptor;
        }
    }
    return -1;
}

/* Where the system can, the file has no name until it is complete, so that a kill leaves nothing behind. */
static int open_temporary(OutputFile *output) {
#ifdef O_TMPFILE
    const Folder folder = folder_of(output->target);
    const int descriptor =
        access("/proc/self/fd", X_OK) == 0 ? open(folder.path, O_WRONLY | O_TMPFILE | O_CLOEXEC, 0666) : -1;
    if (descriptor >= 0) {
        format_into(output->nameless, sizeof output->nameless, "/proc/self/fd/%d", descriptor);
        return descriptor;
    }
#endif
    return take_temporary_name(output);
}

bool file_is_standard_output(const char *path) {
    return strcmp(path, "-") == 0 || strcmp(path, "/dev/stdout") == 0;
}

static int open_descriptor(OutputFile *output, const char *path) {
    if (file_is_standard_output(path)) {
        format_into(output->name, PATH_MAX, "standard output");
        return dup(STDOUT_FILENO);
    }
    format_into(output->name, PATH_MAX, "%s", path);
    struct stat older;
    if (stat(path, &older) != 0) {
        if (errno != ENOENT || !*path)
            return -1;
        format_into(output->target, PATH_MAX, "%s", path);
        return open_temporary(output);
    }
    if (!S_ISREG(older.st_mode))
        return open(path, O_WRONLY | O_CLOEXEC);
    if (access(path, W_OK) != 0 || !realpath(path, output->target))
        return -1;
    const int descriptor = open_temporary(output);
    if (descriptor >= 0)
        (void)fchmod(descriptor, older.st_mode & 0777);
    return descriptor;
}

OutputFile *output_open(const char *path, Error *error) {
    OutputFile *output = allocate(1, sizeof *output, error);
    if (!output)
        return NULL;
    output->descriptor = open_descriptor(output, path);
    if (output->descriptor >= 0)
        return output;
    error_from_errno(error, output->name, "write");
    free(output);
    return NULL;
}

bool output_write(OutputFile *output, const void *bytes, size_t count, Error *error) {
    for (size_t done = 0; done < count;) {
        const ssize_t written = write(output->descriptor, (const char *)bytes + done, count - done);
        if (written < 0 && errno != EINTR)
            return FAIL_ERRNO(error, output->name, "write");
        done += (size_t)MAX(written, 0);
    }
    return true;
}

bool output_commit(OutputFile *output, Error *error) {
    if (output->nameless[0] && take_temporary_name(output) < 0) {
        error_from_errno(error, output->name, "write");
        output_discard(output);
        return false;
    }
    const bool renames = output->temporary[0] != '\0';
    const bool whole =
        close(output->descriptor) == 0 && (!renames || rename(output->temporary, output->target) == 0);
    if (!whole) {
        error_from_errno(error, output->name, "write");
        if (renames)
            unlink(output->temporary);
    }
    free(output);
    return whole;
}

void output_discard(OutputFile *output) {
    if (!output)
        return;
    close(output->descriptor);
    if (output->temporary[0])
        unlink(output->temporary);
    free(output);
}

bool file_can_be_written(const char *path, Error *error) {
    struct stat status;
    if (stat(path, &status) == 0 && S_ISFIFO(status.st_mode)) /* Closing it would end its reader's input. */
        return true;
    OutputFile *output = output_open(path, error);
    const bool opened = output != NULL;
    output_discard(output);
    return opened;
}

bool file_write(const char *path, const void *bytes, size_t count, Error *error) {
    OutputFile *output = output_open(path, error);
    if (output && output_write(output, bytes, count, error))
        return output_commit(output, error);
    output_discard(output);
    return false;
}

bool file_write_text(const char *path, const Text *text, Error *error) {
    return text_ok(text, error) && file_write(path, text->data, text->length, error);
}
