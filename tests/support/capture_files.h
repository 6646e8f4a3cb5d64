/* Making binary capture files for tests. A Text holds their bytes; free it with text_free. */
#pragma once

#include "base/text.h"

typedef struct {
    const char *name;
    const void *bytes;
    size_t size;
} ZipMember;

/* A member from a string literal, which may have zeros in it, or from a Text. */
#define MEMBER(name, literal) ((ZipMember){name, literal, sizeof(literal) - 1})
#define TEXT_MEMBER(name, text) ((ZipMember){name, (text).data, (text).length})

/* The members end with one that has no name. */
Text zip_members(const ZipMember *members);
#define ZIP(...) zip_members((ZipMember[]){__VA_ARGS__, {0}})

/* Adds little-endian numbers, each given as a double, as `layout` says: b, h, i and q are integers of 1, 2, 4
 * and 8 bytes, f is a float and d a double. */
void pack_numbers(Text *bytes, const char *layout, const double *numbers);
#define PACK(bytes, layout, ...) pack_numbers(bytes, layout, (double[]){__VA_ARGS__})

/* Asserts as assert_listing does, and frees the file. */
void assert_file_listing(Text file, const char *expected);

/* For cmocka_run_group_tests: makes a scratch folder the current one, and removes it again. */
int scratch_enter(void **state);
int scratch_leave(void **state);

void write_file(const char *path, const void *bytes, size_t count);

/* Runs a program, whose arguments end with NULL, and returns the file at `output` that it writes. */
Text run_tool(const char *output, const char *const *arguments);
#define RUN_TOOL(output, ...) run_tool(output, (const char *[]){__VA_ARGS__, NULL})
