/* idsc: hands its arguments to the daemon, then opens, reads, writes and exits as it is told. */
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include "daemon.h"
#include "input.h"
#include "io.h"

#define ATTEMPTS 4
/* Small, so that long output is spliced and touches no fresh memory here. */
#define RECEIVE_BYTES (1u << 13)
#define COPY_BYTES (1u << 16)
#define UNANSWERED (-1)

/* Keeps our own descriptors off 0 to 2. Writing to what was closed still fails. */
static void fill_closed_streams(void) {
    struct pollfd streams[] = {{0, 0, 0}, {1, 0, 0}, {2, 0, 0}};
    poll(streams, 3, 0);
    for (int fd = 0; fd < 3; fd++)
        if (streams[fd].revents & POLLNVAL) open("/dev/null", O_RDONLY);
}

static bool has_no_input(void) {
    struct stat status;
    return !fstat(STDIN_FILENO, &status) && S_ISCHR(status.st_mode) &&
           (status.st_rdev == makedev(1, 3) || isatty(STDIN_FILENO));
}

/* Opening the dictionary folder before it is asked for saves a round trip. */
static int put_folder(Buffer *frame) {
    const char *key = "user_dicts", *path = variable("IDSGREP_DICTDIR");
    const char *data = variable("XDG_DATA_HOME"), *home = variable("HOME");
    if (path) key = "dictdir";
    else if (data) path = JOIN(data, "/idsd/dicts");
    else path = home ? JOIN(home, "/.local/share/idsd/dicts") : "";
    put_bytes(frame, key, path, strlen(path));
    int fd = open(path, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (fd < 0) put_number(frame, "errno", (uint64_t)errno);
    else put_number(frame, "fds", 1);
    return fd < 0 ? NO_FD : fd;
}

static void write_out(Bytes bytes) {
    if (!write_all(STDOUT_FILENO, bytes)) DIE("standard output: ", strerror(errno));
}

static _Noreturn void die_in_mid_answer(void) {
    die("the daemon stopped before the answer was complete; try again");
}

/* Into a pipe, the kernel can hand long output on without copying it. */
static void relay_output(int daemon, size_t size, Buffer *scratch) {
    static bool is_enlarged;
    if (size >= COPY_BYTES / 2 && !is_enlarged) enlarge_pipe(STDOUT_FILENO), is_enlarged = true;
    for (bool can_splice = true; size;) {
        ssize_t moved = can_splice ? splice(daemon, NULL, STDOUT_FILENO, NULL, size, 0) : -1;
        if (moved < 0) {
            can_splice = false;
            reserve_or_die(scratch, COPY_BYTES);
            moved = read(daemon, scratch->data, size < COPY_BYTES ? size : COPY_BYTES);
            if (moved > 0) write_out((Bytes){scratch->data, (size_t)moved});
        }
        if (moved <= 0) die_in_mid_answer();
        size -= (size_t)moved;
    }
}

/* False at the end of the connection. */
static bool receive(int daemon, Buffer *received) {
    reserve_or_die(received, RECEIVE_BYTES);
    uint8_t *end = received->data + received->size;
    for (;;) {
        await_daemon(daemon);
        ssize_t size = read(daemon, end, RECEIVE_BYTES);
        if (size > 0) received->size += (size_t)size;
        if (size >= 0 || errno != EINTR) return size > 0;
    }
}

/* The exit status, or UNANSWERED if the request may safely go to another daemon. */
static int converse(int daemon) {
    static Buffer received;
    size_t done = received.size = 0;
    for (bool answered = false;;) {
        Reply reply;
        size_t size, offset, held = received.size - done;
        Bytes input = {held ? received.data + done : NULL, held};
        switch (decode_frame(input, &reply, &size)) {
        case FRAME_MALFORMED:
            die("what answers on the socket is not idsd; check IDSD_SOCKET");
        case FRAME_PARTIAL:
            if (starts_output(input, &offset)) {
                answered = true;
                write_out((Bytes){input.data + offset, held - offset});
                done = received.size = 0;
                relay_output(daemon, size - held, &received);
                continue;
            }
            if (done) memmove(received.data, received.data + done, held);
            received.size = held;
            done = 0;
            if (receive(daemon, &received)) continue;
            if (answered) die_in_mid_answer();
            return UNANSWERED;
        case FRAME_WHOLE:
            done += size;
        }
        if (spells(reply.code, "restart") && !answered) return UNANSWERED;
        answered = true;
        write_out(reply.out);
        write_all(STDERR_FILENO, reply.err);
        if (reply.message.data) die(terminated(&(Buffer){0}, reply.message));
        if (reply.has_exit) return (int)(reply.exit & 0xFF);
        if (reply.close) close_stream(reply.close);
        if (reply.ask) take_ask(daemon, &reply);
    }
}

int main(int argc, char **argv) {
    static Buffer request;
    bool is_private = false;
    fill_closed_streams();
    begin_frame(&request, "run");
    put_list(&request, "args", argv + (argc > 0), (size_t)(argc - (argc > 0)));
    put_number(&request, "build", BUILD_TIME);
    put_flag(&request, "terminal", isatty(STDOUT_FILENO));
    put_flag(&request, "error_terminal", isatty(STDERR_FILENO));
    put_flag(&request, "no_input", has_no_input());
    int folder = put_folder(&request);
    for (int attempt = 0; attempt < ATTEMPTS && !is_private; attempt++) {
        int daemon = reach_daemon(&is_private);
        send_frame(daemon, &request, folder);
        int status = converse(daemon);
        if (status != UNANSWERED) _exit(status);
        close(daemon);
    }
    die("the daemon stopped without answering; to see why, run: idsd serve");
}
