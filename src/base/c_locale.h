/* Numbers are read and written the same way whatever locale the host program has chosen. */
#pragma once

#include <locale.h>

/* Switches this thread to the C locale. Give the result to c_locale_leave. */
static inline locale_t c_locale_enter(void) {
    const locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    return plain ? uselocale(plain) : (locale_t)0;
}

static inline void c_locale_leave(locale_t previous) {
    if (previous)
        freelocale(uselocale(previous));
}
