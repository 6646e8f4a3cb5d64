/* Runs each target on the files FOLDER/TARGET/NAME, with no fuzzer. Without a folder it lists the targets. */
#include "fuzz/targets.h"

#include "base/file.h"

#include <glob.h>
#include <stdio.h>

#define INPUT_SIZE_LIMIT ((size_t)1 << 20)

static size_t replay(const Target *target, const char *folder) {
    char pattern[4096];
    format_into(pattern, sizeof pattern, "%s/%s/*", folder, target->name);
    glob_t found = {0};
    const size_t count = glob(pattern, 0, NULL, &found) == 0 ? found.gl_pathc : 0;
    for (size_t i = 0; i < count; i++) {
        Error error;
        Text input = {0};
        (void)fprintf(stderr, "%s\n", found.gl_pathv[i]);
        PROMISE(file_read(found.gl_pathv[i], INPUT_SIZE_LIMIT, &input, &error));
        target->run((Input){(const uint8_t *)text_string(&input), input.length});
        text_free(&input);
    }
    globfree(&found);
    return count;
}

int main(int count, char **words) {
    for (const Target *target = targets; target->name; target++) {
        size_t input_count = 0;
        for (int i = 1; i < count; i++)
            input_count += replay(target, words[i]);
        PROMISE(count == 1 || input_count > 0);
        puts(target->name);
    }
    return 0;
}
