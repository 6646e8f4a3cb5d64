/* A command. Each commands/NAME.c defines NAME_command, and the build lists them. */
#pragma once

#include "engine/options.h"

typedef struct {
    const char *name;
    const char *usage; /* What follows its name. */
    const char *summary;
    const char *epilogue; /* The end of its help, or NULL. */
    Syntax syntax;
    /* Returns the exit code. With EXIT_ERROR it has set the error, which the caller prints. */
    int (*run)(const Arguments *arguments, Error *error);
} Command;
