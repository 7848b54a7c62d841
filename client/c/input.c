#include "input.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include "io.h"

#define MAX_READ_BYTES (1u << 20)
#define USUAL_PIPE_BYTES (1u << 16)

static int stream = NO_FD;
static uint64_t pending_ask; /* the number of the `read` that waits for input, or zero */
static size_t pending_size;
static Buffer frame, chunk;

static void begin_answer(uint64_t ask) {
    begin_frame(&frame, "answer");
    put_number(&frame, "ask", ask);
}

static int open_asked(const Reply *reply) {
    if (reply->open_stdin) return dup(STDIN_FILENO);
    int flags = O_RDONLY | O_NOCTTY | O_CLOEXEC | (reply->optional ? O_NONBLOCK : 0);
    return open(terminated(&chunk, reply->open), flags);
}

static void answer_open(int daemon, const Reply *reply) {
    struct stat status;
    if (stream != NO_FD) close(stream);
    stream = NO_FD;
    pending_ask = 0;
    begin_answer(reply->ask);
    int fd = open_asked(reply);
    if (fd < 0 || fstat(fd, &status)) {
        put_number(&frame, "errno", (uint64_t)errno);
        send_frame(daemon, &frame, NO_FD);
    } else if (S_ISDIR(status.st_mode) || (S_ISREG(status.st_mode) && status.st_size)) {
        put_number(&frame, "fds", 1);
        send_frame(daemon, &frame, fd);
        close(fd);
    } else { /* pipes, terminals, and the files of /proc, which claim to be empty */
        stream = fd;
        put_flag(&frame, "stream", true);
        put_flag(&frame, "regular", S_ISREG(status.st_mode));
        send_frame(daemon, &frame, NO_FD);
    }
}

void take_ask(int daemon, const Reply *reply) {
    if (reply->open.data || reply->open_stdin) {
        answer_open(daemon, reply);
    } else if (reply->read && stream != NO_FD) {
        pending_ask = reply->ask;
        pending_size = reply->read < MAX_READ_BYTES ? (size_t)reply->read : MAX_READ_BYTES;
    } else {
        die("the daemon asked for something that this idsc does not know; run: idsd stop");
    }
}

static void answer_read(int daemon) {
    chunk.size = 0;
    reserve_or_die(&chunk, pending_size);
    ssize_t size = read(stream, chunk.data, pending_size);
    int cause = errno;
    if (size < 0 && (cause == EINTR || cause == EAGAIN)) return;
    if (size == USUAL_PIPE_BYTES) enlarge_pipe(stream);
    begin_answer(pending_ask);
    if (size < 0) put_number(&frame, "errno", (uint64_t)cause);
    else put_bytes(&frame, "data", chunk.data, (size_t)size);
    send_frame(daemon, &frame, NO_FD);
    pending_ask = 0;
}

void await_daemon(int daemon) {
    while (pending_ask) {
        struct pollfd watched[] = {{daemon, POLLIN, 0}, {stream, POLLIN, 0}};
        if (poll(watched, 2, -1) < 0) continue;
        if (watched[1].revents) answer_read(daemon);
        if (watched[0].revents) return;
    }
}
