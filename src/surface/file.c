/* Saving to a path and loading from one. */
#include "core/call.h"
#include "core/memory.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* The end of a path says most, so that is the part that is quoted. */
static tocher_status io_error(tc_call *call, const char *action, const char *path, int error) {
    enum { SHOWN = 36 };
    size_t length = strlen(path);
    bool cut = length > SHOWN;
    char shown[SHOWN + 4];
    (void)snprintf(shown, sizeof shown, "%s%s", cut ? "..." : "",
                   cut ? path + length - SHOWN : path);
    tc_set_message(call, "cannot %s %s: %s", action, tc_excerpt(shown).text, strerror(error));
    errno = error;
    return TOCHER_IO_ERROR;
}

static bool write_to_file(void *file, const void *bytes, size_t size) {
    return fwrite(bytes, 1, size, file) == size;
}

/* Closes the descriptor whatever happens. */
static tocher_status write_and_close(tc_call *call, const tocher_surface *surface, int descriptor,
                                     bool sync, const char *path) {
    FILE *file = fdopen(descriptor, "wb");
    if (!file) {
        (void)close(descriptor);
        return tc_no_memory(call);
    }
    tocher_status status = tocher_surface_write(call->caller, surface, write_to_file, file);
    if (!status && (fflush(file) != 0 || (sync && fsync(descriptor) != 0 && errno != EINVAL)))
        status = TOCHER_IO_ERROR;
    int error = errno;
    if (fclose(file) != 0 && !status) {
        status = TOCHER_IO_ERROR;
        error = errno;
    }
    return status == TOCHER_IO_ERROR ? io_error(call, "write", path, error) : status;
}

/* Creates a new file in the folder of `target`. */
static int create_beside(const char *target, char temporary[PATH_MAX]) {
    const char *slash = strrchr(target, '/');
    int folder = slash ? (int)(slash + 1 - target) : 0;
    for (int attempt = 0; attempt < 1000; attempt++) {
        if (snprintf(temporary, PATH_MAX, "%.*s.tocher-%ld-%d.part", folder, target, (long)getpid(),
                     attempt) >= PATH_MAX) {
            errno = ENAMETOOLONG;
            break;
        }
        int descriptor = open(temporary, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
        if (descriptor >= 0 || errno != EEXIST)
            return descriptor;
    }
    return -1;
}

tocher_status tocher_surface_save(tocher_call *caller, const tocher_surface *surface,
                                  const char *path) {
    tc_call call = tc_begin(caller);
    if (!surface || !path)
        return tc_fail(&call, TOCHER_BAD_OPTION, "the surface or the path is NULL");
    struct stat old;
    bool exists = stat(path, &old) == 0;
    if (exists && !S_ISREG(old.st_mode)) { /* a pipe or a device is written to, not replaced */
        int descriptor = open(path, O_WRONLY | O_CLOEXEC);
        return descriptor < 0 ? io_error(&call, "write", path, errno)
                              : write_and_close(&call, surface, descriptor, false, path);
    }
    char resolved[PATH_MAX], temporary[PATH_MAX];
    const char *target = exists && realpath(path, resolved) ? resolved : path;
    int descriptor = create_beside(target, temporary);
    if (descriptor < 0)
        return io_error(&call, "write", path, errno);
    if (exists)
        (void)fchmod(descriptor, old.st_mode & 0777);
    tocher_status status = write_and_close(&call, surface, descriptor, true, path);
    if (!status && rename(temporary, target) != 0)
        status = io_error(&call, "write", path, errno);
    if (status) {
        int error = errno;
        (void)unlink(temporary);
        errno = error;
    }
    return status;
}

/* Stops early at a file that is something else, however large it is. */
static tocher_status read_whole(tc_call *call, FILE *file, const char *path, char **bytes,
                                size_t *size) {
    struct stat about;
    size_t expected = fstat(fileno(file), &about) == 0 ? (size_t)about.st_size : 0;
    for (size_t room = 1 << 12;; room = room <= expected ? expected + 1 : 2 * room) {
        char *grown = tc_reallocate(*bytes, room, 1);
        if (!grown)
            return tc_no_memory(call);
        *bytes = grown;
        *size += fread(grown + *size, 1, room - *size, file);
        if (ferror(file))
            return io_error(call, "read", path, errno);
        if (*size < room || feof(file) ||
            memcmp(grown, TOCHER_FILE_SIGNATURE, sizeof TOCHER_FILE_SIGNATURE - 1) != 0)
            return TOCHER_OK;
    }
}

tocher_status tocher_surface_load(tocher_call *caller, const char *path, tocher_surface **surface) {
    tc_call call = tc_begin(caller);
    if (!path || !surface)
        return tc_fail(&call, TOCHER_BAD_OPTION, "the path or the result is NULL");
    *surface = NULL;
    FILE *file = fopen(path, "rb");
    if (!file)
        return io_error(&call, "read", path, errno);
    char *bytes = NULL;
    size_t size = 0;
    tocher_status status = read_whole(&call, file, path, &bytes, &size);
    int error = errno;
    (void)fclose(file);
    if (!status)
        status = tocher_surface_read(caller, bytes, size, surface);
    free(bytes);
    errno = error;
    return status;
}
