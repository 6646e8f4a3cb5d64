/* Joins an inspector to a checker that has no other listener. */
#pragma once

#include "analysis/check/checker.h"
#include "analysis/inspect/inspector.h"

void listen_with_inspector(CheckOptions *options, Inspector *inspector);
