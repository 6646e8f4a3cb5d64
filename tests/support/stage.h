/* A rig and a scene for each test, freed after it. */
#pragma once

#include "support/rig.h"
#include "support/test.h"

extern Rig *rig;
extern Scene *scene;

/* Replaces both. The scene samples on the panel's edge. */
void stage(const char *panel, SceneMode mode, int frames);

/* Lays the scene out for the panel's link, unless it has been, and runs the rig. */
void play(void);

/* The group's teardown. */
int clear_stage(void **state);
