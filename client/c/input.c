#include "input.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include "io.h"

#define MAX_READ_BYTES (1u << 20)
#define USUAL_PIPE_BYTES (1u << 16)
#define MAX_STREAMS 4 /* a batch's patterns, a source and its index can be open at once */

typedef struct {
    uint64_t number;      /* of the ask that opened it; zero if this slot is free */
    uint64_t pending_ask; /* the `read` that waits for input, or zero */
    size_t pending_size;
    int fd;
} Stream;

static Stream streams[MAX_STREAMS];
static Buffer frame, chunk;

static _Noreturn void die_of_strange_ask(void) {
    die("the daemon asked for something that this idsc does not know; run: idsd stop");
}

static Stream *stream_numbered(uint64_t number) {
    for (Stream *stream = streams; stream < streams + MAX_STREAMS; stream++)
        if (stream->number == number) return stream;
    die_of_strange_ask();
}

void close_stream(uint64_t number) {
    Stream *stream = stream_numbered(number);
    close(stream->fd);
    *stream = (Stream){0};
}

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
        *stream_numbered(0) = (Stream){.number = reply->ask, .fd = fd};
        put_flag(&frame, "stream", true);
        put_flag(&frame, "regular", S_ISREG(status.st_mode));
        send_frame(daemon, &frame, NO_FD);
    }
}

void take_ask(int daemon, const Reply *reply) {
    if (reply->open.data || reply->open_stdin) {
        answer_open(daemon, reply);
    } else if (reply->read && reply->stream) {
        Stream *stream = stream_numbered(reply->stream);
        stream->pending_ask = reply->ask;
        stream->pending_size = reply->read < MAX_READ_BYTES ? (size_t)reply->read : MAX_READ_BYTES;
    } else {
        die_of_strange_ask();
    }
}

static void answer_read(int daemon, Stream *stream) {
    chunk.size = 0;
    reserve_or_die(&chunk, stream->pending_size);
    ssize_t size = read(stream->fd, chunk.data, stream->pending_size);
    int cause = errno;
    if (size < 0 && (cause == EINTR || cause == EAGAIN)) return;
    if (size == USUAL_PIPE_BYTES) enlarge_pipe(stream->fd);
    begin_answer(stream->pending_ask);
    if (size < 0) put_number(&frame, "errno", (uint64_t)cause);
    else put_bytes(&frame, "data", chunk.data, (size_t)size);
    send_frame(daemon, &frame, NO_FD);
    stream->pending_ask = 0;
}

void await_daemon(int daemon) {
    struct pollfd watched[MAX_STREAMS + 1] = {[MAX_STREAMS] = {daemon, POLLIN, 0}};
    while (!watched[MAX_STREAMS].revents) {
        bool is_reading = false;
        for (int i = 0; i < MAX_STREAMS; i++) {
            watched[i] = (struct pollfd){streams[i].pending_ask ? streams[i].fd : NO_FD, POLLIN, 0};
            is_reading |= watched[i].fd != NO_FD;
        }
        if (!is_reading) return;
        poll(watched, MAX_STREAMS + 1, -1);
        for (int i = 0; i < MAX_STREAMS; i++)
            if (watched[i].revents) answer_read(daemon, streams + i);
    }
}
