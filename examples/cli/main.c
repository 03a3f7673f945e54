#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "report.h"

#define PICTURES (WITH(SVG) | WITH(MERMAID) | WITH(CONFLICTS) | WITH(EXTENDED))
#define LIMITS (WITH(TIMEOUT) | WITH(MAX_MEMORY) | WITH(THREADS))
#define MODEL                                                                                      \
    (WITH(JSON) | WITH(STRICT) | WITH(FORMAT) | WITH(PROTOCOL) | WITH(IMPORT_PATH) | LIMITS)
#define SEARCH (MODEL | WITH(QUEUES) | WITH(CAPACITY) | WITH(PLAIN) | WITH(MAX_NODES) | PICTURES)
#define FAULTS                                                                                     \
    (SEARCH | WITH(FINAL) | WITH(ALLOW_UNREAD) | WITH(ALLOW_UNREAD_BY) | WITH(MAX_QUEUE) |         \
     WITH(FAULT) | WITH(ALL_PROTOCOLS))
#define AUTOMATA                                                                                   \
    (WITH(ALPHABET) | WITH(IN) | WITH(MID) | WITH(FIN) | WITH(BUFFER_IN) | WITH(BUFFER_OUT) |      \
     WITH(TRIM) | WITH(DETERMINIZE) | WITH(MINIMIZE) | WITH(DOT) | WITH(WORDS) | WITH(ACCEPTS))

static const char WORDS[] =
    "In a word, p->q!?m is a matched message and p->q!m an unmatched one. Put the word\nin single "
    "quotes, or give - to read it from standard input.\n";

static const command COMMANDS[] = {
    {"verify", "MODEL", "prove that nothing gets stuck, or show how it does", 1, INT_MAX,
     FAULTS | WITH(ERROR) | WITH(MACHINES_ONLY) | WITH(NETWORK), run_verify,
     "It looks for stuck processes, unread messages, deadlocks, orphan messages, unspecified\n"
     "receptions and bad states, and for roles that leave their Scribble protocol. The queues\n"
     "are an scm file's channels, and else pairs. They never fill, unless --capacity says so.\n"
     "With --network they reorder, lose or repeat messages, and a stuck process starves.\n"
     "It stops after 60 seconds; --timeout 0 goes on.\n"},
    {"capacity", "MODEL", "tell how large the queues must be", 1, INT_MAX,
     FAULTS | WITH(ERROR) | WITH(MACHINES_ONLY), run_capacity,
     "It gives the least size that is enough and stays enough, the least for each queue, and\n"
     "the peak of each, at which no sender ever waits. It stops after 60 seconds.\n"},
    {"degree", "MODEL", "find the least k for which the model is k-synchronizable", 1, INT_MAX,
     SEARCH | WITH(ALL_PROTOCOLS), run_degree},
    {"check", "-k K MODEL", "tell whether the model is K-synchronizable", 1, INT_MAX,
     SEARCH | WITH(K), run_check},
    {"safety", "MODEL", "find deadlocks, orphan messages and unspecified receptions", 1, INT_MAX,
     FAULTS, run_safety},
    {"reach", "MODEL [P=STATE...]", "tell whether processes can be in these states together", 1,
     INT_MAX, SEARCH | WITH(FINAL) | WITH(ERROR) | WITH(MAX_QUEUE), run_reach,
     "Two states for one process are alternatives. With no states, the bad_states of an\nscm file "
     "are checked.\n"},
    {"prime", "WORD", "tell whether an exchange is prime", 1, INT_MAX,
     WITH(JSON) | PICTURES | LIMITS, run_prime, WORDS},
    {"reachable", "MODEL WORD", "tell whether the model can reach an exchange", 2, INT_MAX,
     MODEL | WITH(PLAIN) | WITH(MAX_NODES) | PICTURES, run_reachable, WORDS},
    {"trace", "FILE", "give the degree and rounds of a recorded execution", 1, 1,
     WITH(JSON) | WITH(QUEUES) | PICTURES | LIMITS, run_trace,
     "In a trace, p->q!m is a send and p->q?m its receive.\n"},
    {"automaton", "KIND [MODEL]", "build an automaton of exchanges", 1, INT_MAX, MODEL | AUTOMATA,
     run_automaton,
     "KIND is control, causal, feasible, reachable, prime or reachable-prime. Causal and\nprime "
     "need a model or --alphabet, and the others a model. STATES is a list such as\n"
     "'p=s1 q=s0'; a process that it leaves out is initial in --in, and otherwise stays\nwhere it "
     "was. SETS is a buffer state such as 'S:q=p R:q=r'.\n"},
    {"convert", "--to FORMAT MODEL", "write the model as fsa, kmc, scm, dot or promela", 1, INT_MAX,
     MODEL | WITH(QUEUES) | WITH(FINAL) | WITH(ERROR) | WITH(CAPACITY) | WITH(TO) |
         WITH(MAILBOX_SIZE) | WITH(OUTPUT),
     run_convert,
     "For promela, P=STATE after the model adds an assertion that fails in those states.\n"},
};

static void print_overview(FILE *stream) {
    (void)fputs("Usage: ksync COMMAND [OPTION...] ARGUMENT...\n\nAnalyses finite-state processes "
                "that talk through FIFO queues.\n\nCommands:\n",
                stream);
    for (size_t i = 0; i < COUNT_OF(COMMANDS); i++)
        (void)fprintf(stream, "  %s %-*s %s\n", COMMANDS[i].name,
                      24 - (int)strlen(COMMANDS[i].name), COMMANDS[i].operands,
                      COMMANDS[i].summary);
    (void)fputs(
        "\nA model is one or more files in fsa, types, scm, Scribble, mpstk or DOT, and - "
        "is\nstandard input. Searches take --queues mailboxes|pairs|channels, --json, --svg "
        "FILE,\n--timeout SECONDS, --max-memory SIZE, --threads N and --plain.\n"
        "See 'ksync COMMAND --help' for the rest, and 'ksync --version' for the version.\n\n"
        "Exit status: 0 yes, finite or safe; 1 no; 2 bad usage or input; 3 unknown.\n",
        stream);
}

static bool is(const char *argument, const char *name) {
    return strcmp(argument, name) == 0;
}

static int dispatch(invocation *call, int count, char **arguments) {
    if (count < 2) {
        print_overview(stderr);
        return EXIT_BAD_INPUT;
    }
    if (is(arguments[1], "--version")) {
        printf("ksync %s\n", ksync_version());
        return EXIT_YES;
    }
    bool wants_help =
        is(arguments[1], "--help") || is(arguments[1], "-h") || is(arguments[1], "help");
    if (wants_help && count == 2) {
        print_overview(stdout);
        return EXIT_YES;
    }
    const char *name = arguments[wants_help ? 2 : 1];
    for (size_t i = 0; i < COUNT_OF(COMMANDS); i++)
        if (is(name, COMMANDS[i].name))
            call->command = &COMMANDS[i];
    if (!call->command) {
        (void)complain_of_usage(
            call, *name == '-' ? "expected a command before '%s'" : "unknown command '%s'", name);
        return EXIT_BAD_INPUT;
    }
    if (!wants_help && !parse_arguments(call, count - 1, arguments + 1))
        return call->failure;
    if (wants_help || call->option[OPTION_HELP]) {
        print_command_help(call->command);
        return EXIT_YES;
    }
    return check_outputs(call) && protect_modules(call) && make_limits(call)
               ? call->command->run(call)
               : call->failure;
}

int main(int count, char **arguments) {
    invocation call = {0};
    /* An error may come before the parser gets to this option. */
    for (int i = 1; i < count && !is(arguments[i], "--"); i++)
        call.wants_json |= is(arguments[i], "--json");
    int status = dispatch(&call, count, arguments);
    be_strict(&call);
    if (call.failure && !call.has_answered)
        report_failure(&call);
    if (fflush(stdout) != 0 || ferror(stdout))
        (void)complain(&call, "cannot write to standard output");
    free(call.given);
    free(call.error.message);
    free(call.error.file);
    ksync_options_free(call.limits);
    ksync_system_free(call.system);
    ksync_exchange_free(call.word);
    ksync_target_free(call.target);
    ksync_msc_free(call.chart);
    ksync_reader_free(call.reader);
    ksync_result_free(call.results ? NULL : call.result);
    while (call.results && call.result_count)
        ksync_result_free(call.results[--call.result_count]);
    free((void *)call.results);
    ksync_automaton_free(call.automaton);
    ksync_buffer_state_free(call.buffers[0]);
    ksync_buffer_state_free(call.buffers[1]);
    return call.failure ? call.failure : status;
}
