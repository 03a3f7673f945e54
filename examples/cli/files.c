#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "cli.h"

bool write_text(invocation *call, const char *path, const char *text) {
    FILE *file = strcmp(path, "-") == 0 ? stdout : fopen(path, "w");
    bool written = file && fputs(text, file) >= 0;
    if (file && file != stdout)
        written = fclose(file) == 0 && written;
    return written || complain(call, "%s: cannot write the file: %s", path, strerror(errno));
}

static bool write_svg(invocation *call, const char *path, const ksync_msc *chart) {
    char *text = NULL;
    bool ok =
        check(call, ksync_msc_to_svg(chart, &text), path, NULL) && write_text(call, path, text);
    ksync_string_free(text);
    return ok;
}

static bool write_conflicts(invocation *call, const char *path, const ksync_msc *chart) {
    ksync_graph *graph = NULL;
    char *text = NULL;
    ksync_status status =
        (call->option[OPTION_EXTENDED] ? ksync_msc_extended_conflict_graph
                                       : ksync_msc_conflict_graph)(chart, NULL, &graph);
    bool ok = check(call, status, path, NULL) &&
              check(call, ksync_graph_to_dot(graph, &text), path, NULL) &&
              write_text(call, path, text);
    ksync_string_free(text);
    ksync_graph_free(graph);
    return ok;
}

bool write_pictures(invocation *call, const ksync_msc *chart) {
    const char *svg = call->option[OPTION_SVG];
    const char *conflicts = call->option[OPTION_CONFLICTS];
    if (!chart && (svg || conflicts))
        (void)fputs("ksync: there is no such execution to draw, so no picture was written\n",
                    stderr);
    return !chart || ((!svg || write_svg(call, svg, chart)) &&
                      (!conflicts || write_conflicts(call, conflicts, chart)));
}
