/* Reads what a case says about its panel, its wiring and its input. */
#pragma once

#include "engine/job.h"
#include "harness/stimulus/generator.h"
#include "harness/vectors/suite.h"

/* It must stay where it is. Free it with setup_free, also when reading fails. */
typedef struct {
    Job job;        /* With its trace open. */
    JsonNode input; /* For messages about the trace. */

    /* Of generated input. */
    Plan plan;
    Image image;
    Text image_path;
} Setup;

bool setup_read(Setup *setup, const SuiteCase *vector, atomic_bool *stop, Error *error);
void setup_free(Setup *setup);

/* Puts the node's file and key in front of the error that is there, and returns false. */
bool fail_at(JsonNode node);
