#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "cli.h"

/* Reading stops past the library's own limit, which it then reports. */
enum {
    MOST_INPUT = 256 << 20
};

typedef struct {
    char *bytes;
    size_t size;
} contents;

static bool is_standard_input(const char *path) {
    return strcmp(path, "-") == 0;
}

const char *source_name(const char *path) {
    return is_standard_input(path) ? "<stdin>" : path;
}

static bool close_memory(invocation *call, FILE *memory) {
    bool written = memory && !ferror(memory);
    return check(call, memory && fclose(memory) == 0 && written ? KSYNC_OK : KSYNC_ERROR_NO_MEMORY,
                 NULL, NULL);
}

static bool read_file(invocation *call, const char *path, contents *read) {
    FILE *file = is_standard_input(path) ? stdin : fopen(path, "rb");
    FILE *memory = file ? open_memstream(&read->bytes, &read->size) : NULL;
    char block[BUFSIZ];
    for (size_t total = 0, size = 0;
         memory && total <= MOST_INPUT && (size = fread(block, 1, sizeof block, file)) > 0;
         total += size)
        (void)fwrite(block, 1, size, memory);
    bool ok = (file && !ferror(file)) ||
              complain(call, "%s: cannot read the file: %s", source_name(path), strerror(errno));
    if (file && file != stdin)
        (void)fclose(file);
    return file && close_memory(call, memory) && ok;
}

bool read_model(invocation *call, const char *path) {
    static const char *const formats[] = {[KSYNC_FORMAT_DETECT] = "auto",
                                          [KSYNC_FORMAT_FSA] = "fsa",
                                          [KSYNC_FORMAT_TYPES] = "types",
                                          [KSYNC_FORMAT_SCM] = "scm"};
    size_t format = KSYNC_FORMAT_DETECT;
    ksync_error *error = NULL;
    if (!choice_option(call, OPTION_FORMAT, formats, COUNT_OF(formats), &format))
        return false;
    if (!is_standard_input(path))
        return check(call,
                     ksync_system_read_file(path, (ksync_format)format, &call->system, &error),
                     path, &error);
    contents read = {0};
    bool ok = read_file(call, path, &read) &&
              check(call,
                    ksync_system_parse(read.bytes, read.size, (ksync_format)format, &call->system,
                                       &error),
                    source_name(path), &error);
    free(read.bytes);
    return ok;
}

bool read_trace(invocation *call, const char *path) {
    contents read = {0};
    ksync_error *error = NULL;
    bool ok = read_file(call, path, &read) &&
              check(call, ksync_msc_parse_trace(read.bytes, read.size, &call->chart, &error),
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
    bool piped = count == 1 && is_standard_input(*arguments);
    if (piped && feof(stdin))
        return complain_of_usage(call, "standard input can be read only once");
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

/* Names may hold '=' themselves, so each one is tried. */
bool read_state(invocation *call, const char *text, uint32_t *process, uint32_t *state) {
    const char *sign = strchr(text, '=');
    if (!sign)
        return complain_of_usage(call, "expected PROCESS=STATE, not '%s'", text);
    const char *known = NULL;
    for (const char *at = sign; at; at = strchr(at + 1, '=')) {
        char *name = strndup(text, (size_t)(at - text));
        bool ok = check(call,
                        name ? ksync_system_find_process(call->system, name, process)
                             : KSYNC_ERROR_NO_MEMORY,
                        NULL, NULL);
        free(name);
        if (!ok)
            return false;
        if (*process == KSYNC_NONE)
            continue;
        known = at;
        if (ksync_system_find_state(call->system, *process, at + 1, state) == KSYNC_OK &&
            *state != KSYNC_NONE)
            return true;
    }
    if (known)
        return complain(call, "process '%.*s' has no state '%s'", (int)(known - text), text,
                        known + 1);
    return complain(call, "the model has no process '%.*s'", (int)(sign - text), text);
}

bool read_target(invocation *call, char **arguments, int count) {
    bool ok = !count || check(call, ksync_target_new(&call->target), NULL, NULL);
    for (int i = 0; ok && i < count; i++) {
        uint32_t process = 0;
        uint32_t state = 0;
        const char *process_name = NULL;
        const char *state_name = NULL;
        if (!read_state(call, arguments[i], &process, &state))
            return false;
        (void)ksync_system_process(call->system, process, &process_name, NULL, NULL, NULL);
        (void)ksync_system_state_name(call->system, process, state, &state_name);
        ok = check(call, ksync_target_add(call->target, process_name, state_name), NULL, NULL);
    }
    return ok;
}
