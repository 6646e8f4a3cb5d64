#include "output/view/camera.h"

#include <math.h>

#define LEAST_IN_VIEW 32

static const double zooms[] = {0.125, 0.25, 0.5, 1, 2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64};

static int kept_in_view(int corner, double length, int room) {
    const int least = MIN(LEAST_IN_VIEW, (int)length);
    return MAX(MIN(corner, room - least), least - (int)length);
}

void camera_settle(Camera *camera, Size image, Size viewport) {
    if (camera->is_free) {
        camera->x = kept_in_view(camera->x, image.width * camera->zoom, viewport.width);
        camera->y = kept_in_view(camera->y, image.height * camera->zoom, viewport.height);
        return;
    }
    const double fits = fmin((double)viewport.width / image.width, (double)viewport.height / image.height);
    camera->zoom = fits >= 1 ? fmin(floor(fits), zooms[COUNT_OF(zooms) - 1]) : fmax(fits, 0.01);
    camera->x = (viewport.width - (int)(image.width * camera->zoom)) / 2;
    camera->y = (viewport.height - (int)(image.height * camera->zoom)) / 2;
}

void camera_zoom(Camera *camera, int direction, int x, int y) {
    double zoom = camera->zoom;
    for (size_t i = 0; i < COUNT_OF(zooms) && zoom == camera->zoom; i++) {
        const double candidate = zooms[direction > 0 ? i : COUNT_OF(zooms) - 1 - i];
        zoom = (candidate - camera->zoom) * direction > 0 ? candidate : zoom;
    }
    *camera = (Camera){true, zoom, x - (int)lround((x - camera->x) * zoom / camera->zoom),
                       y - (int)lround((y - camera->y) * zoom / camera->zoom)};
}

void camera_pan(Camera *camera, int by_x, int by_y) {
    *camera = (Camera){true, camera->zoom, camera->x + by_x, camera->y + by_y};
}

void camera_reveal(Camera *camera, Size viewport, unsigned x, unsigned y) {
    const int offset_x = (int)((x + 0.5) * camera->zoom);
    const int offset_y = (int)((y + 0.5) * camera->zoom);
    if (camera->x + offset_x < 0 || camera->x + offset_x >= viewport.width)
        camera->x = viewport.width / 2 - offset_x;
    if (camera->y + offset_y < 0 || camera->y + offset_y >= viewport.height)
        camera->y = viewport.height / 2 - offset_y;
}

int camera_pixel(const Camera *camera, int offset) {
    return (int)floor(offset / camera->zoom);
}
