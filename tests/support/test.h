/* cmocka, the headers that it needs, and a few more assertions. */
#pragma once

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "base/error.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Ends the test. Unlike cmocka's own failures, static analysis knows that it does. */
_Noreturn void test_abort(const char *file, int line, const char *format, ...) PRINTF_LIKE(3);

#define TEST(name) static void name(void **state __attribute__((unused)))

#define assert_ok(call, error) ((call) ? (void)0 : test_abort(__FILE__, __LINE__, "%s", (error).message))

#define assert_contains(text, part)                                                                          \
    (strstr(text, part) ? (void)0 : test_abort(__FILE__, __LINE__, "'%s' is not in: %s", part, text))

#define assert_near(seen, expected, tolerance)                                                               \
    (fabs((double)(seen) - (double)(expected)) <= (tolerance)                                                \
         ? (void)0                                                                                           \
         : test_abort(__FILE__, __LINE__, "%s is %.12g, expected %.12g", #seen, (double)(seen),              \
                      (double)(expected)))
