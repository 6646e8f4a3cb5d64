/* What the user says about the wiring, by flags or in a wiring file, before there is a trace. */
#pragma once

#include "base/json_read.h"

#define WIRING_FORMAT 1

typedef struct {
    char *name;   /* A role or a strap. */
    char *value;  /* An expression or a level. */
    char *origin; /* For messages: "--signal de=x", or the file and the key. */
} Assignment;

typedef struct {
    Assignment *items;
    size_t count;
    size_t capacity;
} Assignments;

/* Copies the strings. */
bool assignments_add(Assignments *list, const char *name, size_t name_length, const char *value,
                     const char *origin, Error *error);
/* Adds NAME=VALUE, split at `equals`. If that is NULL, the error asks for `form`. */
bool assignments_parse(Assignments *list, const char *text, const char *equals, const char *form,
                       const char *origin, Error *error);
void assignments_truncate(Assignments *list, size_t count);
void assignments_free(Assignments *list);

/* Start with {0}. Of two assignments to one pin the later counts. */
typedef struct {
    Assignments signals;
    Assignments straps;
} WiringRequest;

/* For a NAME=VALUE that the program makes. A user's comes through engine/options.c, with its origin. */
bool request_add_signal(WiringRequest *request, const char *assignment, Error *error);
bool request_add_strap(WiringRequest *request, const char *assignment, Error *error);

/* Adds a wiring file. */
bool request_load(WiringRequest *request, const char *path, Error *error);

void request_free(WiringRequest *request);
