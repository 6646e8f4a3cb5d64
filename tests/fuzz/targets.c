#include "fuzz/targets.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define SEPARATOR "\n==\n"
#define REAL_PANEL(name) SOURCE_ROOT "/panels/" name ".json"
#define SMALL_PANEL(name) SOURCE_ROOT "/tests/support/panels/small-" name ".json"

const Target targets[] = {
    {"vcd", fuzz_vcd},
    {"csv", fuzz_csv},
    {"fst", fuzz_fst},
    {"session", fuzz_session},
    {"saleae", fuzz_saleae},
    {"raw", fuzz_raw},
    {"wiring", fuzz_wiring},
    {"panel", fuzz_panel},
    {"push", fuzz_push},
    {"vectors", fuzz_vectors},
    {"devicetree", fuzz_settings},
    {"c-settings", fuzz_settings},
    {"line-settings", fuzz_settings},
    {"yaml", fuzz_settings},
    {"edid", fuzz_settings},
    {"modeline", fuzz_modeline},
    {NULL, NULL},
};

uint64_t take_number(Input *input, size_t size) {
    uint64_t number = 0;
    for (size_t i = 0; i < size && input->size > 0; i++, input->size--)
        number |= (uint64_t)*input->bytes++ << 8 * i;
    return number;
}

Input take_part(Input *input) {
    const size_t length = strlen(SEPARATOR);
    size_t size = 0;
    while (size < input->size && (input->size - size < length || input->bytes[size] != '\n' ||
                                  memcmp(input->bytes + size, SEPARATOR, length) != 0))
        size++;
    const Input part = {input->bytes, size};
    const size_t taken = MIN(size + length, input->size);
    *input = (Input){input->bytes + taken, input->size - taken};
    return part;
}

char *input_string(Input input) {
    char *string = calloc(input.size + 1, 1);
    PROMISE(string);
    return memcpy(string, input.bytes, input.size);
}

const char *input_file(Input input) {
    static FILE *file;
    static char path[32];
    file = file ? file : tmpfile();
    PROMISE(file && ftruncate(fileno(file), 0) == 0);
    PROMISE(pwrite(fileno(file), input.bytes, input.size, 0) == (ssize_t)input.size);
    format_into(path, sizeof path, "/proc/self/fd/%d", fileno(file));
    return path;
}

const char *chosen_panel_name(unsigned choice) {
    static const char *const names[PANEL_CHOICES] = {SMALL_PANEL("synced"),
                                                     SMALL_PANEL("fixed"),
                                                     SMALL_PANEL("lvds"),
                                                     (SOURCE_ROOT "/tests/fuzz/dual-link.json"),
                                                     REAL_PANEL("tcg043wqlbaann-gn00"),
                                                     REAL_PANEL("tcg057vg1cb-h50"),
                                                     REAL_PANEL("tcg084svlbadnn-an30"),
                                                     REAL_PANEL("tcg104xglpapnn-an31")};
    return names[choice % PANEL_CHOICES];
}

const Panel *chosen_panel(unsigned choice) {
    static Panel *panels[PANEL_CHOICES];
    Panel **panel = &panels[choice % PANEL_CHOICES];
    Error error;
    *panel = *panel ? *panel : panel_load(chosen_panel_name(choice), &error);
    PROMISE(*panel);
    return *panel;
}

_Noreturn void broken_promise(const char *promise, const char *file, int line) {
    (void)fprintf(stderr, "%s:%d: broken promise: %s\n", file, line, promise);
    abort();
}
