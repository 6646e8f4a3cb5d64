#include "output/view/display.h"

#include "output/view/screen.h"

#define PLAIN_DPI 96.0
#define SCALE_LIMIT 4.0
#define SCREEN_SHARE 0.94
#define BLANKING_MARGIN 120
#define LEAST_PICTURE_WIDTH 800
#define LEAST_WIDTH 520
#define LEAST_HEIGHT 400

static bool fail_in_sdl(Error *error, const char *action) {
    return FAIL(error, "cannot %s: %s", action, sdl.SDL_GetError());
}

/* With no display SDL falls back, without a word, on drivers that show nothing. */
static bool start_video(Display *display, Error *error) {
    static const char *const blind_drivers[] = {"offscreen", "dummy", "evdev", NULL};
    const char *asked = getenv("SDL_VIDEODRIVER");
    const bool is_asked = asked && *asked;
    sdl.SDL_SetHint(SDL_HINT_NO_SIGNAL_HANDLERS, "1");
    sdl.SDL_SetHint(SDL_HINT_VIDEO_ALLOW_SCREENSAVER, "1");
    sdl.SDL_SetHint(SDL_HINT_VIDEO_X11_NET_WM_BYPASS_COMPOSITOR, "0");
    sdl.SDL_SetHint(SDL_HINT_MOUSE_FOCUS_CLICKTHROUGH, "1");
    /* Trying Wayland where there is none makes its library print an error. */
    display->has_video = (is_asked || getenv("DISPLAY") || getenv("WAYLAND_DISPLAY")) &&
                         sdl.SDL_InitSubSystem(SDL_INIT_VIDEO) == 0;
    if (display->has_video && (is_asked || string_index(blind_drivers, sdl.SDL_GetCurrentVideoDriver()) < 0))
        return true;
    return FAIL(
        error,
        "there is no display to open a window on; `vpanel check` with --frames DIR writes the pictures as PNG files");
}

/* Wayland scales a window itself. X11 leaves it to each program: by the desktop's setting, or the DPI. */
static double choose_scale(const Display *display) {
    const char *desktop = getenv("GDK_SCALE");
    double scale = 0;
    float dpi = 0;
    if (display->given_scale > 0)
        return display->given_scale;
    if (display->pixel_ratio > 1 || strcmp(sdl.SDL_GetCurrentVideoDriver(), "x11") != 0)
        return fmin(display->pixel_ratio, SCALE_LIMIT);
    if (!desktop || !parse_number(desktop, &scale)) {
        sdl.SDL_GetDisplayDPI(MAX(sdl.SDL_GetWindowDisplayIndex(display->window), 0), NULL, &dpi, NULL);
        scale = floor(2 * dpi / PLAIN_DPI + 0.1) / 2;
    }
    return fmin(fmax(scale, 1), SCALE_LIMIT);
}

static bool resize_canvas(Display *display, Size size, Error *error) {
    if (display->texture)
        sdl.SDL_DestroyTexture(display->texture);
    display->canvas.size = size;
    display->was_resized = true;
    display->texture = sdl.SDL_CreateTexture(display->renderer, SDL_PIXELFORMAT_RGB888,
                                             SDL_TEXTUREACCESS_STREAMING, size.width, size.height);
    return display->texture || fail_in_sdl(error, "draw the window");
}

static Size measure_window(Display *display) {
    Size size = {1, 1};
    int width = 1;
    sdl.SDL_GetRendererOutputSize(display->renderer, &size.width, &size.height);
    sdl.SDL_GetWindowSize(display->window, &width, NULL);
    size = (Size){MAX(size.width, 1), MAX(size.height, 1)};
    display->pixel_ratio = fmax(round(4.0 * size.width / MAX(width, 1)) / 4, 1);
    return size;
}

static bool fit_canvas(Display *display, Error *error) {
    Canvas *canvas = &display->canvas;
    const double last_ratio = display->pixel_ratio;
    const Size size = measure_window(display);
    if (!canvas->font || display->pixel_ratio != last_ratio) {
        font_close(canvas->font);
        canvas->scale = choose_scale(display);
        canvas->font = font_open(display->font_path, canvas->scale, error);
    }
    return canvas->font && ((size.width == canvas->size.width && size.height == canvas->size.height) ||
                            resize_canvas(display, size, error));
}

/* A small panel is shown twice as large, and there is room for a waveform below, if the screen allows. */
static void fit_window(const Display *display, Size picture) {
    const double unit = display->canvas.scale / display->pixel_ratio;
    SDL_Rect screen = {0, 0, 1920, 1080};
    sdl.SDL_GetDisplayUsableBounds(MAX(sdl.SDL_GetWindowDisplayIndex(display->window), 0), &screen);
    const double widest = screen.w * SCREEN_SHARE / unit;
    const double tallest = screen.h * SCREEN_SHARE / unit;
    const int beside = BLANKING_MARGIN + PANE_WIDTH;
    const int around = BAR_HEIGHT + NOTE_HEIGHT + STATUS_HEIGHT + USUAL_STRIP_HEIGHT;
    const int zoom = 2 * picture.width + beside <= widest && 2 * picture.height + around <= tallest ? 2 : 1;
    const double width = fmin(MAX(zoom * picture.width, LEAST_PICTURE_WIDTH) + beside, widest);
    const double height = fmin(MAX(zoom * picture.height, LEAST_HEIGHT) + around, tallest);
    sdl.SDL_SetWindowMinimumSize(display->window, (int)(LEAST_WIDTH * unit), (int)(LEAST_HEIGHT * unit));
    sdl.SDL_SetWindowSize(display->window, (int)(width * unit), (int)(height * unit));
    sdl.SDL_SetWindowPosition(display->window, SDL_WINDOWPOS_CENTERED, SDL_WINDOWPOS_CENTERED);
}

bool display_open(Display *display, Size picture, double scale, const char *font_path, Error *error) {
    *display = (Display){.given_scale = scale, .font_path = font_path};
    if (!sdl_load(error))
        return false;
    display->has_sdl = true;
    if (!start_video(display, error))
        return false;
    display->window = sdl.SDL_CreateWindow(
        "vpanel", SDL_WINDOWPOS_CENTERED, SDL_WINDOWPOS_CENTERED, LEAST_WIDTH, LEAST_HEIGHT,
        SDL_WINDOW_HIDDEN | SDL_WINDOW_RESIZABLE | SDL_WINDOW_ALLOW_HIGHDPI);
    display->renderer = display->window ? sdl.SDL_CreateRenderer(display->window, -1, 0) : NULL;
    if (!display->renderer)
        return fail_in_sdl(error, "open a window");
    if (!fit_canvas(display, error))
        return false;
    fit_window(display, picture);
    sdl.SDL_ShowWindow(display->window);
    return true;
}

void display_close(Display *display) {
    font_close(display->canvas.font);
    if (display->renderer)
        sdl.SDL_DestroyRenderer(display->renderer);
    if (display->window)
        sdl.SDL_DestroyWindow(display->window);
    if (display->has_video)
        sdl.SDL_QuitSubSystem(SDL_INIT_VIDEO);
    if (display->has_sdl && !sdl.SDL_WasInit(SDL_INIT_EVERYTHING))
        sdl.SDL_Quit();
    *display = (Display){0};
}

bool display_prepare(Display *display, Error *error) {
    void *pixels;
    int pitch;
    if (!fit_canvas(display, error))
        return false;
    if (sdl.SDL_LockTexture(display->texture, NULL, &pixels, &pitch) != 0)
        return fail_in_sdl(error, "draw the window");
    display->canvas.pixels = pixels;
    display->canvas.stride = pitch / (int)sizeof *display->canvas.pixels;
    return true;
}

void display_present(Display *display, const char *title) {
    sdl.SDL_UnlockTexture(display->texture);
    display->canvas.pixels = NULL;
    /* OpenGL in software takes up a new size only after a picture, and a still window draws no other. */
    for (int left = display->was_resized ? 2 : 1; left > 0; left--) {
        sdl.SDL_RenderCopy(display->renderer, display->texture, NULL, NULL);
        sdl.SDL_RenderPresent(display->renderer);
    }
    display->was_resized = false;
    if (strcmp(title, sdl.SDL_GetWindowTitle(display->window)) != 0)
        sdl.SDL_SetWindowTitle(display->window, title);
}
