/* libvpanel: a virtual TFT panel to feed from a program.
 *
 * Open a panel and set it up. Then check a file, or push cycles or timed changes and finish. Read the result.
 *
 * Errors     A function that fails returns false or NULL, and vpanel_message says why. A signal that the
 *            panel would reject is not an error but a result. The library never prints, aborts or exits.
 * Ownership  Whatever you pass stays yours, and is not used after the call. Whatever is returned belongs to
 *            the handle: do not free it.
 * Growth     Later releases may add members to the end of any structure, and values to any enumeration.
 * Threads    Handles share nothing. Use each from one thread at a time. */
#ifndef VPANEL_VPANEL_H
#define VPANEL_VPANEL_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#if defined(__GNUC__)
#define VPANEL_API __attribute__((visibility("default")))
#else
#define VPANEL_API
#endif

#ifdef __cplusplus
extern "C" {
#endif

/* ---- The handle ---- */

typedef struct vpanel vpanel;

typedef struct vpanel_info {
    const char *name;
    const char *roles; /* The pins that vpanel_connect takes, with spaces between them. */
    unsigned width;
    unsigned height;
    unsigned lane_count;      /* 0 for parallel RGB. */
    unsigned words_per_cycle; /* 1, unless there are more than four lanes. */
    const char *title;
    const char *const *aliases; /* Its other names, up to a NULL. */
} vpanel_info;

/* Such as "0.1.0". The text is constant. */
VPANEL_API const char *vpanel_version(void);

/* Lists the built-in panels, from index 0 until it gives NULL. The text is constant. */
VPANEL_API const char *vpanel_builtin_name(size_t index);

/* Opens a panel file, or a built-in panel by its name or the start of it. The handle is yours, to give to
 * vpanel_close. On failure the reason is written to `message`, which may be NULL. */
VPANEL_API vpanel *vpanel_open(const char *name_or_path, char *message, size_t message_size);

/* Frees the handle and all that belongs to it. NULL is allowed. */
VPANEL_API void vpanel_close(vpanel *panel);

/* Why the last call that failed did so. Never NULL, even for a null handle. Valid until the next call. */
VPANEL_API const char *vpanel_message(const vpanel *panel);

/* Valid until the handle is closed. A size that the panel lacks comes with the option "size" or, for "auto",
 * with the first frame. */
VPANEL_API const vpanel_info *vpanel_get_info(const vpanel *panel);

/* ---- Findings ---- */

/* The values are the exit codes of `vpanel check`. */
typedef enum vpanel_verdict { VPANEL_PASS = 0, VPANEL_FAIL = 1, VPANEL_INCOMPLETE = 3 } vpanel_verdict;

typedef enum vpanel_status {
    VPANEL_STATUS_PASS = 0,
    VPANEL_STATUS_FAIL = 1,
    VPANEL_STATUS_WARN = 2,
    VPANEL_STATUS_WAIVED = 3,
    VPANEL_STATUS_INCONCLUSIVE = 4,
    VPANEL_STATUS_UNCHECKED = 5
} vpanel_status;

typedef struct vpanel_rule {
    const char *id;
    vpanel_status status;
    const char *reason; /* What would decide an inconclusive or unchecked rule; otherwise "". */
    const char *unit;   /* As in the JSON report: "Hz", "s", "clk" and so on, or "". */
    double min;         /* Each of these four is NaN where there is none. */
    double max;
    double measured_min;
    double measured_max;
} vpanel_rule;

typedef struct vpanel_violation {
    const char *rule;
    vpanel_status status; /* Fail, warn or waived. */
    const char *text;     /* One line for a person, with the rule, the value, the limit and the time. */
    int64_t time_ps;
    int64_t frame; /* These two count from 0, and are -1 where there is none. */
    int64_t line;
    double measured; /* In the rule's unit; NaN if it has none. */
    uint64_t count;  /* In a result: how often it happened. In a callback: 1. */
} vpanel_violation;

typedef struct vpanel_hint {
    const char *id;
    const char *text;
} vpanel_hint;

typedef struct vpanel_result {
    vpanel_verdict verdict;
    bool finished; /* Otherwise this is the result so far. */
    int64_t whole_frames;
    int64_t cycles;
    size_t rule_count;
    const vpanel_rule *const *rules;
    size_t violation_count;
    const vpanel_violation *const *violations;
    size_t hint_count;
    const vpanel_hint *const *hints;
} vpanel_result;

typedef struct vpanel_frame {
    int64_t index; /* From 0; -1 if its start was not seen. */
    bool whole;
    int64_t start_ps;
    unsigned width;
    unsigned height;
} vpanel_frame;

/* What the glass shows: width * height * 3 bytes of RGB, from the top left. The frame is decoded only if you
 * ask. Takes the pointer that a callback got, not a copy, and is valid until that callback returns. */
VPANEL_API const uint8_t *vpanel_frame_pixels(const vpanel_frame *frame);

/* ---- Setting up: before anything is pushed or read ---- */

/* Callbacks run on the calling thread, inside the functions that push, flush, finish or read. What they get
 * is valid until they return. They must return normally, and any call that would change the handle fails. */
typedef struct vpanel_callbacks {
    size_t size; /* sizeof(vpanel_callbacks). Members that you do not use must be zero. */
    void *context;
    /* Gets each frame as soon as it is whole, and each that ends before it is. */
    void (*on_frame)(void *context, const vpanel_frame *frame);
    /* Gets the first violation of each kind. Its status can still change: the result has the last word. */
    void (*on_violation)(void *context, const vpanel_violation *violation);
    /* Gets every later one, of which there may be one for each pixel. */
    void (*on_repeat)(void *context, const vpanel_violation *violation);
} vpanel_callbacks;

/* The structure is copied. Its context stays yours, and must last until the finish. */
VPANEL_API bool vpanel_set_callbacks(vpanel *panel, const vpanel_callbacks *callbacks);

/* `level` is "low", "high" or "open". */
VPANEL_API bool vpanel_set_strap(vpanel *panel, const char *strap, const char *level);

/* Any option of `vpanel check` but "panel", without its dashes. A flag such as "strict" takes NULL as its
 * value. So may "html", which then only keeps what that report needs. Reports such as "json" are written at
 * the end of the input, and never to standard output. */
VPANEL_API bool vpanel_set_option(vpanel *panel, const char *name, const char *value);

/* The pixel clock, which pushing cycles needs. With timed changes it replaces the times, which then only put
 * the changes in order. */
VPANEL_API bool vpanel_set_clock(vpanel *panel, double hertz);

/* Timed changes arrive on ports. A port has a number of your choice, below this limit, and carries either 32
 * bits, which several pins may share, or one voltage. */
#define VPANEL_PORT_LIMIT 128

/* Wires a pin, such as "clk", "r", "lane0" or "vdd", to `width` bits of a port, from `first_bit` up. */
VPANEL_API bool vpanel_connect(vpanel *panel, const char *role, unsigned port, unsigned first_bit,
                               unsigned width);

/* Wires a pin to a port that carries its voltage. */
VPANEL_API bool vpanel_connect_volts(vpanel *panel, const char *role, unsigned port);

/* ---- Checking files ---- */

/* Checks a trace to its end, as `vpanel check` does, in place of pushing and finishing. True says only that
 * this worked: the verdict is in the result. If the file cannot be opened or wired, the handle can be set up
 * further and tried again. If it turns out to be damaged, the result covers what was read, and is no pass. */
VPANEL_API bool vpanel_check_file(vpanel *panel, const char *path);

/* The same for several files of one capture. */
VPANEL_API bool vpanel_check_files(vpanel *panel, const char *const *paths, size_t count);

/* Makes those two return soon, with the result so far, as Ctrl-C does to `vpanel check`. Unlike the other
 * functions, it may be called from any thread, a callback or a signal handler. */
VPANEL_API void vpanel_stop(vpanel *panel);

/* ---- Pushing: either cycles or timed changes ----
 *
 * The first push sets the check up; no later one allocates, unless it is for the option "html" or a window,
 * or the panel still has to learn its mode, a polarity or its size from the video. A push that is refused has
 * no effect, except that the verdict can no longer be a pass. */

/* One cycle of parallel RGB, with the syncs and DE at their pin levels. A 6-bit panel takes the top bits. */
static inline uint32_t vpanel_rgb_word(uint8_t red, uint8_t green, uint8_t blue, bool hsync, bool vsync,
                                       bool de) {
    const uint32_t r = red, g = green, b = blue;
    return b | g << 8 | r << 16 | (hsync ? 1u << 24 : 0) | (vsync ? 1u << 25 : 0) | (de ? 1u << 26 : 0);
}

/* One cycle of four LVDS lanes, as 7-bit symbols of which bit 6 is sent first. */
static inline uint32_t vpanel_lvds_word(uint8_t lane0, uint8_t lane1, uint8_t lane2, uint8_t lane3) {
    return (lane0 & 0x7Fu) | (lane1 & 0x7Fu) << 7 | (lane2 & 0x7Fu) << 14 | (lane3 & 0x7Fu) << 21;
}

/* For a panel with one word a cycle. */
VPANEL_API bool vpanel_push_cycle(vpanel *panel, uint32_t word);

/* `words` holds cycle_count * words_per_cycle words. They are yours again when the call returns. */
VPANEL_API bool vpanel_push_cycles(vpanel *panel, const uint32_t *words, size_t cycle_count);

/* A port has this value from `time_ps` on. Where a bit of `unknown` is set, a 0 in `value` means x and a 1
 * means z. Time must not run backwards. A port is unknown until its first change. */
VPANEL_API bool vpanel_push_bits(vpanel *panel, int64_t time_ps, unsigned port, uint32_t value,
                                 uint32_t unknown);

/* The same for a voltage. NaN is unknown. */
VPANEL_API bool vpanel_push_volts(vpanel *panel, int64_t time_ps, unsigned port, double volts);

/* Time passes with no change, as it may before the finish. */
VPANEL_API bool vpanel_advance(vpanel *panel, int64_t time_ps);

/* Small pushes are gathered before they are checked. This checks what is waiting, and calls the callbacks. */
VPANEL_API bool vpanel_flush(vpanel *panel);

/* ---- The result ---- */

/* Ends the input. True says only that this worked: the verdict is in the result. */
VPANEL_API bool vpanel_finish(vpanel *panel);

/* The final result or, before the finish, the result so far. It and all that it points to are valid until the
 * next vpanel_get_result or vpanel_close. */
VPANEL_API const vpanel_result *vpanel_get_result(vpanel *panel);

/* One of the result's rules, or NULL if it has none with this id. Valid as long as the result is. */
VPANEL_API const vpanel_rule *vpanel_find_rule(const vpanel_result *result, const char *id);

/* A report as `vpanel check` gives it. `format` is "text", "verbose", "json", "junit", "wiring", "markers"
 * for a file or, after the finish and with the option of that name, "html". Valid until the next
 * vpanel_get_report or vpanel_close. */
VPANEL_API const char *vpanel_get_report(vpanel *panel, const char *format);

/* Writes a report to a file, which appears only once it is complete. It refuses to replace a trace. */
VPANEL_API bool vpanel_save_report(vpanel *panel, const char *format, const char *path);

#ifdef __cplusplus
}
#endif

#endif
