#include "output/view/keys.h"
#include "output/view/window.h"

#define SCROLL_POINTS 64
#define PAN_POINTS 64
#define CLICK_SLACK 4

static void lock(const Window *window) {
    pthread_mutex_lock(&window->viewer->lock);
}

/* The change may let a paused producer go on. */
static void unlock(const Window *window) {
    pthread_cond_broadcast(&window->viewer->state_changed);
    pthread_mutex_unlock(&window->viewer->lock);
}

static bool is_over(const Window *window, Box box) {
    const double scale = window->display.canvas.scale;
    return window->has_mouse && box_contains(box, window->mouse_x / scale, window->mouse_y / scale);
}

static Area viewport_of(const Window *window) {
    return canvas_area(&window->display.canvas, window->screen.layout.viewport);
}

bool window_pointed_pixel(const Window *window, int *x, int *y) {
    const Camera *camera = &window->screen.camera;
    const Area viewport = viewport_of(window);
    *x = camera_pixel(camera, window->mouse_x - viewport.x - camera->x);
    *y = camera_pixel(camera, window->mouse_y - viewport.y - camera->y);
    return is_over(window, window->screen.layout.viewport);
}

/* Around the mouse if it is over the image, or else around the middle. */
static void zoom(Window *window, int direction) {
    const Area viewport = viewport_of(window);
    const bool at_mouse = is_over(window, window->screen.layout.viewport);
    camera_zoom(&window->screen.camera, direction,
                at_mouse ? window->mouse_x - viewport.x : viewport.width / 2,
                at_mouse ? window->mouse_y - viewport.y : viewport.height / 2);
    window->reveals_choice = !at_mouse;
}

static void act(Window *window, Action action) {
    Screen *screen = &window->screen;
    const int pan = (int)(PAN_POINTS * window->display.canvas.scale);
    if (action == ACTION_NONE)
        return;
    screen->message[0] = '\0';
    lock(window);
    state_act(&window->viewer->state, window->viewer->inspector, action);
    window->viewer->closed |= action == ACTION_QUIT;
    unlock(window);
    if (action == ACTION_ZOOM_IN || action == ACTION_ZOOM_OUT)
        zoom(window, action == ACTION_ZOOM_IN ? 1 : -1);
    if (action >= ACTION_PAN_LEFT && action <= ACTION_PAN_DOWN)
        camera_pan(&screen->camera, pan * ((action == ACTION_PAN_LEFT) - (action == ACTION_PAN_RIGHT)),
                   pan * ((action == ACTION_PAN_UP) - (action == ACTION_PAN_DOWN)));
    screen->camera.is_free &= action != ACTION_FIT && action != ACTION_RASTER;
    screen->pane.scroll += SCROLL_POINTS * ((action == ACTION_SCROLL_DOWN) - (action == ACTION_SCROLL_UP));
    window->reveals_choice |= action >= ACTION_NEXT_VIOLATION && action <= ACTION_PREVIOUS_KIND;
    window->saves |= action == ACTION_SAVE;
}

static void click(Window *window) {
    Viewer *viewer = window->viewer;
    const double scale = window->display.canvas.scale;
    int x;
    int y;
    const int64_t cycle =
        window_pointed_pixel(window, &x, &y) ? view_model_cycle_at(window->model, x, y) : NO_CYCLE;
    const Violation *entry = is_over(window, window->screen.layout.pane)
                                 ? pane_violation_at(&window->screen.pane, window->model,
                                                     window->mouse_x / scale, window->mouse_y / scale)
                                 : NULL;
    lock(window);
    const Occurrence *occurrence = entry ? inspector_first_of(viewer->inspector, entry) : NULL;
    if (occurrence)
        state_choose_occurrence(&viewer->state, viewer->inspector, occurrence);
    if (cycle != NO_CYCLE)
        state_choose_cycle(&viewer->state, window->model->state.time_ps, cycle);
    unlock(window);
    /* The strip that appears must not move the image from under the mouse. */
    window->screen.camera.is_free |= cycle != NO_CYCLE;
    window->reveals_choice = occurrence || cycle != NO_CYCLE;
}

static void move_mouse(Window *window, int x, int y) {
    const int by_x = (int)lround(x * window->display.pixel_ratio) - window->mouse_x;
    const int by_y = (int)lround(y * window->display.pixel_ratio) - window->mouse_y;
    window->has_mouse = true;
    window->mouse_x += by_x;
    window->mouse_y += by_y;
    if (!window->is_pressed)
        return;
    window->dragged += abs(by_x) + abs(by_y);
    if (window->dragged > CLICK_SLACK)
        camera_pan(&window->screen.camera, by_x, by_y);
}

static void take_button(Window *window, const SDL_MouseButtonEvent *button) {
    move_mouse(window, button->x, button->y);
    if (button->button != SDL_BUTTON_LEFT)
        return;
    if (button->state == SDL_PRESSED)
        window->dragged = 0;
    else if (window->dragged <= CLICK_SLACK)
        click(window);
    window->is_pressed = button->state == SDL_PRESSED && is_over(window, window->screen.layout.viewport);
}

static void take_wheel(Window *window, int turns) {
    if (is_over(window, window->screen.layout.pane))
        window->screen.pane.scroll -= SCROLL_POINTS * turns;
    else if (turns != 0)
        zoom(window, turns > 0 ? 1 : -1);
}

static int key_of(const SDL_Keysym *pressed) {
    static const SDL_Keycode codes[] = {SDLK_LEFT, SDLK_RIGHT,  SDLK_UP,       SDLK_DOWN,   SDLK_HOME,
                                        SDLK_END,  SDLK_PAGEUP, SDLK_PAGEDOWN, SDLK_ESCAPE, SDLK_F1};
    for (size_t i = 0; i < COUNT_OF(codes); i++) {
        if (codes[i] == pressed->sym)
            return KEY_LEFT + (int)i + (pressed->mod & KMOD_SHIFT ? KEY_SHIFT : 0);
    }
    return 0;
}

void window_take_event(Window *window, const SDL_Event *event) {
    window->needs_drawing = true;
    switch (event->type) {
    case SDL_QUIT:
        act(window, ACTION_QUIT);
        break;
    case SDL_KEYDOWN:
        act(window, key_action(key_of(&event->key.keysym)));
        break;
    case SDL_TEXTINPUT:
        act(window, key_action((unsigned char)event->text.text[0]));
        break;
    case SDL_MOUSEMOTION:
        move_mouse(window, event->motion.x, event->motion.y);
        break;
    case SDL_MOUSEBUTTONDOWN:
    case SDL_MOUSEBUTTONUP:
        take_button(window, &event->button);
        break;
    case SDL_MOUSEWHEEL:
        take_wheel(window, event->wheel.y);
        break;
    case SDL_WINDOWEVENT:
        window->has_mouse &= event->window.event != SDL_WINDOWEVENT_LEAVE;
        break;
    default:
        break;
    }
}
