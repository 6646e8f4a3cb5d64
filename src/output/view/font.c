#include "output/view/font.h"

#include "base/encoding.h"
#include "output/view/sdl.h"

#define FONT_POINTS 12
#define CACHE_SIZE 509

static const char *const usual_paths[] = {
    "/usr/share/fonts/truetype/dejavu/DejaVuSansMono.ttf",
    "/usr/share/fonts/dejavu-sans-mono-fonts/DejaVuSansMono.ttf",
    "/usr/share/fonts/dejavu/DejaVuSansMono.ttf",
    "/usr/share/fonts/TTF/DejaVuSansMono.ttf",
    "/usr/share/fonts/truetype/DejaVuSansMono.ttf",
    "/usr/local/share/fonts/dejavu/DejaVuSansMono.ttf",
    "/usr/share/fonts/truetype/liberation/LiberationMono-Regular.ttf",
    "/usr/share/fonts/liberation-mono/LiberationMono-Regular.ttf",
    "/usr/share/fonts/liberation/LiberationMono-Regular.ttf",
    "/usr/share/fonts/truetype/noto/NotoSansMono-Regular.ttf",
};

typedef struct {
    char character[5];
    Glyph glyph;
} Cached;

struct Font {
    TTF_Font *faces[FACE_COUNT];
    Cached cache[FACE_COUNT][CACHE_SIZE];
};

/* The font's own bold file is much easier to read than a thickened copy of the plain one. */
static TTF_Font *open_bold(const char *path, int size) {
    const char *regular = strstr(path, "-Regular.");
    const char *ending = regular ? regular : strrchr(path, '.');
    char bold_path[4096];
    format_into(bold_path, sizeof bold_path, "%.*s-Bold.ttf", ending ? (int)(ending - path) : 0, path);
    TTF_Font *bold = ending ? sdl.TTF_OpenFont(bold_path, size) : NULL;
    if (!bold && (bold = sdl.TTF_OpenFont(path, size)))
        sdl.TTF_SetFontStyle(bold, TTF_STYLE_BOLD);
    return bold;
}

static bool open_faces(Font *font, const char *path, double scale) {
    TTF_Font *plain = sdl.TTF_OpenFont(path, (int)(FONT_POINTS * scale));
    TTF_Font *bold = plain ? open_bold(path, (int)(FONT_POINTS * scale)) : NULL;
    if (!bold) {
        if (plain)
            sdl.TTF_CloseFont(plain);
        return false;
    }
    font->faces[FACE_PLAIN] = plain;
    font->faces[FACE_BOLD] = bold;
    return true;
}

static bool find_faces(Font *font, const char *path, double scale, Error *error) {
    if (path)
        return open_faces(font, path, scale) ||
               FAIL(error, "%s: cannot load the font: %s", path, sdl.SDL_GetError());
    for (size_t i = 0; i < COUNT_OF(usual_paths); i++) {
        if (open_faces(font, usual_paths[i], scale))
            return true;
    }
    return FAIL(
        error,
        "the window needs a monospaced font: install DejaVu Sans Mono (fonts-dejavu-core), or give one with --font");
}

Font *font_open(const char *path, double scale, Error *error) {
    Font *font = allocate(1, sizeof *font, error);
    if (font && sdl.TTF_Init() != 0) {
        error_set(error, "cannot start SDL2_ttf: %s", sdl.SDL_GetError());
        free(font);
        return NULL;
    }
    if (font && !find_faces(font, path, scale, error)) {
        font_close(font);
        return NULL;
    }
    return font;
}

void font_close(Font *font) {
    if (!font)
        return;
    for (Face face = FACE_PLAIN; face < FACE_COUNT; face++) {
        for (size_t i = 0; i < CACHE_SIZE; i++)
            free(font->cache[face][i].glyph.coverage);
        if (font->faces[face])
            sdl.TTF_CloseFont(font->faces[face]);
    }
    free(font);
    sdl.TTF_Quit();
}

static Glyph render(const Font *font, Face face, const char *character) {
    Glyph glyph = {0};
    /* Every letter takes the room of this one, so that columns line up in both faces. */
    sdl.TTF_GlyphMetrics(font->faces[FACE_PLAIN], '0', NULL, NULL, NULL, NULL, &glyph.advance);
    SDL_Surface *surface =
        sdl.TTF_RenderUTF8_Blended(font->faces[face], character, (SDL_Color){255, 255, 255, 255});
    glyph.coverage = surface ? malloc((size_t)surface->w * (size_t)surface->h + 1) : NULL;
    if (!glyph.coverage) {
        sdl.SDL_FreeSurface(surface);
        return glyph;
    }
    glyph.width = surface->w;
    glyph.height = surface->h;
    for (int y = 0; y < glyph.height; y++) {
        const Uint32 *row = (const Uint32 *)surface->pixels + (ptrdiff_t)y * surface->pitch / 4;
        for (int x = 0; x < glyph.width; x++)
            glyph.coverage[y * glyph.width + x] = (uint8_t)(row[x] >> 24);
    }
    sdl.SDL_FreeSurface(surface);
    return glyph;
}

const Glyph *font_next_glyph(Font *font, Face face, const char **text) {
    char character[5] = "";
    size_t hash = 0;
    const size_t length = MAX(utf8_character_length(*text, strnlen(*text, 4)), 1);
    for (size_t i = 0; i < length; i++) {
        character[i] = *(*text)++;
        hash = hash * 251 + (uint8_t)character[i];
    }
    Cached *cached = &font->cache[face][hash % CACHE_SIZE];
    if (memcmp(cached->character, character, sizeof character) != 0) {
        free(cached->glyph.coverage);
        memcpy(cached->character, character, sizeof character);
        cached->glyph = render(font, face, character);
    }
    return &cached->glyph;
}
