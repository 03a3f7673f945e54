/* The fsa format. A first pass names the machines, since a peer may be defined after its use. */
#include <stdio.h>

#include "format/readers.h"

static bool is_directive(ks_token token) {
    return ks_token_is(token, ".outputs") || ks_token_is(token, ".state") ||
           ks_token_is(token, ".marking") || ks_token_is(token, ".end");
}

static bool continues_line(const ks_scanner *scanner, ks_token start) {
    return !ks_at_end(scanner) && scanner->token.line == start.line &&
           !is_directive(scanner->token);
}

static void name_machines(ks_scanner *scanner, ksync_system *draft) {
    while (!ks_at_end(scanner)) {
        ks_token place = ksync__take(scanner);
        if (!ks_token_is(place, ".outputs"))
            continue;
        char position[16];
        (void)snprintf(position, sizeof position, "%u", ks_process_count(draft));
        ks_slice name = ks_slice_of(position);
        if (continues_line(scanner, place)) {
            place = ksync__expect_word(scanner, "the name of the machine");
            name = place.text;
        }
        if (ks_scanning(scanner))
            (void)ksync__step(scanner, place, ksync__draft_process(draft, name, scanner->error));
    }
}

static uint32_t find_peer(ks_scanner *scanner, const ksync_system *draft, ks_token name,
                          ksync_action action) {
    uint32_t peer = ksync__intern_find(&draft->process_names, name.text);
    if (peer != KSYNC_NONE ||
        (ksync__number_of(name.text, &peer) && peer < ks_process_count(draft)))
        return peer;
    if (!ks_token_is(name, "*"))
        ksync__reject(scanner, name, KSYNC_ERROR_INPUT,
                      "unknown peer '%.*s': no machine has that name or position",
                      KS_QUOTE(name.text));
    else if (action == KSYNC_ACTION_SEND)
        ksync__reject(scanner, name, KSYNC_ERROR_INPUT,
                      "'*' means any sender, but a send must name its receiver");
    return KSYNC_NONE;
}

static ks_token word_on_line(ks_scanner *scanner, ks_token start, const char *what) {
    if (!continues_line(scanner, start))
        ksync__reject(scanner, start, KSYNC_ERROR_INPUT, "this line ends before %s", what);
    return ksync__expect_word(scanner, what);
}

static void read_transition(ks_scanner *scanner, ksync_system *draft, uint32_t process) {
    ks_token source = ksync__expect_word(scanner, "a transition, '.marking' or '.end'");
    if (source.text.size && *source.text.at == '.')
        ksync__reject(scanner, source, KSYNC_ERROR_INPUT, "unknown directive '%.*s'",
                      KS_QUOTE(source.text));
    ks_transition transition = {.source = ks_read_state(scanner, draft, process, source),
                                .action = KSYNC_ACTION_SILENT};
    ks_token peer = word_on_line(scanner, source, "a peer or 'tau'");
    ks_token message = peer;
    if (!ks_token_is(peer, "tau") || ks_next_is(scanner, "!") || ks_next_is(scanner, "?")) {
        if (!continues_line(scanner, source))
            ksync__reject(scanner, source, KSYNC_ERROR_INPUT, "this line ends before '!' or '?'");
        transition.action = ks_read_action(scanner);
        transition.peer = find_peer(scanner, draft, peer, transition.action);
        message = word_on_line(scanner, source, "the message");
    }
    transition.target =
        ks_read_state(scanner, draft, process, word_on_line(scanner, source, "the target state"));
    if (continues_line(scanner, source))
        ksync__expected(scanner, "the end of the line");
    ks_add_transition_at(scanner, source, draft, process, transition, message.text);
}

static void read_machine(ks_scanner *scanner, ksync_system *draft, uint32_t process) {
    ks_token start = scanner->token;
    ksync__expect(scanner, ".outputs");
    if (!ks_scanning(scanner))
        return;
    if (continues_line(scanner, start))
        (void)ksync__take(scanner);
    if (continues_line(scanner, start))
        ksync__expected(scanner, "the end of the line");
    ks_slice name = ks_intern_slice(&draft->process_names, process);
    bool marked = false;
    while (ks_scanning(scanner) && !ks_next_is(scanner, ".end")) {
        ks_token first = scanner->token;
        if (ks_at_end(scanner) || ks_next_is(scanner, ".outputs")) {
            ksync__reject(scanner, first, KSYNC_ERROR_INPUT, "machine '%.*s' has no '.end'",
                          KS_QUOTE(name));
        } else if (ksync__accept(scanner, ".state")) {
            ksync__expect(scanner, "graph");
        } else if (ksync__accept(scanner, ".marking")) {
            if (marked)
                ksync__reject(scanner, first, KSYNC_ERROR_INPUT,
                              "machine '%.*s' has a second initial state", KS_QUOTE(name));
            draft->processes.at[process].initial = ks_read_state(
                scanner, draft, process, word_on_line(scanner, first, "the initial state"));
            if (continues_line(scanner, first))
                ksync__expected(scanner, "the end of the line");
            marked = true;
        } else {
            read_transition(scanner, draft, process);
        }
    }
    if (!marked)
        ksync__reject(scanner, scanner->token, KSYNC_ERROR_INPUT,
                      "machine '%.*s' has no initial state: add '.marking STATE'", KS_QUOTE(name));
    (void)ksync__take(scanner);
}

void ksync__read_fsa(ks_scanner *scanner, ksync_system *draft) {
    ks_scanner start = *scanner;
    name_machines(scanner, draft);
    if (!ks_scanning(scanner))
        return;
    *scanner = start;
    for (uint32_t process = 0; !ks_at_end(scanner); process++)
        read_machine(scanner, draft, process);
}
