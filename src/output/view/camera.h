/* Zoom and pan: where an image lies in its viewport. Lengths are in screen pixels. */
#pragma once

#include "base/common.h"

typedef struct {
    int width;
    int height;
} Size;

typedef struct {
    bool is_free; /* Otherwise the image is centred, and as large as fits. */
    double zoom;  /* From 1 up it is whole, so that all pixels have one size. */
    int x;        /* Of the image's top left corner. */
    int y;
} Camera;

/* Fits the image, or keeps some of it in view. */
void camera_settle(Camera *camera, Size image, Size viewport);

/* One step in (+1) or out (-1), around a point of the viewport. */
void camera_zoom(Camera *camera, int direction, int x, int y);

void camera_pan(Camera *camera, int by_x, int by_y);

/* Centres a pixel of the image, unless it is in view already. */
void camera_reveal(Camera *camera, Size viewport, unsigned x, unsigned y);

/* The image's column or row at this distance from its corner. It may be outside the image. */
int camera_pixel(const Camera *camera, int offset);
