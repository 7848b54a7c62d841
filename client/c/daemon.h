/* Finding the daemon, and starting it. idsc/_connect.py does the same for Python programs. */
#ifndef IDSC_DAEMON_H
#define IDSC_DAEMON_H

#include <stdbool.h>

#define SPELLED(name) #name
#define SPELLED_OUT(name) SPELLED(name)
#define INSTALL SPELLED_OUT(INSTALL_NAME) /* the build defines that */

/* A connected socket; of a daemon for this call alone, if no other can be had. With `is_aside`,
 * of the daemon that this install keeps where another has the usual socket. */
int reach_daemon(bool is_aside, bool *is_private);

_Noreturn void die_of_silence(void);

#endif
