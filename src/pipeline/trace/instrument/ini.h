/* The settings of sigrok and DSView archives: "[section]" and "key = value" lines. */
#pragma once

#include "pipeline/trace/trace.h"

typedef struct {
    const char *file;
    const char *member;
    Text text;
} Ini;

typedef struct {
    char text[256]; /* Empty if the key is absent. */
} IniValue;

/* Free `ini->text` afterwards, also when this fails. */
bool ini_load(Ini *ini, const Trace *trace, const char *member, Error *error);

IniValue ini_value(const Ini *ini, const char *section, const char *key);

/* The value of a key such as "probe3". */
IniValue ini_numbered_value(const Ini *ini, const char *section, const char *key, unsigned number);

/* An absent key leaves `*value` as it is. */
bool ini_count(const Ini *ini, const char *section, const char *key, uint64_t limit, uint64_t *value,
               Error *error);

/* Reads "samplerate". Absent or zero gives 0. */
bool ini_sample_rate(const Ini *ini, const char *section, double *rate_hz, Error *error);
