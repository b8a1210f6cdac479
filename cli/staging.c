/* A handler could not safely list a folder, so a thread waits for the signals instead. */
#include "staging.h"

#include "report.h"

#include <dirent.h>
#include <errno.h>
#include <ftw.h>
#include <limits.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static char folder[PATH_MAX + 32];
static sigset_t endings;

static int remove_entry(const char *path, const struct stat *file, int kind, struct FTW *walk) {
    (void)file, (void)kind, (void)walk;
    (void)remove(path);
    return 0;
}

/* The writer may still be adding files, hence the further tries. */
static void remove_folder(void) {
    for (int tries = 0; tries < 10 && folder[0] && access(folder, F_OK) == 0; tries++)
        (void)nftw(folder, remove_entry, 4, FTW_DEPTH | FTW_PHYS);
    folder[0] = '\0';
}

void staging_remove(void) {
    (void)pthread_mutex_lock(&lock);
    remove_folder();
    (void)pthread_mutex_unlock(&lock);
}

static void *await_ending(void *unused) {
    int signal_number = SIGTERM;
    (void)sigwait(&endings, &signal_number);
    (void)pthread_mutex_lock(&lock); /* for good, so that nothing is published after this */
    remove_folder();
    (void)signal(signal_number, SIG_DFL);
    (void)pthread_sigmask(SIG_UNBLOCK, &endings, NULL);
    (void)raise(signal_number);
    return unused;
}

static void watch_for_endings(void) {
    static const int signals[] = {SIGINT, SIGTERM, SIGHUP, SIGQUIT};
    (void)sigemptyset(&endings);
    for (size_t i = 0; i < sizeof signals / sizeof *signals; i++) {
        struct sigaction action;
        if (sigaction(signals[i], NULL, &action) == 0 && action.sa_handler != SIG_IGN)
            (void)sigaddset(&endings, signals[i]); /* nohup's choice stands */
    }
    (void)pthread_sigmask(SIG_BLOCK, &endings, NULL);
    pthread_t thread;
    if (pthread_create(&thread, NULL, await_ending, NULL) == 0)
        (void)pthread_detach(thread);
    else
        (void)pthread_sigmask(SIG_UNBLOCK, &endings, NULL);
    (void)atexit(staging_remove);
}

const char *staging_create(const char *parent) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    (void)pthread_once(&once, watch_for_endings);
    char absolute[PATH_MAX];
    if (!realpath(parent, absolute))
        return NULL;
    (void)pthread_mutex_lock(&lock);
    (void)snprintf(folder, sizeof folder, "%s/.tocher-XXXXXX", absolute);
    const char *made = mkdtemp(folder);
    if (!made)
        folder[0] = '\0';
    (void)pthread_mutex_unlock(&lock);
    return made;
}

static bool move_side_files(const char *main_name) {
    DIR *listing = opendir(folder);
    if (!listing)
        return false;
    int inside = dirfd(listing), fault = inside < 0 ? EBADF : 0;
    for (struct dirent *entry = readdir(listing); entry && !fault; entry = readdir(listing)) {
        const char *name = entry->d_name;
        if (strcmp(name, ".") == 0 || strcmp(name, "..") == 0 || strcmp(name, main_name) == 0)
            continue;
        char outside[NAME_MAX + 8];
        (void)snprintf(outside, sizeof outside, "../%s", name);
        fault = renameat(inside, name, inside, outside) ? errno : 0;
    }
    (void)closedir(listing);
    errno = fault;
    return !fault;
}

bool staging_publish(const char *draft, const char *target) {
    (void)pthread_mutex_lock(&lock);
    bool moved = access(draft, F_OK) == 0 && move_side_files(draft + strlen(folder) + 1) &&
                 rename(draft, target) == 0;
    (void)pthread_mutex_unlock(&lock);
    return moved;
}
