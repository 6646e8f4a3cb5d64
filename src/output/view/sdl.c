#include "output/view/sdl.h"

#include <dlfcn.h>
#include <pthread.h>
#include <string.h>

typedef struct {
    const char *name;
    void *pointer; /* The member of `sdl` to fill. */
} Function;

#define FUNCTION(name) {#name, &sdl.name},

SdlFunctions sdl;
static Error load_error;

static bool load_library(const char *file, const Function *functions, size_t count) {
    void *library = dlopen(file, RTLD_NOW | RTLD_LOCAL);
    for (size_t i = 0; library && i < count; i++) {
        void *address = dlsym(library, functions[i].name);
        memcpy(functions[i].pointer, &address, sizeof address);
        library = address ? library : NULL;
    }
    return library ||
           FAIL(&load_error,
                "the window needs SDL2 and SDL2_ttf (%s); `vpanel check` with --frames DIR does not",
                dlerror());
}

static void load_libraries(void) {
    static const Function core[] = {FOR_EACH_SDL_FUNCTION(FUNCTION)};
    static const Function fonts[] = {FOR_EACH_TTF_FUNCTION(FUNCTION)};
    if (load_library("libSDL2-2.0.so.0", core, COUNT_OF(core)))
        load_library("libSDL2_ttf-2.0.so.0", fonts, COUNT_OF(fonts));
}

bool sdl_load(Error *error) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, load_libraries);
    return !load_error.message[0] || FAIL(error, "%s", load_error.message);
}
