/* SDL, loaded when a window opens. Linked in, it and the fifty libraries that it needs would be most of the
 * time that a short check takes, and a machine with no desktop would need them all to run one. */
#pragma once

#include "base/error.h"

#include <SDL.h>
#include <SDL_ttf.h>

/* clang-format off */
#define FOR_EACH_SDL_FUNCTION(ENTRY) \
    ENTRY(SDL_CreateRenderer) ENTRY(SDL_CreateTexture) ENTRY(SDL_CreateWindow) ENTRY(SDL_Delay) \
    ENTRY(SDL_DestroyRenderer) ENTRY(SDL_DestroyTexture) ENTRY(SDL_DestroyWindow) ENTRY(SDL_FreeSurface) \
    ENTRY(SDL_GetCurrentVideoDriver) ENTRY(SDL_GetDisplayDPI) ENTRY(SDL_GetDisplayUsableBounds) \
    ENTRY(SDL_GetError) ENTRY(SDL_GetRendererOutputSize) ENTRY(SDL_GetWindowDisplayIndex) \
    ENTRY(SDL_GetWindowSize) ENTRY(SDL_GetWindowTitle) ENTRY(SDL_InitSubSystem) ENTRY(SDL_LockTexture) \
    ENTRY(SDL_PollEvent) ENTRY(SDL_Quit) ENTRY(SDL_QuitSubSystem) ENTRY(SDL_RenderCopy) \
    ENTRY(SDL_RenderPresent) ENTRY(SDL_SetHint) ENTRY(SDL_SetWindowMinimumSize) \
    ENTRY(SDL_SetWindowPosition) ENTRY(SDL_SetWindowSize) ENTRY(SDL_SetWindowTitle) \
    ENTRY(SDL_ShowWindow) ENTRY(SDL_UnlockTexture) ENTRY(SDL_WasInit)
#define FOR_EACH_TTF_FUNCTION(ENTRY) \
    ENTRY(TTF_CloseFont) ENTRY(TTF_GlyphMetrics) ENTRY(TTF_Init) ENTRY(TTF_OpenFont) ENTRY(TTF_Quit) \
    ENTRY(TTF_RenderUTF8_Blended) ENTRY(TTF_SetFontStyle)

#define SDL_POINTER(name) __typeof__(name) *(name);
typedef struct {
    FOR_EACH_SDL_FUNCTION(SDL_POINTER)
    FOR_EACH_TTF_FUNCTION(SDL_POINTER)
} SdlFunctions;
/* clang-format on */

/* Usable once sdl_load has succeeded. Like SDL's own state, it belongs to the process. */
extern SdlFunctions sdl;

bool sdl_load(Error *error);
