/* NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): POSIX alone can neither
 * count the processors nor size the memory. */
#ifndef _GNU_SOURCE
#define _GNU_SOURCE
#endif
#ifndef _DARWIN_C_SOURCE
#define _DARWIN_C_SOURCE
#endif
/* NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */
#include "support/host.h"

#include <fcntl.h>
#include <sched.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <time.h>
#include <unistd.h>

#ifdef __GLIBC__
#include <malloc.h>
#endif

#ifdef __EMSCRIPTEN__
#define IS_WEB true
#else
#define IS_WEB false
#endif

enum {
    PATH_SIZE = 4096
};

double ksync__host_seconds(void) {
    struct timespec now = {0};
    (void)clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

uint32_t ksync__host_processors(void) {
#if defined(CPU_COUNT) && !IS_WEB
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0)
        return (uint32_t)CPU_COUNT(&allowed);
#endif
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
static uint64_t lower_along_path(uint64_t limit, const char *mount, const char *controller,
                                 const char *group, const char *file) {
    char path[2 * PATH_SIZE];
    for (int length = (int)strcspn(group, "\n"); length >= 0; length--) {
        if (group[length] && group[length] != '/' && group[length] != '\n')
            continue;
        (void)snprintf(path, sizeof path, "%s%s%.*s/%s", mount, controller, length, group, file);
        limit = lower_to_file(limit, path);
    }
    return limit;
}

static bool lists_memory(const char *controllers, const char *end) {
    for (const char *at = controllers; at < end; at += strcspn(at, ",:") + 1)
        if (strcspn(at, ",:") == strlen("memory") && strncmp(at, "memory", strlen("memory")) == 0)
            return true;
    return false;
}

/* A line is NUMBER:CONTROLLERS:PATH, without controllers for version 2. Past memory.high a process
 * is not killed, but slowed almost to a halt. */
uint64_t ksync__control_group_memory(const char *mount, const char *groups, uint64_t limit) {
    for (const char *first = NULL, *second = NULL;
         (first = strchr(groups, ':')) && (second = strchr(first + 1, ':'));
         groups = second + strcspn(second, "\n")) {
        if (second == first + 1) {
            limit = lower_along_path(limit, mount, "", second + 1, "memory.max");
            limit = lower_along_path(limit, mount, "", second + 1, "memory.high");
        } else if (lists_memory(first + 1, second)) {
            limit = lower_along_path(limit, mount, "/memory", second + 1, "memory.limit_in_bytes");
        }
    }
    return limit;
}

static uint64_t lower_to_resource(uint64_t limit, int resource) {
    struct rlimit own;
    return getrlimit(resource, &own) == 0 && own.rlim_cur != RLIM_INFINITY && own.rlim_cur < limit
               ? own.rlim_cur
               : limit;
}

/* WebAssembly has no limits to ask for, and its memory grows to 2 GiB. */
uint64_t ksync__host_address_space(void) {
    return IS_WEB ? INT32_MAX
                  : lower_to_resource(lower_to_resource(UINT64_MAX, RLIMIT_AS), RLIMIT_DATA);
}

uint64_t ksync__host_memory(void) {
    if (IS_WEB)
        return ksync__host_address_space();
    char groups[PATH_SIZE];
    long pages = sysconf(_SC_PHYS_PAGES);
    uint64_t limit = pages > 0 ? (uint64_t)pages * (uint64_t)sysconf(_SC_PAGESIZE) : UINT32_MAX;
    uint64_t address_space = ksync__host_address_space();
    read_start("/proc/self/cgroup", groups, sizeof groups);
    return ksync__control_group_memory("/sys/fs/cgroup", groups,
                                       address_space < limit ? address_space : limit);
}

void ksync__host_favour_block(void *block, size_t size) {
#ifdef MADV_HUGEPAGE
    enum {
        LARGE_BLOCK = 8 << 20
    };
    if (size < LARGE_BLOCK)
        return;
    size_t before = (uintptr_t)block % (size_t)sysconf(_SC_PAGESIZE);
    (void)madvise((char *)block - before, before + size, MADV_HUGEPAGE);
#else
    (void)block;
    (void)size;
#endif
}

void ksync__host_trim(void) {
#ifdef __GLIBC__
    (void)malloc_trim(0);
#endif
}
