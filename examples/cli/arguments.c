#include <ctype.h>
#include <errno.h>
#include <getopt.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "cli.h"

enum {
    FIRST_LONG_OPTION = 256,
    HELP_COLUMN = 26
};

static const struct {
    const char *flag, *value, *help;
    char letter;
} OPTIONS[OPTION_COUNT] = {
    [OPTION_HELP] = {"--help", NULL, "show this help", 'h'},
    [OPTION_JSON] = {"--json", NULL, "print one JSON object"},
    [OPTION_STRICT] = {"--strict", NULL, "exit with 2 if there is any warning"},
    [OPTION_FORMAT] = {"--format", "FORMAT", "fsa, types, scm, scribble, mpstk or dot"},
    [OPTION_PROTOCOL] = {"--protocol", "NAME", "choose one of a Scribble file's protocols"},
    [OPTION_ALL_PROTOCOLS] = {"--all-protocols", NULL, "or take each that is not aux in turn"},
    [OPTION_IMPORT_PATH] = {"--import-path", "FOLDER", "look for imported modules here too"},
    [OPTION_MACHINES_ONLY] = {"--machines-only", NULL,
                              "do not check that roles follow their protocol"},
    [OPTION_QUEUES] = {"--queues", "KIND", "mailboxes, pairs, or an scm file's channels"},
    [OPTION_FINAL] = {"--final", "P[=STATE]", "let P wait for ever in this state, or its first"},
    [OPTION_ERROR] = {"--error", "P=STATE", "make it a bad state for P to get there"},
    [OPTION_CAPACITY] = {"--capacity", "[QUEUE=]N",
                         "room for N, or N+ for at least N; 0 is a rendezvous"},
    [OPTION_ALLOW_UNREAD] = {"--allow-unread", NULL, "let messages stay in their queues"},
    [OPTION_ALLOW_UNREAD_BY] = {"--allow-unread-by", "P", "or only those to P"},
    [OPTION_NETWORK] = {"--network", "KINDS", "any of unordered,lossy,duplicating"},
    [OPTION_K] = {"--bound", "K", "the most sends in a round", 'k'},
    [OPTION_TIMEOUT] = {"--timeout", "SECONDS", "answer \"unknown\" after this long"},
    [OPTION_MAX_MEMORY] = {"--max-memory", "SIZE", "or at this much memory, such as 500M or 4G"},
    [OPTION_MAX_NODES] = {"--max-nodes", "N", "or after N nodes, whatever the machine's speed"},
    [OPTION_MAX_QUEUE] = {"--max-queue", "N", "or once queues of up to N messages show no fault"},
    [OPTION_THREADS] = {"--threads", "N", "search with N threads; 0 is one per processor"},
    [OPTION_PLAIN] = {"--plain", NULL, "use no reduction, to repeat a proof; far slower"},
    [OPTION_SVG] = {"--svg", "FILE", "draw the execution"},
    [OPTION_MERMAID] = {"--mermaid", "FILE", "write it as a Mermaid sequence diagram"},
    [OPTION_CONFLICTS] = {"--conflict-graph", "FILE", "write its conflict graph as DOT"},
    [OPTION_EXTENDED] = {"--extended", NULL, "make that the extended conflict graph"},
    [OPTION_FAULT] = {"--fault", "KIND", "draw this kind of fault, not the first"},
    [OPTION_ALPHABET] = {"--alphabet", "WORD", "use the letters of this word"},
    [OPTION_IN] = {"--in", "STATES", "where an exchange starts"},
    [OPTION_MID] = {"--mid", "STATES", "where its sends end"},
    [OPTION_FIN] = {"--fin", "STATES", "where its receives end"},
    [OPTION_BUFFER_IN] = {"--buffer-in", "SETS", "the buffer state before it; empty by default"},
    [OPTION_BUFFER_OUT] = {"--buffer-out", "SETS", "the one after it; any good one by default"},
    [OPTION_TRIM] = {"--trim", NULL, "keep only the useful states"},
    [OPTION_DETERMINIZE] = {"--determinize", NULL, "make the automaton deterministic"},
    [OPTION_MINIMIZE] = {"--minimize", NULL, "make it deterministic and minimal"},
    [OPTION_DOT] = {"--dot", NULL, "print it as DOT"},
    [OPTION_WORDS] = {"--words", "N", "list its first N words"},
    [OPTION_ACCEPTS] = {"--accepts", "WORD", "test a word, and exit with 1 if it is rejected"},
    [OPTION_TO] = {"--to", "FORMAT", "fsa, kmc, scm, dot or promela"},
    [OPTION_MAILBOX_SIZE] = {"--mailbox-size", "N", "of each queue in promela; 4 by default"},
    [OPTION_OUTPUT] = {"--output", "FILE", "write here, not to standard output", 'o'},
};

/* Release 1.2 took these, which later options would make ambiguous. */
static const struct {
    const char *name;
    option_id id;
} ABBREVIATIONS[] = {
    {"p", OPTION_PROTOCOL},
    {"max", OPTION_MAX_MEMORY},
    {"max-", OPTION_MAX_MEMORY},
    {"allo", OPTION_ALLOW_UNREAD},
    {"allow", OPTION_ALLOW_UNREAD},
    {"allow-", OPTION_ALLOW_UNREAD},
    {"allow-u", OPTION_ALLOW_UNREAD},
    {"allow-un", OPTION_ALLOW_UNREAD},
    {"allow-unr", OPTION_ALLOW_UNREAD},
    {"allow-unre", OPTION_ALLOW_UNREAD},
    {"allow-unrea", OPTION_ALLOW_UNREAD},
};

const char *option_name(option_id id) {
    return id == OPTION_K ? "-k" : OPTIONS[id].flag;
}

static bool takes(const command *about, int id) {
    return id == OPTION_HELP || (about->options >> id & 1);
}

void print_command_help(const command *about) {
    printf("Usage: ksync %s [OPTION...] %s\n\n%c%s.\n", about->name, about->operands,
           toupper((unsigned char)*about->summary), about->summary + 1);
    printf("%s\nOptions:\n", about->details ? about->details : "");
    for (int id = 0; id < OPTION_COUNT; id++) {
        if (!takes(about, id))
            continue;
        int used = OPTIONS[id].letter ? printf("  -%c, ", OPTIONS[id].letter) : printf("  ");
        used += printf("%s %s", OPTIONS[id].flag, OPTIONS[id].value ? OPTIONS[id].value : "");
        printf("%*s%s\n", HELP_COLUMN - used, "", OPTIONS[id].help);
    }
}

static int id_of(int code) {
    for (int id = 0; id < OPTION_COUNT; id++)
        if (code == FIRST_LONG_OPTION + id || (code && code == OPTIONS[id].letter))
            return id;
    return OPTION_COUNT;
}

static bool take_option(invocation *call, int code, const char *typed) {
    int id = id_of(code);
    if (code == ':')
        return complain_of_usage(call, "%s needs a value", typed);
    if (id == OPTION_COUNT && optopt > 0 && optopt < FIRST_LONG_OPTION)
        return complain_of_usage(call, "unknown option '-%c'", optopt);
    if (id == OPTION_COUNT)
        return complain_of_usage(call, "unknown option '%s'", typed);
    if (!takes(call->command, id))
        return complain_of_usage(call, "%s does not apply to '%s'", option_name((option_id)id),
                                 call->command->name);
    if (OPTIONS[id].value)
        call->given[call->given_count++] = (given_option){(option_id)id, optarg};
    call->option[id] = OPTIONS[id].value ? optarg : "";
    return true;
}

bool parse_arguments(invocation *call, int count, char **arguments) {
    struct option long_options[OPTION_COUNT + COUNT_OF(ABBREVIATIONS) + 1] = {0};
    for (int id = 0; id < OPTION_COUNT; id++)
        long_options[id] = (struct option){OPTIONS[id].flag + strlen("--"),
                                           OPTIONS[id].value ? required_argument : no_argument,
                                           NULL, FIRST_LONG_OPTION + id};
    for (size_t i = 0; i < COUNT_OF(ABBREVIATIONS); i++) {
        long_options[OPTION_COUNT + i] = long_options[ABBREVIATIONS[i].id];
        long_options[OPTION_COUNT + i].name = ABBREVIATIONS[i].name;
    }
    /* The leading '-' hands over operands in turn, so options may follow them in any C library. */
    call->operands = arguments;
    call->given = calloc((size_t)count, sizeof *call->given);
    if (!call->given)
        return check(call, KSYNC_ERROR_NO_MEMORY, NULL, NULL);
    for (int code = 0;
         (code = getopt_long(count, arguments, "-:hk:o:", long_options, NULL)) != -1;) {
        if (code == 1)
            call->operands[call->operand_count++] = optarg;
        else if (!take_option(call, code, arguments[optind - 1]))
            return false;
    }
    while (optind < count)
        call->operands[call->operand_count++] = arguments[optind++];
    const command *about = call->command;
    call->wants_json = call->option[OPTION_JSON] != NULL;
    if (call->option[OPTION_HELP])
        return true;
    if (call->operand_count < about->least_operands)
        return complain_of_usage(call, "'%s' needs %s", about->name, about->operands);
    return call->operand_count <= about->most_operands ||
           complain_of_usage(call, "unexpected argument '%s'",
                             call->operands[about->most_operands]);
}

bool number_option(invocation *call, option_id id, uint64_t least, uint64_t most, uint64_t *value) {
    const char *text = call->option[id];
    if (!text)
        return true;
    char *end = NULL;
    errno = 0;
    *value = strtoull(text, &end, 10);
    return (isdigit((unsigned char)*text) && !*end && !errno && *value >= least &&
            *value <= most) ||
           complain_of_usage(call,
                             "%s must be a whole number from %" PRIu64 " to %" PRIu64 ", not '%s'",
                             option_name(id), least, most, text);
}

bool choice_option(invocation *call, option_id id, const char *const *choices, size_t count,
                   size_t *choice) {
    if (!call->option[id])
        return true;
    for (*choice = 0; *choice < count; ++*choice)
        if (strcasecmp(call->option[id], choices[*choice]) == 0)
            return true;
    return complain_of_usage(call, "%s cannot be '%s'", option_name(id), call->option[id]);
}
