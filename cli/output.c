#include "output.h"

#include "staging.h"

#include <errno.h>
#include <limits.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MOST_INPUTS = 8, MOST_LINKS = 40 };

static struct stat inputs[MOST_INPUTS];
static size_t input_count;
static volatile sig_atomic_t result_descriptor = STDOUT_FILENO;

static bool same_file(const struct stat *a, const struct stat *b) {
    return a->st_dev == b->st_dev && a->st_ino == b->st_ino;
}

void protect_input(const char *path) {
    if (input_count == MOST_INPUTS)
        return;
    struct stat *file = &inputs[input_count];
    if ((strcmp(path, "-") ? stat(path, file) : fstat(STDIN_FILENO, file)) == 0)
        input_count += S_ISREG(file->st_mode);
}

/* Whoever read the results has seen enough. A closed standard error is no reason to stop. */
static void on_closed_pipe(int signal_number) {
    (void)signal_number;
    struct pollfd results = {result_descriptor, POLLOUT, 0};
    if (poll(&results, 1, 0) > 0 && results.revents & (POLLERR | POLLHUP))
        _exit(DONE);
    errno = EPIPE;
}

void prepare_outputs(void) {
    struct sigaction action = {.sa_handler = on_closed_pipe};
    (void)sigaction(SIGPIPE, &action, NULL);
    (void)signal(SIGXFSZ, SIG_IGN); /* the write then fails, as on a full disk */
}

static int cannot_write(const output *out) {
    return fail("cannot write %.300s: %s", out->name, strerror(errno ? errno : EIO));
}

static const char *base_name(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

static char *folder_of(const char *path) {
    return new_text("%.*s.", (int)(base_name(path) - path), path);
}

/* Unlike realpath, this also follows a link to a file that does not exist yet. */
static char *follow_links(const char *path) {
    char *current = new_text("%s", path), link[PATH_MAX];
    ssize_t length;
    for (int i = 0; i < MOST_LINKS && (length = readlink(current, link, sizeof link)) > 0; i++) {
        int kept = link[0] == '/' ? 0 : (int)(base_name(current) - current);
        char *next = new_text("%.*s%.*s", kept, current, (int)length, link);
        free(current);
        current = next;
    }
    return current;
}

static int open_file(output *out, const char *path) {
    out->target = follow_links(path);
    char *folder = folder_of(out->target);
    const char *staging = staging_create(folder);
    int status = staging ? DONE : cannot_write(out);
    free(folder);
    if (staging) {
        out->draft = new_text("%s/%s", staging, base_name(path));
        result_descriptor = -1;
    }
    return status;
}

/* Appending keeps what `>>` asked for when the path is a descriptor's. */
static int open_device(output *out, const char *path) {
    out->stream = fopen(path, "ab");
    if (!out->stream)
        return cannot_write(out);
    result_descriptor = fileno(out->stream);
    return DONE;
}

int output_open(output *out, const char *path) {
    bool standard = !path || strcmp(path, "-") == 0;
    *out = (output){.name = standard ? "standard output" : path};
    if (standard || strcmp(path, "/dev/stdout") == 0) {
        out->stream = stdout;
        return DONE;
    }
    struct stat file;
    if (stat(path, &file) != 0)
        return errno == ENOENT && *base_name(path) ? open_file(out, path) : cannot_write(out);
    for (size_t i = 0; i < input_count; i++)
        if (same_file(&file, &inputs[i]))
            return misuse("%.300s is an input of this command; write to another name", path);
    if (!S_ISREG(file.st_mode) || strncmp(path, "/dev/fd/", 8) == 0 ||
        strncmp(path, "/proc/", 6) == 0 || strcmp(path, "/dev/stderr") == 0)
        return open_device(out, path);
    return access(path, W_OK) ? cannot_write(out) : open_file(out, path);
}

FILE *output_stream(output *out) {
    hide_progress();
    if (!out->stream)
        out->stream = fopen(out->draft, "wb");
    if (!out->stream)
        exit(cannot_write(out));
    return out->stream;
}

const char *output_path(output *out) {
    if (!out->draft) {
        const char *folder = getenv("TMPDIR");
        const char *staging = staging_create(folder && *folder ? folder : "/tmp");
        if (!staging)
            exit(fail("cannot make a temporary folder: %s", strerror(errno)));
        out->draft = new_text("%s/%s", staging, base_name(out->name));
    }
    return out->draft;
}

int output_check(output *out) {
    return out->stream && ferror(out->stream) ? cannot_write(out) : DONE;
}

static int copy_draft(output *out) {
    FILE *draft = fopen(out->draft, "rb");
    if (!draft)
        return cannot_write(out);
    staging_remove(); /* now, since a closed pipe ends the program on the spot */
    char block[1 << 16];
    size_t size = sizeof block;
    while (size == sizeof block && !ferror(out->stream)) {
        size = fread(block, 1, sizeof block, draft);
        (void)fwrite(block, 1, size, out->stream);
    }
    int status =
        ferror(draft) ? fail("cannot read back the temporary file for %.300s", out->name) : DONE;
    (void)fclose(draft);
    return status;
}

static int replace_target(const output *out) {
    struct stat old;
    if (stat(out->target, &old) == 0) {
        bool owner_kept = chown(out->draft, old.st_uid, old.st_gid) == 0;
        (void)chmod(out->draft, old.st_mode & (owner_kept ? 07777 : 0777));
    }
    return staging_publish(out->draft, out->target) ? DONE : cannot_write(out);
}

int output_close(output *out, int status) {
    hide_progress();
    if (!status && out->draft && !out->target)
        status = copy_draft(out);
    if (!status)
        status = output_check(out);
    if (out->stream && (out->stream == stdout ? fflush(stdout) : fclose(out->stream)) && !status)
        status = cannot_write(out);
    if (!status && out->target && out->draft)
        status = replace_target(out);
    staging_remove();
    free(out->target);
    free(out->draft);
    *out = (output){.name = out->name};
    return status;
}
