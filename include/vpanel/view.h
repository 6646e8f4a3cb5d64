/* libvpanel-view: a window that shows a panel while it is fed. It needs SDL, which libvpanel does not.
 *
 * The window runs on a thread of its own, and a process can have one at a time. A slow window skips pictures,
 * never cycles. While the user has paused it, pushing waits. */
#ifndef VPANEL_VIEW_H
#define VPANEL_VIEW_H

#include <vpanel/vpanel.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Call it before the first push. The window belongs to the handle, and vpanel_close closes it. It fails if
 * there is no display; the panel then works on without a window. */
VPANEL_API bool vpanel_open_window(vpanel *panel);

/* False once the user has closed it. The check goes on either way. */
VPANEL_API bool vpanel_window_is_open(const vpanel *panel);

/* Returns when the user has closed the window: for a look at the last picture, after vpanel_finish. */
VPANEL_API bool vpanel_wait_for_window(vpanel *panel);

#ifdef __cplusplus
}
#endif

#endif
