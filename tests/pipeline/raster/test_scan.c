#include "pipeline/raster/scan.h"
#include "support/test.h"

TEST(every_path_finds_the_first_change_under_the_mask) {
    uint32_t words[100];
    for (size_t changed = 0; changed <= COUNT_OF(words); changed++) {
        for (size_t i = 0; i < COUNT_OF(words); i++)
            words[i] = ((uint32_t)i * 2654435761u & ~0x06000000u) |
                       (i < changed ? 0x04000000 : 0x02000000 << (i & 1) | 0x02000000);
        for (size_t first = 0; first <= changed; first += 3) {
            for (size_t end = first; end <= COUNT_OF(words); end += 7) {
                assert_int_equal(scan_for_change(words, first, end, 0x06000000, 0x04000000),
                                 MIN(changed, end));
                assert_int_equal(scan_for_change_portable(words, first, end, 0x06000000, 0x04000000),
                                 MIN(changed, end));
            }
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_path_finds_the_first_change_under_the_mask),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
