/* The limits of docs/limits.md that a file would take gigabytes to reach. The others are in e2e/. */
#include "harness/stimulus/zip_stream.h"
#include "pipeline/trace/input/filters.h"
#include "support/test.h"

#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>

/* The stream seems to have buffered all of it, in pages that cannot be read. */
TEST(a_temporary_copy_is_refused_before_it_passes_16_gib) {
    const uint64_t size = (UINT64_C(16) << 30) + 1;
    const int zeros = open("/dev/zero", O_RDONLY);
    char *pages = size < SIZE_MAX ? mmap(NULL, (size_t)size, PROT_NONE, MAP_PRIVATE, zeros, 0) : MAP_FAILED;
    close(zeros);
    if (pages == MAP_FAILED)
        skip();
    Error error;
    Stream *stream = stream_from_memory("pipe", "", 0, 1, &error);
    assert_ok(stream, error);
    stream->next = pages;
    stream->end = pages + size;
    assert_null(stream_make_seekable(stream, &error));
    assert_contains(error.message, "pipe: a temporary copy would pass the limit of 16 GiB");
    munmap(pages, (size_t)size);
}

static void assert_takes_one_more_member(ZipStream zip) {
    Error error;
    zip.output = output_open("/dev/null", &error);
    assert_ok(zip.output && zip_stream_add(&zip, "a", "", 0, &error), error);
    assert_false(zip_stream_add(&zip, "b", "", 0, &error));
    assert_contains(error.message, "limit of 4 GiB or 65,535 members");
    output_discard(zip.output);
    zip_stream_free(&zip);
}

TEST(a_generated_archive_stays_within_what_its_directory_can_count) {
    assert_takes_one_more_member((ZipStream){.member_count = 65533});
    assert_takes_one_more_member((ZipStream){.offset = UINT32_MAX - 50});
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_temporary_copy_is_refused_before_it_passes_16_gib),
        cmocka_unit_test(a_generated_archive_stays_within_what_its_directory_can_count),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
