#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cli.h"

bool is_standard_stream(const char *path) {
    return path && strcmp(path, "-") == 0;
}

bool is_drawn_on_standard_output(const invocation *call) {
    return is_standard_stream(call->option[OPTION_SVG]) ||
           is_standard_stream(call->option[OPTION_MERMAID]) ||
           is_standard_stream(call->option[OPTION_CONFLICTS]);
}

static bool write_and_close(FILE *file, const char *text) {
    bool written = file && fputs(text, file) >= 0;
    return file && fclose(file) == 0 && written;
}

/* Writes beside the file and then renames, so that no failure leaves half of it. */
static bool replace(const char *path, mode_t mode, const char *text) {
    static const char name[] = ".ksync-XXXXXX";
    const char *slash = strrchr(path, '/');
    int folder = slash ? (int)(slash + 1 - path) : 0;
    char *temporary = malloc((size_t)folder + sizeof name);
    if (!temporary)
        return false;
    (void)sprintf(temporary, "%.*s%s", folder, path, name);
    int file = mkstemp(temporary);
    if (file >= 0)
        (void)fchmod(file, mode);
    bool written =
        file >= 0 && write_and_close(fdopen(file, "w"), text) && rename(temporary, path) == 0;
    int cause = errno;
    if (file >= 0 && !written)
        (void)unlink(temporary);
    free(temporary);
    errno = cause;
    return written;
}

static bool write_file(const char *path, const char *text) {
    struct stat old;
    bool exists = stat(path, &old) == 0;
    if (exists && !S_ISREG(old.st_mode))
        return write_and_close(fopen(path, "w"), text);
    mode_t mask = umask(0);
    (void)umask(mask);
    char *real = !exists || access(path, W_OK) == 0 ? follow_links(path) : NULL;
    bool written = real && replace(real, exists ? old.st_mode & 0777 : 0666 & ~mask, text);
    free(real);
    return written;
}

/* Where the file system ignores case, two names show to be one only once the file exists. */
bool write_text(invocation *call, const char *path, const char *text) {
    (void)signal(SIGXFSZ, SIG_IGN);
    return check_outputs(call) &&
           ((is_standard_stream(path) ? fputs(text, stdout) >= 0 : write_file(path, text)) ||
            complain(call, "%s: cannot write the file: %s", path, strerror(errno)));
}

typedef ksync_status (*painter)(const ksync_msc *, const ksync_options *, char **);

static bool write_chart(invocation *call, const char *path, painter paint, const ksync_msc *chart) {
    char *text = NULL;
    bool ok = check(call, paint(chart, limits_now(call), &text), path, NULL) &&
              write_text(call, path, text);
    if (ok && paint == ksync_msc_to_mermaid && strstr(text, "\n    %% shortened\n"))
        (void)fputs("ksync: the diagram was shortened, as Mermaid refuses more than 50,000 "
                    "characters; --svg draws all of it\n",
                    stderr);
    ksync_string_free(text);
    return ok;
}

static bool write_conflicts(invocation *call, const char *path, const ksync_msc *chart) {
    ksync_graph *graph = NULL;
    char *text = NULL;
    ksync_status status =
        (call->option[OPTION_EXTENDED] ? ksync_msc_extended_conflict_graph
                                       : ksync_msc_conflict_graph)(chart, limits_now(call), &graph);
    bool ok = check(call, status, path, NULL) &&
              check(call, ksync_graph_draw(graph, limits_now(call), &text), path, NULL) &&
              write_text(call, path, text);
    ksync_string_free(text);
    ksync_graph_free(graph);
    return ok;
}

bool write_pictures(invocation *call, const ksync_msc *chart) {
    const char *svg = call->option[OPTION_SVG];
    const char *mermaid = call->option[OPTION_MERMAID];
    const char *conflicts = call->option[OPTION_CONFLICTS];
    if (!chart && (svg || mermaid || conflicts))
        (void)fputs("ksync: there is no such execution to draw, so no picture was written\n",
                    stderr);
    return !chart || ((!svg || write_chart(call, svg, ksync_msc_draw, chart)) &&
                      (!mermaid || write_chart(call, mermaid, ksync_msc_to_mermaid, chart)) &&
                      (!conflicts || write_conflicts(call, conflicts, chart)));
}
