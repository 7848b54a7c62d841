#include "daemon.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/un.h>
#include <sys/wait.h>
#include <unistd.h>

#include "io.h"

#define START_TIMEOUT_MS 60000

typedef struct {
    const char *path;
    bool is_named; /* by the user, so that its folder is not ours to judge */
} Place;

static Place socket_place(void) {
    const char *named = variable("IDSD_SOCKET"), *runtime = variable("XDG_RUNTIME_DIR");
    const char *temporary = variable("TMPDIR");
    if (named) return (Place){named, true};
    if (runtime) return (Place){formatted("%s/idsd/socket", runtime), false};
    return (Place){formatted("%s/idsd-%u/socket", temporary ? temporary : "/tmp", geteuid()), false};
}

static char *folder_of(const char *path) {
    const char *slash = strrchr(path, '/');
    return formatted("%.*s", !slash || slash == path ? 1 : (int)(slash - path), slash ? path : ".");
}

static int close_failed(int fd) {
    int cause = errno;
    close(fd);
    errno = cause;
    return NO_FD;
}

/* Sets errno where it fails: EPERM if the daemon is another user's. */
static int connect_to(const char *path) {
    struct sockaddr_un address = {.sun_family = AF_UNIX};
    int folder = NO_FD;
    if (strlen(path) >= sizeof address.sun_path) {
        const char *slash = strrchr(path, '/');
        if ((folder = open(folder_of(path), O_PATH | O_CLOEXEC)) < 0) return NO_FD;
        char *alias = formatted("/proc/self/fd/%d/%s", folder, slash ? slash + 1 : path);
        if (strlen(alias) >= sizeof address.sun_path)
            die("the socket's name is too long; shorten the last part of IDSD_SOCKET=%s", path);
        path = alias;
    }
    strcpy(address.sun_path, path);
    int fd = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);
    if (fd >= 0 && connect(fd, (struct sockaddr *)&address, sizeof address)) fd = close_failed(fd);
    if (folder != NO_FD) close_failed(folder);
    if (fd < 0) return NO_FD;

    struct ucred peer;
    socklen_t size = sizeof peer;
    if (getsockopt(fd, SOL_SOCKET, SO_PEERCRED, &peer, &size)) return close_failed(fd);
    if (peer.uid == 0 || peer.uid == geteuid()) return fd;
    errno = EPERM;
    return close_failed(fd);
}

static void close_from(int first) {
#ifdef SYS_close_range
    if (!syscall(SYS_close_range, first, ~0u, 0)) return;
#endif
    for (long fd = first, end = sysconf(_SC_OPEN_MAX); fd < end; fd++) close((int)fd);
}

/* In a child: keeps nothing of the caller's but its environment and folder. */
static _Noreturn void become_daemon(const char *mode, int input, int messages) {
    int nothing = open("/dev/null", O_RDWR);
    dup2(input == NO_FD ? nothing : input, STDIN_FILENO);
    dup2(nothing, STDOUT_FILENO);
    dup2(messages, STDERR_FILENO);
    close_from(3);
    sigset_t none;
    sigemptyset(&none);
    sigprocmask(SIG_SETMASK, &none, NULL);
    for (int number = 1; number < NSIG; number++) signal(number, SIG_DFL);

    char self[PATH_MAX] = "";
    if (readlink("/proc/self/exe", self, sizeof self - 1) > 0) {
        char *beside = formatted("%s/idsd", folder_of(self));
        execl(beside, beside, "serve", mode, (char *)NULL);
    }
    execlp("idsd", "idsd", "serve", mode, (char *)NULL);
    die("cannot run idsd, neither beside %s nor on PATH: %s", self, strerror(errno));
}

/* Returns when the daemon listens or dies, for either closes its standard error. */
static void start_daemon(char *said, size_t room) {
    int ends[2];
    if (pipe2(ends, O_CLOEXEC)) return;
    pid_t child = fork();
    if (!child) {
        setsid();
        if (fork()) _exit(0);
        become_daemon(formatted("--on-demand=%lld", (long long)BUILD_TIME), NO_FD, ends[1]);
    }
    close(ends[1]);
    if (child > 0) waitpid(child, NULL, 0);
    for (char piece[512];;) {
        if (poll(&(struct pollfd){ends[0], POLLIN, 0}, 1, START_TIMEOUT_MS) == 0)
            die("the daemon did not start within a minute; to see why, run: idsd serve");
        ssize_t size = read(ends[0], piece, sizeof piece);
        if (size <= 0) break;
        snprintf(said + strlen(said), room - strlen(said), "%.*s", (int)size, piece);
    }
    said[strcspn(said, "\n")] = '\0';
    close(ends[0]);
}

static bool is_ours_alone(const char *folder) {
    struct stat status;
    return !lstat(folder, &status) && S_ISDIR(status.st_mode) && status.st_uid == geteuid() &&
           !(status.st_mode & 077);
}

/* Of many callers at once, one starts the daemon while the rest wait for the lock. */
static int start_and_connect(Place place, char *why_not, size_t room) {
    char *folder = folder_of(place.path);
    mkdir(folder, 0700);
    if (!place.is_named && !is_ours_alone(folder)) {
        snprintf(why_not, room, "%s is not a folder of this user's with mode 0700", folder);
        return NO_FD;
    }
    int lock = open(formatted("%s.start", place.path), O_RDWR | O_CREAT | O_NOFOLLOW | O_CLOEXEC, 0600);
    if (lock < 0 || flock(lock, LOCK_EX)) {
        snprintf(why_not, room, "%s: %s", folder, strerror(errno));
        return NO_FD;
    }
    int fd = connect_to(place.path);
    if (fd == NO_FD) {
        start_daemon(why_not, room);
        fd = connect_to(place.path);
    }
    close(lock);
    return fd;
}

static int start_private_daemon(void) {
    int ends[2];
    pid_t child;
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) || (child = fork()) < 0)
        die("cannot start a daemon: %s", strerror(errno));
    if (!child) become_daemon("--private", ends[1], STDERR_FILENO);
    close(ends[1]);
    return ends[0];
}

int reach_daemon(void) {
    Place place = socket_place();
    int fd = connect_to(place.path);
    if (fd != NO_FD) return fd;
    if (place.is_named && (errno == EPERM || errno == EACCES))
        die("%s belongs to another user; unset IDSD_SOCKET or name another socket", place.path);
    char why_not[1024] = "";
    if ((fd = start_and_connect(place, why_not, sizeof why_not)) != NO_FD) return fd;
    if (isatty(STDERR_FILENO))
        warn("no daemon can stay at %s, so this call is slow (%s)", place.path, why_not);
    return start_private_daemon();
}
