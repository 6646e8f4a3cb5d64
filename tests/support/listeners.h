/* Joins an inspector to a checker that has no other listener. */
#pragma once

#include "check/checker.h"
#include "inspect/inspector.h"

void listen_with_inspector(CheckOptions *options, Inspector *inspector);
