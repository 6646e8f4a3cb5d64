/* Plays the stage's scene to a checker with an inspector, batch by batch. */
#pragma once

#include "analysis/inspect/inspector.h"
#include "support/stage.h"

#define SCENE_PERIOD_PS 100000

extern Inspector *inspector;

/* The scene must be laid out. A `history_size` of 0 keeps the fewest records. */
void inspect_begin(size_t history_size, size_t batch_size);

/* Feeds one batch. Returns false once that was the last, and the rig has its result. */
bool inspect_batch(void);

/* Both of those, to the end. */
void inspect_all(size_t history_size, size_t batch_size);

/* The record of a frame, which must have been kept. */
const FrameRecord *record_of_frame(int64_t frame);

/* The group's teardown. */
int clear_inspection(void **state);
