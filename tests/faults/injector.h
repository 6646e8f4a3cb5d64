/* Counts a program's allocations and calls on files, those of its libraries too, and spoils one of them. */
#pragma once

#include <stdio.h>

/* A survey spoils nothing, and lists each call as NAME:HASH, where the hash is that of its callers. */
typedef enum { FAULT_NONE, FAULT_SURVEY = 's', FAULT_FAILS = 'f', FAULT_KILLS = 'k' } FaultKind;

void injector_init(FILE *listing);

/* Spoils the call with this number, counted from now and from 0. */
void injector_arm(FaultKind kind, long number);
