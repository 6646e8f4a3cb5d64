#include "support/capture_files.h"

#include "base/file.h"
#include "support/listing.h"
#include "support/test.h"

#include <ftw.h>
#include <spawn.h>
#include <stdio.h>
#include <sys/wait.h>
#include <unistd.h>
#include <zip.h>

#define FILE_SIZE_LIMIT ((size_t)64 << 20)

extern char **environ;

Text zip_members(const ZipMember *members) {
    zip_source_t *memory = zip_source_buffer_create(NULL, 0, 0, NULL);
    zip_t *zip = zip_open_from_source(memory, ZIP_TRUNCATE, NULL);
    assert_non_null(zip);
    zip_source_keep(memory);
    for (; members->name; members++)
        assert_true(zip_file_add(zip, members->name, zip_source_buffer(zip, members->bytes, members->size, 0),
                                 0) >= 0);
    assert_int_equal(zip_close(zip), 0);
    assert_int_equal(zip_source_open(memory), 0);
    Text file = {0};
    char piece[4096];
    for (zip_int64_t count; (count = zip_source_read(memory, piece, sizeof piece)) > 0;)
        text_add_bytes(&file, piece, (size_t)count);
    zip_source_free(memory);
    return file;
}

void pack_numbers(Text *bytes, const char *layout, const double *numbers) {
    for (; *layout; layout++, numbers++) {
        const float single = (float)*numbers;
        uint32_t single_bits;
        uint64_t bits;
        memcpy(&single_bits, &single, sizeof single);
        memcpy(&bits, numbers, sizeof bits);
        if (*layout != 'd')
            bits = *layout == 'f' ? single_bits : (uint64_t)*numbers;
        const int size = *layout == 'b' ? 1 : *layout == 'h' ? 2 : strchr("if", *layout) ? 4 : 8;
        for (int i = 0; i < size; i++)
            text_add_bytes(bytes, &(uint8_t){(uint8_t)(bits >> 8 * i)}, 1);
    }
}

void assert_file_listing(Text file, const char *expected) {
    assert_bytes_listing(file.data, file.length, 0, expected);
    text_free(&file);
}

int scratch_enter(void **state) {
    static char path[] = "/tmp/vpanel-test-XXXXXX";
    *state = path;
    return mkdtemp(path) ? chdir(path) : -1;
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *place) {
    (void)status, (void)kind, (void)place;
    return remove(path);
}

int scratch_leave(void **state) {
    return nftw(*state, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
}

void write_file(const char *path, const void *bytes, size_t count) {
    Error error;
    assert_ok(file_write(path, bytes, count, &error), error);
}

Text run_tool(const char *output, const char *const *arguments) {
    pid_t child;
    int status;
    if (posix_spawnp(&child, arguments[0], NULL, NULL, (char *const *)arguments, environ) != 0 ||
        waitpid(child, &status, 0) != child || status != 0)
        test_abort(__FILE__, __LINE__, "%s is not installed, or failed", arguments[0]);
    Text file = {0};
    Error error;
    assert_ok(file_read(output, FILE_SIZE_LIMIT, &file, &error), error);
    return file;
}
