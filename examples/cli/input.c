#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "cli.h"

enum {
    MOST_INPUT =
        256 << 20, /* the library's own limit, which it reports once reading has passed it */
    POLL_MILLISECONDS = 20
};

typedef struct {
    char *bytes;
    size_t size;
} contents;

const char *source_name(const char *path) {
    return is_standard_stream(path) ? "<stdin>" : path;
}

static bool close_memory(invocation *call, FILE *memory) {
    bool written = memory && !ferror(memory);
    return check(call, memory && fclose(memory) == 0 && written ? KSYNC_OK : KSYNC_ERROR_NO_MEMORY,
                 NULL, NULL);
}

static ksync_status copy_within_limits(const invocation *call, int file, FILE *memory) {
    char block[BUFSIZ];
    for (size_t total = 0; total <= MOST_INPUT;) {
        if (is_overdue(call))
            return KSYNC_ERROR_TIME_LIMIT;
        if (call->memory_limit && total > memory_for_reading(call) / 2)
            return KSYNC_ERROR_MEMORY_LIMIT;
        if (poll(&(struct pollfd){file, POLLIN}, 1, POLL_MILLISECONDS) < 1)
            continue;
        ssize_t size = read(file, block, sizeof block);
        if (!size)
            break;
        if (size < 0 && errno != EINTR && errno != EAGAIN)
            return KSYNC_ERROR_IO;
        total += size > 0 ? fwrite(block, 1, (size_t)size, memory) : 0;
    }
    return KSYNC_OK;
}

static bool read_file(invocation *call, const char *path, contents *read) {
    bool is_piped = is_standard_stream(path);
    if (is_piped && call->has_read_stdin)
        return complain_of_usage(call, "standard input can be read only once");
    call->has_read_stdin |= is_piped;
    int file = is_piped ? STDIN_FILENO : open(path, O_RDONLY | O_NONBLOCK);
    FILE *memory = file < 0 ? NULL : open_memstream(&read->bytes, &read->size);
    ksync_status status = file < 0 ? KSYNC_ERROR_IO
                          : memory ? copy_within_limits(call, file, memory)
                                   : KSYNC_OK;
    bool ok = status == KSYNC_ERROR_IO ? complain(call, "%s: cannot read the file: %s",
                                                  source_name(path), strerror(errno))
                                       : check(call, status, source_name(path), NULL);
    if (file >= 0 && !is_piped)
        (void)close(file);
    return file >= 0 && close_memory(call, memory) && ok;
}

static bool add_model(invocation *call, ksync_reader *reader, const char *path,
                      ksync_format format) {
    ksync_error *error = NULL;
    (void)ksync_reader_set_limits(reader, limits_now(call));
    if (!is_standard_stream(path))
        return check(call, ksync_reader_add_file(reader, path, format, &error), path, &error);
    contents read = {0};
    bool ok = read_file(call, path, &read) &&
              check(call,
                    ksync_reader_add_text(reader, source_name(path), read.bytes, read.size, format,
                                          &error),
                    source_name(path), &error);
    free(read.bytes);
    return ok;
}

/* Names may hold '=' themselves, so each one is tried. Gives the best, or NULL if there is none. */
static const char *find_sign(const invocation *call, const char *text) {
    const char *best = strchr(text, '=');
    for (const char *at = best; at; at = strchr(at + 1, '=')) {
        char *name = strndup(text, (size_t)(at - text));
        bool has_process =
            ksync_system_look_up(call->system, name, NULL, NULL, NULL, NULL) == KSYNC_OK;
        bool has_both =
            ksync_system_look_up(call->system, name, at + 1, NULL, NULL, NULL) == KSYNC_OK;
        free(name);
        if (has_both)
            return at;
        if (has_process)
            best = at;
    }
    return best;
}

/* Looks up PROCESS=STATE, or just PROCESS if `sign` is NULL. `target` may be NULL. */
static bool look_up(invocation *call, const char *text, const char *sign, uint32_t found[2],
                    ksync_target *target) {
    char *process = sign ? strndup(text, (size_t)(sign - text)) : strdup(text);
    const char *state = sign ? sign + 1 : NULL;
    ksync_error *error = NULL;
    bool ok = check(
        call,
        process ? ksync_system_look_up(call->system, process, state, &found[0], &found[1], &error)
                : KSYNC_ERROR_NO_MEMORY,
        NULL, &error);
    if (ok && !state)
        (void)ksync_system_state_name(call->system, found[0], found[1], &state);
    ok = ok && (!target || check(call, ksync_target_add(target, process, state), NULL, NULL));
    free(process);
    return ok;
}

/* Applies --final, or --error, which must name a state. */
static bool mark_states(invocation *call, option_id id) {
    if (!call->option[id])
        return true;
    ksync_target *states = NULL;
    ksync_system *marked = NULL;
    ksync_error *error = NULL;
    bool ok = check(call, ksync_target_new(&states), NULL, NULL);
    for (int i = 0; ok && i < call->given_count; i++) {
        const char *text = call->given[i].value;
        if (call->given[i].id != id)
            continue;
        bool is_process =
            ksync_system_look_up(call->system, text, NULL, NULL, NULL, NULL) == KSYNC_OK;
        const char *sign = is_process ? NULL : find_sign(call, text);
        ok = sign || id == OPTION_FINAL
                 ? look_up(call, text, sign, (uint32_t[2]){0}, states)
                 : complain_of_usage(call, "--error needs PROCESS=STATE, not '%s'", text);
    }
    ok = ok && check(call,
                     (id == OPTION_FINAL
                          ? ksync_system_with_final_states
                          : ksync_system_with_error_states)(call->system, states, &marked, &error),
                     NULL, &error);
    ksync_target_free(states);
    ksync_system_free(call->system);
    call->system = marked;
    return ok;
}

bool open_models(invocation *call, int first, int count) {
    static const char *const formats[] = {[KSYNC_FORMAT_DETECT] = "auto",
                                          [KSYNC_FORMAT_FSA] = "fsa",
                                          [KSYNC_FORMAT_TYPES] = "types",
                                          [KSYNC_FORMAT_SCM] = "scm",
                                          [KSYNC_FORMAT_SCRIBBLE] = "scribble",
                                          [KSYNC_FORMAT_MPSTK] = "mpstk",
                                          [KSYNC_FORMAT_DOT] = "dot"};
    size_t format = KSYNC_FORMAT_DETECT;
    bool ok = choice_option(call, OPTION_FORMAT, formats, COUNT_OF(formats), &format) &&
              check(call, ksync_reader_new(&call->reader), NULL, NULL);
    (void)ksync_reader_watch_imports(call->reader, protect_input, call);
    for (int i = 0; ok && i < call->given_count; i++)
        if (call->given[i].id == OPTION_IMPORT_PATH)
            ok = check(call, ksync_reader_add_import_path(call->reader, call->given[i].value), NULL,
                       NULL);
    (void)ksync_options_set_memory_limit(call->limits, memory_for_reading(call));
    for (int i = first; ok && i < first + count; i++)
        ok = add_model(call, call->reader, call->operands[i], (ksync_format)format);
    return ok;
}

bool read_protocol(invocation *call, const char *protocol) {
    ksync_error *error = NULL;
    ksync_system_free(call->system);
    call->system = NULL;
    (void)ksync_options_set_memory_limit(call->limits, memory_for_reading(call));
    bool ok = check(call, ksync_reader_set_protocol(call->reader, protocol), NULL, NULL) &&
              check(call, ksync_reader_read(call->reader, limits_now(call), &call->system, &error),
                    NULL, &error);
    (void)ksync_options_set_memory_limit(call->limits, call->memory_limit);
    return ok && !call->would_lose_file && mark_states(call, OPTION_FINAL) &&
           mark_states(call, OPTION_ERROR);
}

bool read_models(invocation *call, int first, int count) {
    bool ok = open_models(call, first, count) && read_protocol(call, call->option[OPTION_PROTOCOL]);
    ksync_reader_free(call->reader);
    call->reader = NULL;
    return ok;
}

int count_models(const invocation *call) {
    int count = 1;
    while (count < call->operand_count && !is_standard_stream(call->operands[count]) &&
           (access(call->operands[count], F_OK) == 0 ||
            (!strpbrk(call->operands[count], "=!?>") && strpbrk(call->operands[count], "./"))))
        count++;
    return count;
}

bool read_trace(invocation *call, const char *path) {
    contents read = {0};
    ksync_error *error = NULL;
    bool ok =
        read_file(call, path, &read) &&
        check(call,
              ksync_msc_parse_trace_on(read.bytes, read.size, call->queues, &call->chart, &error),
              source_name(path), &error);
    free(read.bytes);
    return ok;
}

static bool join(invocation *call, const char *const *arguments, int count, contents *joined) {
    FILE *memory = open_memstream(&joined->bytes, &joined->size);
    for (int i = 0; memory && i < count; i++)
        (void)fprintf(memory, "%s ", arguments[i]);
    return close_memory(call, memory);
}

bool read_word(invocation *call, const char *const *arguments, int count) {
    bool piped = count == 1 && is_standard_stream(*arguments);
    contents read = {0};
    ksync_error *error = NULL;
    ksync_exchange_free(call->word);
    call->word = NULL;
    bool ok = (piped ? read_file(call, *arguments, &read) : join(call, arguments, count, &read)) &&
              check(call, ksync_exchange_parse(read.bytes, read.size, &call->word, &error),
                    piped ? source_name(*arguments) : "<word>", &error);
    free(read.bytes);
    return ok;
}

static bool read_pair(invocation *call, const char *text, uint32_t found[2], ksync_target *target) {
    const char *sign = find_sign(call, text);
    return sign ? look_up(call, text, sign, found, target)
                : complain_of_usage(call, "expected PROCESS=STATE, not '%s'", text);
}

bool read_state(invocation *call, const char *text, uint32_t *process, uint32_t *state) {
    uint32_t found[2] = {0};
    bool ok = read_pair(call, text, found, NULL);
    *process = found[0];
    *state = found[1];
    return ok;
}

bool read_target(invocation *call, int first) {
    bool ok =
        first == call->operand_count || check(call, ksync_target_new(&call->target), NULL, NULL);
    for (int i = first; ok && i < call->operand_count; i++)
        ok = read_pair(call, call->operands[i], (uint32_t[2]){0}, call->target);
    return ok;
}
