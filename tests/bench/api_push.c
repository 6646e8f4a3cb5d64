/* Prints millions of clocks a second of CPU time, for memcpy and for each way to push XGA video. */
#include <vpanel/vpanel.h>

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { LINE_CLOCKS = 1344, FRAME_CLOCKS = LINE_CLOCKS * 806, FRAMES = 8, ROUNDS = 7 };
#define CLOCKS ((size_t)FRAMES * FRAME_CLOCKS)
#define DE_BIT (UINT32_C(1) << 20)

/* Several frames of noise, so that they do not fit a core's own caches. */
static uint32_t video[CLOCKS];
static uint32_t copy[CLOCKS];

static double cpu_seconds(void) {
    return (double)clock() / CLOCKS_PER_SEC;
}

static double time_memcpy(void) {
    void *(*volatile call)(void *, const void *, size_t) = memcpy;
    const double start = cpu_seconds();
    call(copy, video, sizeof video);
    return cpu_seconds() - start;
}

static void ignore_frame(void *context, const vpanel_frame *frame) {
    (void)context;
    (void)frame;
}

static double time_pushes(size_t batch_clocks, bool keeps_frames) {
    const vpanel_callbacks callbacks = {sizeof callbacks, .on_frame = keeps_frames ? ignore_frame : NULL};
    vpanel *panel = vpanel_open("tcg104", NULL, 0);
    bool pushed =
        vpanel_set_clock(panel, 65e6) && vpanel_set_callbacks(panel, &callbacks) && vpanel_flush(panel);
    const double start = cpu_seconds();
    for (size_t done = 0; pushed && done < CLOCKS; done += batch_clocks)
        pushed = batch_clocks == 1 ? vpanel_push_cycle(panel, video[done])
                                   : vpanel_push_cycles(panel, video + done, batch_clocks);
    const double seconds = cpu_seconds() - start;
    const vpanel_result *result = pushed && vpanel_finish(panel) ? vpanel_get_result(panel) : NULL;
    if (!result || result->verdict != VPANEL_PASS || result->whole_frames != FRAMES) {
        fprintf(stderr, "the video did not pass with %d frames. %s\n", FRAMES, vpanel_message(panel));
        exit(EXIT_FAILURE);
    }
    vpanel_close(panel);
    return seconds;
}

int main(void) {
    uint32_t noise = 1;
    for (size_t i = 0; i < CLOCKS; i++) {
        noise = noise * 1664525 + 1013904223;
        const bool de = i % FRAME_CLOCKS / LINE_CLOCKS >= 38 && i % LINE_CLOCKS < 1024;
        video[i] = de ? noise >> 5 | DE_BIT : 0;
    }
    double best[5];
    for (int round = 0; round < ROUNDS; round++) {
        const double seconds[] = {time_memcpy(), time_pushes(FRAME_CLOCKS, false),
                                  time_pushes(LINE_CLOCKS, false), time_pushes(LINE_CLOCKS, true),
                                  time_pushes(1, false)};
        for (size_t i = 0; i < sizeof best / sizeof *best; i++)
            best[i] = round == 0 || seconds[i] < best[i] ? seconds[i] : best[i];
    }
    for (size_t i = 0; i < sizeof best / sizeof *best; i++)
        printf("%f\n", (double)CLOCKS / best[i] / 1e6);
    return EXIT_SUCCESS;
}
