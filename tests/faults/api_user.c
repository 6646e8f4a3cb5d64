/* usage: api_user PANEL WORDS cycles|changes
 * Pushes a file of raw-rgb words. Like a careless program, it goes on after a push has failed. */
#include <vpanel/vpanel.h>

#include <stdio.h>
#include <string.h>

#define EXIT_ERROR 2
#define WORD_LIMIT 1024
#define HALF_PERIOD_PS 50000
#define CLOCK_BIT 27

static bool set_up(vpanel *panel, bool timed) {
    if (!vpanel_set_option(panel, "frames", "frames") || !vpanel_set_option(panel, "waive", "h.active"))
        return false;
    if (!timed)
        return vpanel_set_clock(panel, 10e6) && vpanel_set_option(panel, "expect", "expected.png");
    return vpanel_connect(panel, "clk", 0, CLOCK_BIT, 1) && vpanel_connect(panel, "rgb", 0, 0, 24) &&
           vpanel_connect(panel, "hsync", 0, 24, 1) && vpanel_connect(panel, "vsync", 0, 25, 1) &&
           vpanel_connect(panel, "de", 0, 26, 1);
}

static bool push(vpanel *panel, const uint32_t *words, size_t count, bool timed) {
    bool pushed = true;
    for (uint32_t i = 0; timed && i < 2 * count; i++)
        pushed &=
            vpanel_push_bits(panel, (int64_t)i * HALF_PERIOD_PS, 0, words[i / 2] | i % 2 << CLOCK_BIT, 0);
    for (size_t i = 0; !timed && i < count; i++)
        pushed &= vpanel_push_cycle(panel, words[i]);
    return pushed;
}

static int check(vpanel *panel, const uint32_t *words, size_t count, bool timed) {
    if (!set_up(panel, timed))
        return EXIT_ERROR;
    const bool pushed = push(panel, words, count, timed);
    const vpanel_result *result = vpanel_finish(panel) ? vpanel_get_result(panel) : NULL;
    if (!result || (!pushed && result->verdict != VPANEL_PASS))
        return EXIT_ERROR;
    const char *report = vpanel_get_report(panel, "verbose");
    if (!report || !vpanel_save_report(panel, "json", "report.json"))
        return EXIT_ERROR;
    (void)fputs(report, stdout);
    return (int)result->verdict;
}

int main(int count, char **arguments) {
    uint32_t words[WORD_LIMIT];
    FILE *file = count == 4 ? fopen(arguments[2], "rb") : NULL;
    const size_t word_count = file ? fread(words, sizeof *words, WORD_LIMIT, file) : 0;
    if (!file || fclose(file) != 0 || word_count == 0) {
        perror("the words");
        return EXIT_ERROR;
    }
    char message[256];
    vpanel *panel = vpanel_open(arguments[1], message, sizeof message);
    const int status =
        panel ? check(panel, words, word_count, strcmp(arguments[3], "changes") == 0) : EXIT_ERROR;
    if (status == EXIT_ERROR)
        (void)fprintf(stderr, "%s\n", panel ? vpanel_message(panel) : message);
    vpanel_close(panel);
    return status;
}
