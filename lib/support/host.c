#include "support/host.h"

#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <time.h>
#include <unistd.h>

enum {
    PATH_SIZE = 1024
};

double ksync__host_seconds(void) {
    struct timespec now = {0};
    (void)clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

uint32_t ksync__host_processors(void) {
    long count = sysconf(_SC_NPROCESSORS_ONLN);
    return count > 0 ? (uint32_t)count : 1;
}

/* Leaves `text` empty if the file cannot be read. */
static void read_start(const char *path, char *text, size_t size) {
    int file = open(path, O_RDONLY | O_CLOEXEC);
    ssize_t length = file < 0 ? 0 : read(file, text, size - 1);
    text[length > 0 ? length : 0] = '\0';
    if (file >= 0)
        (void)close(file);
}

static uint64_t lower_to_file(uint64_t limit, const char *path) {
    char text[32];
    read_start(path, text, sizeof text);
    uint64_t value = strtoull(text, NULL, 10);
    return value && value < limit ? value : limit;
}

/* A limit on any ancestor of the process's control group binds it too. */
static uint64_t lower_to_control_group(uint64_t limit) {
    char groups[PATH_SIZE];
    char path[2 * PATH_SIZE];
    read_start("/proc/self/cgroup", groups, sizeof groups);
    char *group = strstr(groups, "0::/");
    if (group) {
        group += strlen("0::");
        for (char *end = group + strcspn(group, "\n"); end; end = strrchr(group, '/')) {
            *end = '\0';
            (void)snprintf(path, sizeof path, "/sys/fs/cgroup%s/memory.max", group);
            limit = lower_to_file(limit, path);
        }
    }
    return lower_to_file(limit, "/sys/fs/cgroup/memory/memory.limit_in_bytes");
}

static uint64_t lower_to_resource(uint64_t limit, int resource) {
    struct rlimit own;
    return getrlimit(resource, &own) == 0 && own.rlim_cur < limit ? own.rlim_cur : limit;
}

uint64_t ksync__host_memory(void) {
    long pages = sysconf(_SC_PHYS_PAGES);
    uint64_t limit = pages > 0 ? (uint64_t)pages * (uint64_t)sysconf(_SC_PAGESIZE) : UINT32_MAX;
    return lower_to_control_group(
        lower_to_resource(lower_to_resource(limit, RLIMIT_AS), RLIMIT_DATA));
}
