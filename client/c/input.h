/* What the daemon asks for: files opened with the caller's rights, and streams read. */
#ifndef IDSC_INPUT_H
#define IDSC_INPUT_H

#include "wire.h"

/* Answers an `open` at once, and notes a `read` for `await_daemon`. */
void take_ask(int daemon, const Reply *reply);
void close_stream(uint64_t number);

/* Returns when the daemon may be read, having answered each `read` whose input came first. */
void await_daemon(int daemon);

#endif
