#include "support/reading.h"

char *listing(ksync_system *system) {
    char *text = calloc(1, 1);
    const char *name = NULL;
    for (uint32_t p = 0, initial = 0;
         ksync_system_process(system, p, &name, &initial, NULL, NULL) == KSYNC_OK; p++) {
        const char *states[2];
        const char *message = NULL;
        ksync_action action = 0;
        OK(ksync_system_state_name(system, p, initial, &states[0]));
        append(&text, "%s@%s:", name, states[0]);
        for (uint32_t t = 0, source = 0, peer = 0, target = 0;
             ksync_system_transition(system, p, t, &source, &action, &peer, &message, &target) ==
             KSYNC_OK;
             t++) {
            const char *peer_name = "*";
            OK(ksync_system_state_name(system, p, source, &states[0]));
            OK(ksync_system_state_name(system, p, target, &states[1]));
            if (peer != KSYNC_NONE)
                OK(ksync_system_process(system, peer, &peer_name, NULL, NULL, NULL));
            if (action == KSYNC_ACTION_SILENT)
                append(&text, " %s tau %s,", states[0], states[1]);
            else
                append(&text, " %s %s%c%s %s,", states[0], peer_name,
                       action == KSYNC_ACTION_SEND ? '!' : '?', message, states[1]);
        }
        append(&text, " ");
    }
    for (uint32_t i = 0; ksync_system_note(system, i, &name) == KSYNC_OK; i++)
        append(&text, "[%s]", name);
    ksync_system_free(system);
    return text;
}

void assert_reads(const char *text, const char *expected) {
    assert_text(listing(system_from(text)), expected);
}

void assert_refused(const char *text, ksync_status status, const char *expected) {
    ksync_system *system = NULL;
    ksync_error *error = NULL;
    assert_int_equal(ksync_system_parse(text, strlen(text), KSYNC_FORMAT_DETECT, &system, &error),
                     status);
    assert_null(system);
    char *found = describe(error);
    assert_contains(found, expected);
    free(found);
}

char *repeated(const char *start, const char *piece, size_t times) {
    size_t size = strlen(piece);
    char *text = calloc(strlen(start) + size * times + 1, 1);
    char *end = stpcpy(text, start);
    while (times--)
        end = stpcpy(end, piece);
    return text;
}

void assert_warns(const char *text, const char *expected) {
    ksync_system *system = system_from(text);
    char *all = calloc(1, 1);
    const char *message = NULL;
    for (uint32_t i = 0, line = 0;
         ksync_system_warning(system, i, NULL, &line, &message) == KSYNC_OK; i++)
        append(&all, "%u: %s\n", line, message);
    assert_text(all, expected);
    ksync_system_free(system);
}
