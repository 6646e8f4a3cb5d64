#include "support/stage.h"

Rig *rig;
Scene *scene;

int clear_stage(void **state) {
    (void)state;
    if (rig)
        rig_free(rig);
    if (scene)
        scene_free(scene);
    rig = NULL;
    scene = NULL;
    return 0;
}

void stage(const char *panel, SceneMode mode, int frames) {
    clear_stage(NULL);
    rig = rig_create(panel);
    scene = scene_create(mode, frames);
    scene->timing.samples_on_fall = rig->panel->link.samples_on_fall;
}

void play(void) {
    if (scene->change_count == 0 && rig->panel->link.type == LINK_LVDS)
        scene_as_serial(scene);
    else if (scene->change_count == 0)
        scene_as_parallel(scene, "");
    rig_run(rig, scene);
}
