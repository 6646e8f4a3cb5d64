/* Settings that are the members of a structure, in C or C++. */
#pragma once

#include "analysis/settings/file.h"

/* A record, as one group of assignments sees it. */
typedef struct Members {
    SettingsFile *file;
    size_t group;
    const VendorConstant *constants; /* May be NULL. */
    const struct Members *mode;      /* If that is another record, whose #if then counts; or NULL. */
} Members;

/* Adds a candidate, with the group as its handle, wherever several of the dialect's counts are set together
 * in a record that has one of the marks, which end with NULL. */
bool members_find_modes(SettingsFile *file, const Dialect *dialect, const char *const *marks);
bool members_add_mode(SettingsFile *file, const Dialect *dialect, size_t group);

/* A member that nothing sets has the value `otherwise`, or is not stated if that is NaN. These are false only
 * if the work cannot go on. */
bool members_read(const Members *members, const char *name, double otherwise, Setting *setting);

/* Reads each setting whose key has a name and is not bare. */
bool members_read_keys(const Members *members, double otherwise, Settings *settings);

/* For one that the mode does not depend on: NaN unless it is surely known. */
bool members_number(const Members *members, const char *name, double *value);

/* Whether what is not named is 0. */
bool members_are_initialised(const Members *members);

/* The pins of HSYNC, VSYNC and DE, of which a negative one is not driven. */
bool members_read_pins(const Members *members, const char *const names[CONTROL_COUNT], Settings *settings);

/* Takes the value between two tokens: a number, or `{min, typ, max}`. */
bool setting_take_tokens(Setting *setting, SettingsFile *file, TokenRange value, uint32_t viewpoint,
                         const VendorConstant *constants);

/* The arguments of a call or a constructor. */
#define ARGUMENT_LIMIT 40

typedef struct {
    const Token *callee;
    const Token *variable; /* That is made by it, or NULL. */
    TokenRange arguments[ARGUMENT_LIMIT];
    size_t count;
    uint32_t doubt; /* A branch that some of its commas are in, or 0. */
} Call;

/* False if the name is not called there. */
bool call_read(const CText *text, const Token *callee, Call *call);

/* An argument that is not there is not stated. */
bool call_take(SettingsFile *file, const Call *call, size_t index, uint32_t viewpoint,
               const VendorConstant *constants, Setting *setting);
