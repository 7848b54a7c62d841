/* Messages and whole writes. */
#ifndef IDSC_IO_H
#define IDSC_IO_H

#include <stdbool.h>
#include <stddef.h>

#include "wire.h"

#define NO_FD (-1)

__attribute__((format(printf, 1, 2))) void warn(const char *format, ...);
__attribute__((format(printf, 1, 2))) _Noreturn void die(const char *format, ...);
__attribute__((format(printf, 1, 2))) char *formatted(const char *format, ...);

/* The variable's value; NULL if it is unset or empty. */
const char *variable(const char *name);

bool write_all(int fd, Bytes bytes);

/* A failure shows at the next read, after whatever the daemon said last. */
void send_frame(int daemon, Buffer *frame, int passed_fd);

/* Saves wake-ups on a long stream. Does nothing to what is not a pipe. */
void enlarge_pipe(int fd);

#endif
