#include <inttypes.h>
#include <signal.h>
#include <stdio.h>
#include <unistd.h>

#include "cli.h"

/* The library reports about 20 times a second. Quick answers show no progress line at all. */
enum {
    REPORTS_PER_UPDATE = 4
};

static const char CLEAR_LINE[] = "\r\033[K";

static volatile sig_atomic_t interrupted;
static unsigned reports;
static bool on_terminal;

static void interrupt(int signal_number) {
    (void)signal_number;
    interrupted = 1;
}

/* The bound rises above 1 only where the degree is asked for. */
static ksync_bool report(void *unused, uint64_t nodes, uint64_t lower_bound, uint64_t memory) {
    (void)unused;
    if (!on_terminal || ++reports % REPORTS_PER_UPDATE)
        return interrupted;
    (void)fprintf(stderr, "%s%" PRIu64 " nodes, %" PRIu64 " MiB", CLEAR_LINE, nodes, memory >> 20);
    if (lower_bound > 1)
        (void)fprintf(stderr, ", degree at least %" PRIu64, lower_bound);
    (void)fputs(" (Ctrl-C stops)", stderr);
    return interrupted;
}

void begin_work(invocation *call) {
    struct sigaction action = {.sa_handler = interrupt, .sa_flags = SA_RESTART};
    (void)sigaction(SIGINT, &action, NULL);
    on_terminal = isatty(STDERR_FILENO);
    (void)ksync_options_set_progress(call->limits, report, NULL);
}

/* Once a Ctrl-C has been taken, a repeat of it must not cut off the partial result. */
void end_work(void) {
    if (!interrupted)
        (void)signal(SIGINT, SIG_DFL);
    if (reports >= REPORTS_PER_UPDATE)
        (void)fputs(CLEAR_LINE, stderr);
}
