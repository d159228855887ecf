/* A layer under a real process, loaded with LD_PRELOAD on Linux. It appends each change below DISK_LAYER_ROOT, each sync and each
 * write to standard output to the file DISK_LAYER_TRACE, which DiskEvent.cs reads.
 *
 * DISK_LAYER_FAULT="s 3 5" fails the third sync with errno 5. The kinds of call are w (writes), s (syncs) and n (names). After
 * ENOSPC, every later call that needs room fails too. The errno 0 kills the process just before the call. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <pthread.h>
#include <signal.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/uio.h>
#include <unistd.h>

#define REAL(name) ({ static __typeof__(name) *real; real ? real : (real = dlsym(RTLD_NEXT, #name)); })

/* Held across each call and its record, so that the trace has the order that the disk saw. */
static pthread_mutex_t gate = PTHREAD_MUTEX_INITIALIZER;
static const char *root;
static int trace = -1, fault_number, fault_errno, is_full;
static char fault_kind;

__attribute__((constructor)) static void start(void)
{
    const char *path = getenv("DISK_LAYER_TRACE"), *fault = getenv("DISK_LAYER_FAULT");
    if (path) trace = REAL(open64)(path, O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC, 0600);
    if (fault) sscanf(fault, "%c %d %d", &fault_kind, &fault_number, &fault_errno);
    root = getenv("DISK_LAYER_ROOT");
}

/* The path from the root, or NULL for one outside it. */
static const char *inside(const char *path)
{
    size_t length = root ? strlen(root) : 0;
    if (!root || strncmp(path, root, length) != 0) return NULL;
    return path[length] == '/' ? path + length + 1 : path[length] == 0 ? "" : NULL;
}

static const char *name_of(int fd, char path[PATH_MAX])
{
    char link[32];
    snprintf(link, sizeof link, "/proc/self/fd/%d", fd);
    ssize_t length = readlink(link, path, PATH_MAX - 1);
    path[length < 0 ? 0 : length] = 0;
    return strstr(path, " (deleted)") ? NULL : inside(path);
}

static void record(char kind, const char *name, int64_t offset, const void *data, size_t size)
{
    int saved = errno;
    struct __attribute__((packed)) { char kind; int64_t offset; int32_t name, data; } head = { kind, offset, strlen(name), size };
    struct iovec parts[] = { { &head, sizeof head }, { (void *)name, head.name }, { (void *)data, size } };
    if (writev(trace, parts, 3) != (ssize_t)(sizeof head + head.name + size)) abort();
    errno = saved;
}

/* Takes the gate, and says whether the call goes ahead. */
static int enter(char kind, const char *name, int needs_room)
{
    pthread_mutex_lock(&gate);
    if (kind == fault_kind && --fault_number == 0) {
        record('x', name, 0, NULL, 0);
        if (fault_errno == 0) raise(SIGKILL);
        is_full = fault_errno == ENOSPC;
    } else if (!(is_full && needs_room)) {
        return 1;
    }
    errno = fault_errno;
    return 0;
}

static ssize_t leave(ssize_t result, char kind, const char *name, int64_t offset, const void *data, size_t size)
{
    if (result >= 0) record(kind, name, offset, data, size);
    pthread_mutex_unlock(&gate);
    return result;
}

int open64(const char *path, int flags, ...)
{
    va_list rest;
    va_start(rest, flags);
    mode_t mode = flags & O_CREAT || (flags & O_TMPFILE) == O_TMPFILE ? va_arg(rest, mode_t) : 0;
    va_end(rest);
    const char *name = inside(path);
    int creates = name && flags & O_CREAT && access(path, F_OK) != 0;
    if (!creates && !(name && flags & O_TRUNC)) return REAL(open64)(path, flags, mode);
    int fd = enter(creates ? 'n' : 'w', name, creates) ? REAL(open64)(path, flags, mode) : -1;
    return leave(fd, creates ? 'c' : 't', name, 0, NULL, 0);
}

ssize_t pwrite64(int fd, const void *data, size_t size, off64_t offset)
{
    char path[PATH_MAX];
    const char *name = name_of(fd, path);
    if (!name) return REAL(pwrite64)(fd, data, size, offset);
    struct stat file;
    int grows = fstat(fd, &file) != 0 || offset + (off64_t)size > file.st_size;
    ssize_t done = enter('w', name, grows) ? REAL(pwrite64)(fd, data, size, offset) : -1;
    return leave(done, 'w', name, offset, data, done);
}

ssize_t write(int fd, const void *data, size_t size)
{
    if (fd != STDOUT_FILENO || !root) return REAL(write)(fd, data, size);
    pthread_mutex_lock(&gate);
    ssize_t done = REAL(write)(fd, data, size);
    return leave(done, 'o', "", 0, data, done);
}

int ftruncate64(int fd, off64_t length)
{
    char path[PATH_MAX];
    const char *name = name_of(fd, path);
    if (!name) return REAL(ftruncate64)(fd, length);
    return leave(enter('w', name, 0) ? REAL(ftruncate64)(fd, length) : -1, 't', name, length, NULL, 0);
}

int fsync(int fd)
{
    char path[PATH_MAX];
    const char *name = name_of(fd, path);
    if (!name) return REAL(fsync)(fd);
    int result = enter('s', name, 0) ? REAL(fsync)(fd) : -1;
    leave(0, result == 0 ? 's' : 'f', name, 0, NULL, 0);
    return result;
}

int fdatasync(int fd) { return fsync(fd); }

int mkdir(const char *path, mode_t mode)
{
    const char *name = inside(path);
    if (!name || access(path, F_OK) == 0) return REAL(mkdir)(path, mode);
    return leave(enter('n', name, 1) ? REAL(mkdir)(path, mode) : -1, 'd', name, 0, NULL, 0);
}

int rename(const char *from, const char *to)
{
    const char *name = inside(from), *new_name = inside(to);
    if (!name || !new_name) return REAL(rename)(from, to);
    return leave(enter('n', name, 0) ? REAL(rename)(from, to) : -1, 'r', name, 0, new_name, strlen(new_name));
}

static int remove_with(int (*call)(const char *), const char *path)
{
    const char *name = inside(path);
    if (!name || access(path, F_OK) != 0) return call(path);
    return leave(enter('n', name, 0) ? call(path) : -1, 'u', name, 0, NULL, 0);
}

int unlink(const char *path) { return remove_with(REAL(unlink), path); }

int rmdir(const char *path) { return remove_with(REAL(rmdir), path); }

/* .NET looks a P/Invoke up in the library that it names, which would pass this one by. A lookup here falls through to libc. */
void *dlopen(const char *path, int flags)
{
    Dl_info self;
    return REAL(dlopen)(path && strcmp(path, "libc.so.6") == 0 && dladdr((void *)start, &self) ? self.dli_fname : path, flags);
}
