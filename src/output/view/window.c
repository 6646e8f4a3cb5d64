#include "output/view/window.h"

#include "output/report/save.h"
#include "output/view/captions.h"

#include <unistd.h>

/* How often it looks for news while the trace moves, and once it is still. */
#define BUSY_WAIT_MS 3
#define IDLE_WAIT_MS 50
#define POLL_MS 8 /* For events, within either wait. */
#define SHORTEST_DRAWING_S (1.0 / 75)
#define SAVED_FILE_LIMIT 10000

static void destroy(Viewer *viewer) {
    Window *window = viewer->window;
    viewer_close(viewer);
    if (!window)
        return;
    display_close(&window->display);
    view_model_free(window->model);
    free(window);
    viewer->window = NULL;
}

bool viewer_open(Viewer *viewer, Error *error) {
    const Panel *panel = &viewer->stand_in;
    Window *window = viewer->window = allocate(1, sizeof *window, error);
    if (window)
        *window = (Window){viewer, .screen.camera.zoom = 1, .model = view_model_create(panel, error),
                           .needs_drawing = true};
    if (window && window->model &&
        display_open(&window->display, (Size){(int)panel->width, (int)panel->height}, viewer->options.scale,
                     viewer->options.font, error))
        return true;
    destroy(viewer);
    return false;
}

static bool take_model(Window *window, Error *error) {
    Viewer *viewer = window->viewer;
    pthread_mutex_lock(&viewer->lock);
    ViewModel *model =
        window->model->panel == viewer->panel ? window->model : view_model_create(viewer->panel, error);
    if (!model) {
        pthread_mutex_unlock(&viewer->lock);
        return false;
    }
    if (model != window->model)
        view_model_free(window->model);
    window->model = model;
    if (viewer->result.panel) {
        result_free(&model->result);
        model->result = viewer->result;
        viewer->result = (Result){0};
    }
    model->progress = viewer->progress;
    window->version = viewer->version;
    view_model_take(model, &viewer->state, viewer->inspector);
    pthread_mutex_unlock(&viewer->lock);
    return true;
}

static void follow_pointer(Window *window) {
    Viewer *viewer = window->viewer;
    Pointer *pointer = &window->screen.pointer;
    const int64_t cycle = window_pointed_pixel(window, &pointer->x, &pointer->y)
                              ? view_model_cycle_at(window->model, pointer->x, pointer->y)
                              : NO_CYCLE;
    pointer->is_on_cycle = false;
    if (cycle == NO_CYCLE)
        return;
    pthread_mutex_lock(&viewer->lock);
    const FrameRecord *record = history_of_cycle(&viewer->inspector->history, cycle);
    pointer->is_on_cycle = record != NULL;
    if (record)
        pointer->pins = record_pins(record, cycle);
    pthread_mutex_unlock(&viewer->lock);
}

static void reveal_choice(Window *window) {
    const Area viewport = canvas_area(&window->display.canvas, window->screen.layout.viewport);
    int x;
    int y;
    if (view_model_chosen_place(window->model, &x, &y))
        camera_reveal(&window->screen.camera, (Size){viewport.width, viewport.height}, (unsigned)MAX(x, 0),
                      (unsigned)y);
}

/* It never replaces a file. */
static void save_image(Window *window) {
    char *message = window->screen.message;
    const size_t size = sizeof window->screen.message;
    char name[32];
    Error error = {"too many files named vpanel-N.png are here"};
    unsigned number = 0;
    do
        format_into(name, sizeof name, "vpanel-%u.png", ++number);
    while (number < SAVED_FILE_LIMIT && access(name, F_OK) == 0);
    if (number < SAVED_FILE_LIMIT && save_picture(name, view_model_image(window->model), &error))
        format_into(message, size, "Saved %s", name);
    else
        format_into(message, size, "Not saved: %s", error.message);
}

static bool draw(Window *window, Error *error) {
    Canvas *canvas = &window->display.canvas;
    if (!take_model(window, error) || !view_model_render(window->model, error) ||
        !display_prepare(&window->display, error))
        return false;
    screen_lay_out(&window->screen, canvas, window->model);
    if (window->reveals_choice)
        reveal_choice(window);
    if (window->saves)
        save_image(window);
    window->needs_drawing = window->reveals_choice = window->saves = false;
    follow_pointer(window);
    screen_draw(&window->screen, canvas, window->model);
    Text title = {0};
    Text printable = {0};
    caption_title(&title, window->model, window->screen.camera.zoom);
    text_add_printable(&printable, text_string(&title));
    display_present(&window->display, text_string(&printable));
    text_free(&title);
    text_free(&printable);
    return true;
}

/* Returns whether the window stays open. */
static bool keep_up(Window *window, double seconds) {
    Viewer *viewer = window->viewer;
    const ViewerOptions *options = &viewer->options;
    pthread_mutex_lock(&viewer->lock);
    if (state_pass_time(&viewer->state, viewer->inspector, seconds)) {
        window->needs_drawing = true;
        pthread_cond_broadcast(&viewer->state_changed);
    }
    window->needs_drawing |= window->version != viewer->version;
    const bool is_over = options->close_at_end && window->model->result.final && viewer->state.following;
    const bool is_open = !viewer->closed && !is_over && !(options->stop && atomic_load(options->stop));
    pthread_mutex_unlock(&viewer->lock);
    return is_open;
}

/* Not SDL_WaitEventTimeout: on X11 it sends wake-ups over a second connection, and one that arrives after the
 * window has closed makes Xlib end the program, with no report. */
static bool wait_for_event(SDL_Event *event, int timeout_ms) {
    for (; !sdl.SDL_PollEvent(event); timeout_ms -= POLL_MS) {
        if (timeout_ms <= 0)
            return false;
        sdl.SDL_Delay((Uint32)MIN(timeout_ms, POLL_MS));
    }
    return true;
}

static void take_events(Window *window) {
    const ViewModel *model = window->model;
    const bool is_still = model->result.final && (model->state.paused || model->state.following);
    SDL_Event event;
    if (!wait_for_event(&event, is_still && !window->needs_drawing ? IDLE_WAIT_MS : BUSY_WAIT_MS))
        return;
    do
        window_take_event(window, &event);
    while (!window->saves && sdl.SDL_PollEvent(&event));
}

bool viewer_run(Viewer *viewer, Error *error) {
    Window *window = viewer->window;
    bool drawn = true;
    double drawn_s = 0;
    double last_s = seconds_now();
    double now_s = last_s;
    while (drawn && keep_up(window, now_s - last_s)) {
        if (window->needs_drawing && (now_s - drawn_s >= SHORTEST_DRAWING_S || window->saves)) {
            drawn_s = now_s;
            drawn = draw(window, error);
        }
        take_events(window);
        last_s = now_s;
        now_s = seconds_now();
    }
    destroy(viewer);
    pthread_mutex_lock(&viewer->lock);
    const bool failed = viewer->failed;
    if (failed)
        *error = viewer->error;
    pthread_mutex_unlock(&viewer->lock);
    return drawn && !failed;
}
