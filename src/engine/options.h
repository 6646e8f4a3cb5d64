/* The options of a check: one table for the command line, the library, the simulators and the vectors. */
#pragma once

#include "engine/arguments.h"

#define EXIT_ERROR 2

/* Who takes an option. */
enum {
    FOR_CHECK = 1 << 0, /* And `view`. */
    FOR_PROBE = 1 << 1,
    FOR_MODE = 1 << 2,
    FOR_GEN = 1 << 3,
    FOR_LIBRARY = 1 << 4,
    FOR_SIMULATOR = 1 << 5,
};

typedef struct Job Job;

typedef struct {
    Option option;
    unsigned users;
    const char *key; /* In a vector, or NULL. */
    /* Changes nothing if it fails. `origin` says where the value was written, for messages that come later.
     * NULL for an option that is only looked up among those given. */
    bool (*apply)(Job *job, const char *value, const char *origin, Error *error);
} CheckOption;

/* In the order in which they apply. A NULL name ends it. */
extern const CheckOption check_options[];

/* The option of this name that the user takes, or NULL. */
const CheckOption *check_option(const char *name, unsigned user);
