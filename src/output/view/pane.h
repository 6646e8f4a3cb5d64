/* The side pane: the verdict, hints, violations and every rule. */
#pragma once

#include "output/view/canvas.h"
#include "output/view/view_model.h"

#define LINK_LIMIT 128

typedef struct {
    double scroll; /* In points. Drawing keeps it in range. */

    /* Where the result's first violations were drawn, for clicks. */
    Box links[LINK_LIMIT];
    size_t link_count;
} Pane;

void pane_draw(Pane *pane, Canvas *canvas, Box box, const ViewModel *model);

/* The violation of the model's result at this point, or NULL. */
const Violation *pane_violation_at(const Pane *pane, const ViewModel *model, double x, double y);
