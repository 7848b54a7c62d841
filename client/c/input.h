/* What the daemon asks for: files opened with the caller's rights, and streams read. */
#ifndef IDSC_INPUT_H
#define IDSC_INPUT_H

#include "wire.h"

/* Answers an `open` at once, and notes a `read` for `await_daemon`. Returns whether it has opened
 * something that no second daemon could be given. */
bool take_ask(int daemon, const Reply *reply);
void close_stream(uint64_t number);

/* Returns when the daemon may be read, having answered each `read` whose input came first.
 * A daemon that is silent is pinged, and the program ends if it does not answer that. */
void await_daemon(int daemon);

/* A batch's patterns are kept from the daemon's last mark, unless it says that there is no use. */
void keep_patterns_from(uint64_t offset);
void forget_patterns(void);
/* After a daemon is lost: returns when there is something to ask the next one. */
void await_patterns(void);

#endif
