/* Bytes written in hex, as by xxd, hexdump -C, i2cdump, xrandr, a log or a C array. */
#pragma once

#include "analysis/settings/sources.h"

/* Reads from this line on, up to the first that has no bytes. Returns how many there were. */
size_t hex_dump_read(Spot line, uint8_t *bytes, size_t limit);
