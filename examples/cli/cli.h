/* The ksync program. It uses the public header only. */
#ifndef CLI_H
#define CLI_H

#include <libksync.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>

#define COUNT_OF(array) (sizeof(array) / sizeof *(array))

enum {
    EXIT_YES = 0,
    EXIT_NO = 1,
    EXIT_BAD_INPUT = 2,
    EXIT_UNKNOWN = 3
};

typedef enum {
    OPTION_HELP,
    OPTION_JSON,
    OPTION_STRICT,
    OPTION_FORMAT,
    OPTION_PROTOCOL,
    OPTION_ALL_PROTOCOLS,
    OPTION_IMPORT_PATH,
    OPTION_MACHINES_ONLY,
    OPTION_QUEUES,
    OPTION_FINAL,
    OPTION_ERROR,
    OPTION_CAPACITY,
    OPTION_ALLOW_UNREAD,
    OPTION_ALLOW_UNREAD_BY,
    OPTION_NETWORK,
    OPTION_K,
    OPTION_TIMEOUT,
    OPTION_MAX_MEMORY,
    OPTION_MAX_NODES,
    OPTION_MAX_QUEUE,
    OPTION_THREADS,
    OPTION_PLAIN,
    OPTION_SVG,
    OPTION_MERMAID,
    OPTION_CONFLICTS,
    OPTION_EXTENDED,
    OPTION_FAULT,
    OPTION_ALPHABET,
    OPTION_IN,
    OPTION_MID,
    OPTION_FIN,
    OPTION_BUFFER_IN,
    OPTION_BUFFER_OUT,
    OPTION_TRIM,
    OPTION_DETERMINIZE,
    OPTION_MINIMIZE,
    OPTION_DOT,
    OPTION_WORDS,
    OPTION_ACCEPTS,
    OPTION_TO,
    OPTION_MAILBOX_SIZE,
    OPTION_OUTPUT,
    OPTION_COUNT
} option_id;

#define WITH(option) (UINT64_C(1) << OPTION_##option)

typedef struct {
    option_id id;
    const char *value;
} given_option;

typedef struct invocation invocation;

typedef struct {
    const char *name, *operands, *summary;
    int least_operands, most_operands;
    uint64_t options; /* a bit for each option_id */
    int (*run)(invocation *call);
    const char *details;
} command;

/* One run of the program. main() frees the handles, so a command can return at any point. */
struct invocation {
    const command *command;
    const char *option[OPTION_COUNT]; /* NULL if absent, and "" for a flag */
    given_option *given;              /* all of them in their order, as some can be repeated */
    int given_count;
    char **operands;
    int operand_count;
    int failure;                /* the exit status that the first error calls for, or 0 */
    ksync_reason limit_reached; /* if that is what the error was */
    uint32_t warning_count;
    bool wants_json, has_answered, has_read_stdin, would_lose_file;
    struct {
        char *message, *file;
        uint32_t line, column;
    } error; /* the first one, for JSON */

    ksync_queues queues;
    double deadline;       /* 0 if there is none */
    uint64_t memory_limit; /* likewise */
    ksync_options *limits;
    ksync_reader *reader;
    ksync_system *system;
    ksync_exchange *word;
    ksync_target *target;
    ksync_msc *chart;
    ksync_result *result;   /* with --all-protocols, the worst */
    ksync_result **results; /* of all of those, which then own it */
    size_t result_count;
    ksync_automaton *automaton;
    ksync_buffer_state *buffers[2];
};

/* errors.c: all of them print to standard error, set `failure`, and give false. */
bool complain(invocation *call, const char *format, ...) __attribute__((format(printf, 2, 3)));
bool complain_of_usage(invocation *call, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

/* True for KSYNC_OK. It frees `*error`; both that and `source` may be NULL. */
bool check(invocation *call, ksync_status status, const char *source, ksync_error **error);

/* The limit that a status stands for, if any. */
ksync_reason reason_for(ksync_status status);

/* Under --strict, fails the run if it has had a warning. */
void be_strict(invocation *call);

/* The caller frees it. NULL for lack of memory. */
char *format_text(const char *format, va_list arguments) __attribute__((format(printf, 1, 0)));

/* With an escape, which is also that of JSON, for each character that would reorder the text. */
void print_visibly(FILE *stream, const char *text);

/* answer.c: prints `call->result`, or each of `call->results`; draws `drawn` if asked to; and gives
 * the exit status. */
int deliver_answer(invocation *call, const ksync_msc *drawn);
int status_for(const ksync_result *result);

/* arguments.c */
bool parse_arguments(invocation *call, int count, char **arguments);
bool number_option(invocation *call, option_id id, uint64_t least, uint64_t most, uint64_t *value);
bool choice_option(invocation *call, option_id id, const char *const *choices, size_t count,
                   size_t *choice);
const char *option_name(option_id id);
void print_command_help(const command *about);

/* limits.c */
bool make_limits(invocation *call);

/* Limits the whole run, from now on, unless the user has. */
void suggest_timeout(invocation *call, double seconds);

/* The options for the next phase of work, with the time that is left. */
const ksync_options *limits_now(invocation *call);
bool is_overdue(const invocation *call);

/* A search reports a memory limit that is too low for anything, so reading gets a little more. */
uint64_t memory_for_reading(const invocation *call);

/* input.c */
const char *source_name(const char *path);

/* Reads these operands as one system, with the final and error states of the options. */
bool read_models(invocation *call, int first, int count);

/* The two halves of that. The second replaces `call->system`; `protocol` may be NULL. */
bool open_models(invocation *call, int first, int count);
bool read_protocol(invocation *call, const char *protocol);

/* How many of the operands are files, where words or states may follow. One at least. */
int count_models(const invocation *call);
bool read_trace(invocation *call, const char *path);

/* Replaces `call->word` by the word that the arguments spell, or standard input for "-". */
bool read_word(invocation *call, const char *const *arguments, int count);

/* Reads PROCESS=STATE. */
bool read_state(invocation *call, const char *text, uint32_t *process, uint32_t *state);

/* Reads the operands from `first` on into `call->target`, if there are any. */
bool read_target(invocation *call, int first);

/* progress.c: between these two, Ctrl-C cancels the work and a terminal shows its progress. */
void begin_work(invocation *call);
void end_work(void);

/* clashes.c: refuses an output that is also an operand, or another output. Standard output and
 * standard error count as outputs. */
bool check_outputs(invocation *call);

/* Refuses to replace a Scribble file. An import that the chosen protocol does not call is never
 * opened, so only its name gives it away. */
bool protect_modules(invocation *call);

/* Sets `would_lose_file`, and complains, if this file is an output of the invocation. */
void protect_input(void *call, const char *path);

/* Whether --output names the file that standard output goes to, which then has no other use. */
bool is_output_redirected(const invocation *call);

/* Where a path leads, even if there is no file yet. The caller frees it; NULL sets errno. */
char *follow_links(const char *path);

/* files.c */
bool is_standard_stream(const char *path);
bool is_drawn_on_standard_output(const invocation *call);

/* A file is replaced whole, or not at all. "-" is standard output. */
bool write_text(invocation *call, const char *path, const char *text);

/* Writes the pictures that the options ask for. `chart` may be NULL. */
bool write_pictures(invocation *call, const ksync_msc *chart);

int run_verify(invocation *call);
int run_capacity(invocation *call);
int run_degree(invocation *call);
int run_check(invocation *call);
int run_reachable(invocation *call);
int run_reach(invocation *call);
int run_safety(invocation *call);
int run_prime(invocation *call);
int run_trace(invocation *call);
int run_automaton(invocation *call);
int run_convert(invocation *call);

#endif
