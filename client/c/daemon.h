/* Finding the daemon, and starting it. idsc/_connect.py does the same for Python programs. */
#ifndef IDSC_DAEMON_H
#define IDSC_DAEMON_H

/* A connected socket. Does not return without one. */
int reach_daemon(void);

#endif
