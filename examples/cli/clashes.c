/* Keeps each output away from the files that the run reads, and from the other outputs. */
#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cli.h"

enum {
    MOST_LINKS = 40
};

/* A regular file, or the folder in which one would be made. All else clashes with nothing. */
typedef struct {
    bool is_file;
    struct stat about;
    char new_name[NAME_MAX + 1];
} identity;

static const option_id OUTPUTS[] = {OPTION_SVG, OPTION_MERMAID, OPTION_CONFLICTS, OPTION_OUTPUT};

static size_t folder_size(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? (size_t)(slash + 1 - path) : 0;
}

char *follow_links(const char *path) {
    char target[PATH_MAX];
    char *at = strdup(path);
    ssize_t size = 0;
    for (int links = 0; at && (size = readlink(at, target, sizeof target)) > 0; links++) {
        size_t kept = *target == '/' ? 0 : folder_size(at);
        char *next = links < MOST_LINKS ? malloc(kept + (size_t)size + 1) : NULL;
        if (next)
            (void)sprintf(next, "%.*s%.*s", (int)kept, at, (int)size, target);
        free(at);
        at = next;
        errno = links < MOST_LINKS ? ENOMEM : ELOOP;
    }
    return at;
}

static identity of_stream(int stream) {
    identity file = {0};
    file.is_file = fstat(stream, &file.about) == 0 && S_ISREG(file.about.st_mode);
    return file;
}

static identity of_existing(const char *path) {
    identity file = {0};
    file.is_file = stat(path, &file.about) == 0 && S_ISREG(file.about.st_mode);
    return file;
}

static identity of_output(const invocation *call, option_id id) {
    const char *path = call->option[id];
    identity file = {0};
    if (!path || is_standard_stream(path))
        return file;
    if (access(path, F_OK) == 0)
        return of_existing(path);
    char *real = follow_links(path);
    if (real) {
        size_t folder = folder_size(real);
        (void)snprintf(file.new_name, sizeof file.new_name, "%s", real + folder);
        real[folder] = '\0';
        file.is_file = stat(folder ? real : ".", &file.about) == 0;
    }
    free(real);
    return file;
}

static bool are_one(identity a, identity b) {
    return a.is_file && b.is_file && a.about.st_dev == b.about.st_dev &&
           a.about.st_ino == b.about.st_ino && strcmp(a.new_name, b.new_name) == 0;
}

bool is_output_redirected(const invocation *call) {
    return !call->wants_json && are_one(of_output(call, OPTION_OUTPUT), of_stream(STDOUT_FILENO));
}

static bool check_input(invocation *call, const char *path) {
    identity input = is_standard_stream(path) ? of_stream(STDIN_FILENO) : of_existing(path);
    if (are_one(input, of_stream(STDOUT_FILENO))) {
        call->has_answered = true; /* not even an error may be printed there */
        return complain(call, "%s: standard output would write into an input", source_name(path));
    }
    for (size_t i = 0; i < COUNT_OF(OUTPUTS); i++)
        if (are_one(input, of_output(call, OUTPUTS[i])))
            return complain(call, "%s: %s would replace an input", call->option[OUTPUTS[i]],
                            option_name(OUTPUTS[i]));
    return true;
}

static bool has_scribble_name(const char *path) {
    const char *dot = path ? strrchr(path, '.') : NULL;
    return dot && (strcmp(dot, ".scr") == 0 || strcmp(dot, ".nuscr") == 0);
}

bool protect_modules(invocation *call) {
    for (size_t i = 0; i < COUNT_OF(OUTPUTS); i++) {
        const char *path = call->option[OUTPUTS[i]];
        if (!path || !of_existing(path).is_file)
            continue;
        char *real = follow_links(path);
        bool is_module = has_scribble_name(path) || has_scribble_name(real);
        free(real);
        if (is_module)
            return complain(call, "%s: %s would replace an input, as a Scribble file always is",
                            path, option_name(OUTPUTS[i]));
    }
    return true;
}

void protect_input(void *call, const char *path) {
    invocation *own = call;
    own->would_lose_file = own->would_lose_file || !check_input(own, path);
}

/* Gives the name of an earlier output that has the same file, or NULL. */
static const char *rival_of(const invocation *call, size_t output) {
    identity file = of_output(call, OUTPUTS[output]);
    for (size_t i = 0; i < output; i++)
        if (are_one(file, of_output(call, OUTPUTS[i])))
            return option_name(OUTPUTS[i]);
    return is_output_redirected(call)                ? NULL
           : are_one(file, of_stream(STDOUT_FILENO)) ? "standard output"
           : are_one(file, of_stream(STDERR_FILENO)) ? "standard error"
                                                     : NULL;
}

bool check_outputs(invocation *call) {
    static const option_id words[] = {OPTION_ALPHABET, OPTION_ACCEPTS};
    for (int i = 0; i < call->operand_count; i++)
        if (!check_input(call, call->operands[i]))
            return false;
    for (size_t i = 0; i < COUNT_OF(words); i++)
        if (is_standard_stream(call->option[words[i]]) && !check_input(call, "-"))
            return false;
    for (size_t i = 0; i < COUNT_OF(OUTPUTS); i++) {
        const char *rival = rival_of(call, i);
        if (rival)
            return complain(call, "%s: two outputs cannot share a file, as %s and %s would",
                            call->option[OUTPUTS[i]], rival, option_name(OUTPUTS[i]));
    }
    return true;
}
