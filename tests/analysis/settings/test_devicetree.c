#include "support/test.h"

#include "analysis/settings/file.h"
#include "analysis/settings/import.h"

static const char board[] =
    "#include \"soc.h\"\n"
    "#ifndef W\n#define W (2 * \\\n 48)\n#endif\n"
    "/ { p: panel { compatible = \"a,b\"; data-mapping = \"vesa-24\"; /* c */\n"
    "t: panel-timing { clock-frequency = <1 2 (1 ? 3 : 4)>; hactive = <W>; vactive = <4>;\n"
    "#if W > 1\nhfront-porch = <1>;\n#else\nx = <'a'>;\n#endif\n"
    "hsync-len = /bits/ 32 <1>; hback-porch = <1>; vfront-porch = <1>; vsync-len = <1>; }; }; };\n"
    "&{/panel/panel-timing} { vback-porch = <1>; /delete-property/ x; }; // end\n";

static bool imports(const char *source, size_t length, Error *error) {
    const BuildOptions options = {.ignores_includes = true};
    SettingsFile input;
    Settings settings = {0};
    Text file = {0};
    Text notes = {0};
    const bool imported =
        settings_file_parse(&input, "board.dts", (Slice){source, length}, &options, error) &&
        settings_file_read(&input, NULL, &settings) && settings_settle(&settings, NULL, error) &&
        import_panel(&settings, &(ImportOptions){0}, &file, &notes, error);
    settings_free(&settings);
    settings_file_close(&input);
    text_free(&file);
    text_free(&notes);
    return imported;
}

TEST(a_file_that_is_cut_short_is_refused_by_name) {
    Error error;
    assert_ok(imports(board, strlen(board), &error), error);
    for (size_t length = 0; length < (size_t)(strstr(board, "; // end") - board); length++) {
        assert_false(imports(board, length, &error));
        assert_contains(error.message, "board.dts:");
    }
}

TEST(a_spoilt_character_is_read_or_refused_by_name) {
    for (const char *stray = "{}\"'(#\\;&:\n"; *stray; stray++) {
        for (size_t at = 0; at < strlen(board); at++) {
            char spoilt[sizeof board];
            Error error;
            memcpy(spoilt, board, sizeof board);
            spoilt[at] = *stray;
            if (!imports(spoilt, strlen(spoilt), &error))
                assert_contains(error.message, "board.dts:");
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_file_that_is_cut_short_is_refused_by_name),
        cmocka_unit_test(a_spoilt_character_is_read_or_refused_by_name),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
