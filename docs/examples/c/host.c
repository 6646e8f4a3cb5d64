/* A model of an LVDS controller in C, which feeds a virtual XGA panel a line at a time.
 *
 * usage: host [--fault] [--dump]
 *   --fault   one line of the second frame is cut short
 *   --dump    also write the words to dump.raw, for `vpanel check --format raw-lvds` */
#include <vpanel/vpanel.h>

#include <stdio.h>
#include <string.h>

enum { WIDTH = 1024, HEIGHT = 768, LINE_CLOCKS = 1344, BLANK_LINES = 38, FRAMES = 3, EXIT_ERROR = 2 };

/* The vesa-24 mapping, with DE high. */
static uint32_t encode_pixel(unsigned r, unsigned g, unsigned b) {
    return vpanel_lvds_word((uint8_t)((g & 1) << 6 | (r & 63)), (uint8_t)((b & 3) << 5 | (g >> 1 & 31)),
                            (uint8_t)(1 << 6 | (b >> 2 & 15)), (uint8_t)(b >> 6 << 4 | g >> 6 << 2 | r >> 6));
}

static void draw_line(uint32_t words[LINE_CLOCKS], int frame, int y) {
    memset(words, 0, LINE_CLOCKS * sizeof *words);
    for (int x = 0; y >= 0 && x < WIDTH; x++)
        words[x] = encode_pixel((unsigned)x / 4, (unsigned)y / 3, (unsigned)(x + y + 16 * frame) / 8 % 256);
}

static void on_frame(void *context, const vpanel_frame *frame) {
    (void)context;
    const uint8_t *middle = vpanel_frame_pixels(frame) + (size_t)3 * (HEIGHT / 2 * WIDTH + WIDTH / 2);
    printf("frame %d has #%02x%02x%02x in its middle\n", (int)frame->index, middle[0], middle[1], middle[2]);
}

static void on_violation(void *context, const vpanel_violation *violation) {
    (void)context;
    puts(violation->text);
}

static bool send_video(vpanel *panel, bool fault, FILE *dump) {
    uint32_t words[LINE_CLOCKS];
    for (int frame = 0; frame < FRAMES; frame++) {
        for (int y = -BLANK_LINES; y < HEIGHT; y++) {
            const size_t clocks = fault && frame == 1 && y == 17 ? 1100 : LINE_CLOCKS;
            draw_line(words, frame, y);
            if (!vpanel_push_cycles(panel, words, clocks))
                return false;
            if (dump)
                fwrite(words, sizeof *words, clocks, dump);
        }
    }
    return true;
}

static int check(vpanel *panel, bool fault, FILE *dump) {
    const vpanel_callbacks callbacks = {
        .size = sizeof callbacks, .on_frame = on_frame, .on_violation = on_violation};
    const bool ran = vpanel_set_strap(panel, "MODE", "high") && vpanel_set_clock(panel, 65e6) &&
                     vpanel_set_callbacks(panel, &callbacks) && send_video(panel, fault, dump) &&
                     vpanel_finish(panel) && vpanel_save_report(panel, "json", "report.json");
    const char *report = ran ? vpanel_get_report(panel, "text") : NULL;
    const vpanel_result *result = report ? vpanel_get_result(panel) : NULL;
    if (!result) {
        fprintf(stderr, "%s\n", vpanel_message(panel));
        return EXIT_ERROR;
    }
    fputs(report, stdout);
    return (int)result->verdict;
}

static bool has_flag(char **arguments, const char *flag) {
    while (*arguments && strcmp(*arguments, flag) != 0)
        arguments++;
    return *arguments != NULL;
}

int main(int count, char **arguments) {
    (void)count;
    char message[512];
    vpanel *panel = vpanel_open("tcg104", message, sizeof message);
    if (!panel) {
        fprintf(stderr, "%s\n", message);
        return EXIT_ERROR;
    }
    const bool dumps = has_flag(arguments, "--dump");
    FILE *dump = dumps ? fopen("dump.raw", "wb") : NULL;
    int status = check(panel, has_flag(arguments, "--fault"), dump);
    if (dumps && (!dump || ferror(dump) || fclose(dump) != 0)) {
        perror("dump.raw");
        status = EXIT_ERROR;
    }
    vpanel_close(panel);
    return status;
}
