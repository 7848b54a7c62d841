/* Finding the daemon, and starting it. idsc/_connect.py does the same for Python programs. */
#ifndef IDSC_DAEMON_H
#define IDSC_DAEMON_H

#include <stdbool.h>

/* A connected socket; of a daemon for this call alone, if no other can be had. */
int reach_daemon(bool *is_private);

#endif
