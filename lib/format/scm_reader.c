/* The syntax of scm files. What their channels mean is in scm_channels.c. */
#include "format/scm_channels.h"

typedef struct {
    ks_scanner *scanner;
    ksync_system *draft;
    uint32_t channel_count; /* KSYNC_NONE unless the header gives it */
    ks_channel_uses uses;
} reader;

/* A state is a number, so 01 and 1 are the same one. */
static ks_token state_name(ks_scanner *scanner) {
    ks_token name = ksync__expect_word(scanner, "a state");
    uint32_t number = 0;
    while (name.text.size > 1 && *name.text.at == '0' && ksync__number_of(name.text, &number))
        name.text = (ks_slice){name.text.at + 1, name.text.size - 1};
    return name;
}

static uint32_t read_number(ks_scanner *scanner, const char *what) {
    uint32_t number = 0;
    if (!ksync__number_of(scanner->token.text, &number))
        ksync__expected(scanner, what);
    (void)ksync__take(scanner);
    return number;
}

static bool starts_section(const ks_scanner *scanner) {
    return ks_at_end(scanner) || ks_next_is(scanner, "automaton") ||
           ks_next_is(scanner, "nb_channels") || ks_next_is(scanner, "lossy") ||
           ks_next_is(scanner, "parameters") || ks_next_is(scanner, "initial");
}

/* Variables only matter in guards and assignments, which are refused. */
static void skip_declarations(ks_scanner *scanner) {
    while (!starts_section(scanner) && !ks_next_is(scanner, "state")) {
        (void)ksync__expect_word(scanner, "a type");
        do
            (void)ksync__expect_word(scanner, "a name to declare");
        while (ksync__accept(scanner, ","));
        if (ksync__accept(scanner, "="))
            while (!starts_section(scanner) && !ks_next_is(scanner, ";"))
                (void)ksync__take(scanner);
        ksync__expect(scanner, ";");
    }
}

static void read_header(reader *r) {
    ks_scanner *scanner = r->scanner;
    if (ksync__accept(scanner, "scm")) {
        while (!starts_section(scanner) && !ks_next_is(scanner, ":"))
            (void)ksync__take(scanner);
        if (!ks_at_end(scanner) && ks_token_is(ksync__look_ahead(scanner), ":"))
            (void)ksync__take(scanner);
        ksync__expect(scanner, ":");
    }
    for (;;) {
        if (ksync__accept(scanner, "nb_channels")) {
            ksync__expect(scanner, "=");
            r->channel_count = read_number(scanner, "the number of channels");
            ksync__expect(scanner, ";");
        } else if (ksync__accept(scanner, "lossy")) {
            ksync__expect(scanner, ":");
            if (!starts_section(scanner) && !ksync__accept(scanner, ";"))
                ksync__reject(scanner, scanner->token, KSYNC_ERROR_UNSUPPORTED,
                              "channel %.*s is lossy, but mailboxes lose nothing",
                              KS_QUOTE(scanner->token.text));
        } else if (ksync__accept(scanner, "parameters")) {
            ksync__expect(scanner, ":");
            skip_declarations(scanner);
        } else {
            return;
        }
    }
}

static void read_guard(ks_scanner *scanner) {
    ks_token guard = scanner->token;
    if (ks_at_end(scanner) || ks_next_is(scanner, ",") || ks_next_is(scanner, ";"))
        ksync__expect(scanner, "true");
    bool trivial = ksync__accept(scanner, "true") && !ks_next_is(scanner, "and") &&
                   !ks_next_is(scanner, "or") && !ks_next_is(scanner, "&") &&
                   !ks_next_is(scanner, "|");
    if (!trivial)
        ksync__reject(scanner, guard, KSYNC_ERROR_UNSUPPORTED,
                      "this transition has a guard, but only 'when true' is supported");
}

static void refuse_assignment(ks_scanner *scanner) {
    if (!scanner->token.is_word)
        return;
    ks_token after = ksync__look_ahead(scanner);
    if (ks_next_is(scanner, "with") || ks_token_is(after, "=") ||
        (ks_token_is(after, ":") && !ks_next_is(scanner, "bad_states")))
        ksync__reject(scanner, scanner->token, KSYNC_ERROR_UNSUPPORTED,
                      "this transition has an assignment, but variables are not supported");
}

static void read_communication(reader *r, ks_channel_use use) {
    ks_scanner *scanner = r->scanner;
    use.place = scanner->token;
    use.channel = read_number(scanner, "a channel number");
    if (use.channel >= r->channel_count)
        ksync__reject(scanner, use.place, KSYNC_ERROR_INPUT,
                      "unknown channel %u: nb_channels is %u, and they are numbered from 0",
                      use.channel, r->channel_count);
    use.transition.action = ks_read_action(scanner);
    use.message = ksync__expect_word(scanner, "a message");
    (void)ksync__step(scanner, use.place, ks_outcome(NULL, KS_PUSH(NULL, &r->uses, use)));
}

static void add_silent(reader *r, uint32_t process, uint32_t source, uint32_t target) {
    ks_transition move = {source, target, .action = KSYNC_ACTION_SILENT};
    ks_add_transition_at(r->scanner, r->scanner->token, r->draft, process, move, (ks_slice){0});
}

static void read_transition(reader *r, uint32_t process, uint32_t source) {
    ks_scanner *scanner = r->scanner;
    uint32_t target = ks_read_state(scanner, r->draft, process, state_name(scanner));
    ksync__expect(scanner, ":");
    ksync__expect(scanner, "when");
    read_guard(scanner);
    if (ksync__accept(scanner, ",")) {
        refuse_assignment(scanner);
        read_communication(r, (ks_channel_use){.process = process, .transition = {source, target}});
        (void)ksync__accept(scanner, ",");
    } else {
        add_silent(r, process, source, target);
    }
    refuse_assignment(scanner);
    ksync__expect(scanner, ";");
}

/* Several initial states become one that moves silently to each. */
static void read_initial(reader *r, uint32_t process) {
    ks_scanner *scanner = r->scanner;
    ksync__expect(scanner, ":");
    uint32_t initial = ks_read_state(scanner, r->draft, process, state_name(scanner));
    if (ks_next_is(scanner, ",")) {
        uint32_t first = initial;
        initial = ks_add_state_at(scanner, scanner->token, r->draft, process, ks_slice_of("*"));
        add_silent(r, process, initial, first);
        while (ksync__accept(scanner, ","))
            add_silent(r, process, initial,
                       ks_read_state(scanner, r->draft, process, state_name(scanner)));
    }
    (void)ksync__accept(scanner, ";");
    r->draft->processes.at[process].initial = initial;
}

static void read_automaton(reader *r) {
    ks_scanner *scanner = r->scanner;
    ksync__expect(scanner, "automaton");
    ks_token name = ksync__expect_word(scanner, "the name of the automaton");
    uint32_t process = ks_process_count(r->draft);
    if (!ks_scanning(scanner) ||
        !ksync__step(scanner, name, ksync__draft_process(r->draft, name.text, scanner->error)))
        return;
    ksync__expect(scanner, ":");
    skip_declarations(scanner);
    if (ksync__accept(scanner, "initial"))
        read_initial(r, process);
    else
        ksync__reject(scanner, name, KSYNC_ERROR_INPUT,
                      "automaton '%.*s' has no initial state: add 'initial : STATE'",
                      KS_QUOTE(name.text));
    while (ksync__accept(scanner, "state")) {
        uint32_t source = ks_read_state(scanner, r->draft, process, state_name(scanner));
        ksync__expect(scanner, ":");
        while (ksync__accept(scanner, "to"))
            read_transition(r, process, source);
    }
}

/* Skips a guard or a regular expression, and counts its tokens. */
static size_t skip_condition(ks_scanner *scanner, bool is_guard) {
    size_t tokens = 0;
    for (size_t depth = 0; !ks_at_end(scanner); tokens++) {
        bool next_part =
            is_guard && (ks_next_is(scanner, "in") || ks_next_is(scanner, "automaton") ||
                         ks_next_is(scanner, "with"));
        if (!depth && (ks_next_is(scanner, ")") || next_part))
            break;
        depth = depth + ks_next_is(scanner, "(") - ks_next_is(scanner, ")");
        (void)ksync__take(scanner);
    }
    return tokens;
}

static void read_bad_process(reader *r, ks_bad_state *bad) {
    ks_scanner *scanner = r->scanner;
    ks_token name = ksync__expect_word(scanner, "the name of an automaton");
    uint32_t process = ksync__intern_find(&r->draft->process_names, name.text);
    if (process == KSYNC_NONE)
        ksync__reject(scanner, name, KSYNC_ERROR_INPUT, "unknown automaton '%.*s'",
                      KS_QUOTE(name.text));
    ksync__expect(scanner, ":");
    do {
        ksync__expect(scanner, "in");
        ks_token state = state_name(scanner);
        if (ks_scanning(scanner) &&
            ksync__intern_find(&r->draft->processes.at[process].states, state.text) == KSYNC_NONE) {
            ks_text note = {0};
            ksync__text_format(
                &note, "the bad state on line %u names state %.*s, which %.*s does not have",
                state.line, KS_QUOTE(state.text), KS_QUOTE(name.text));
            (void)ksync__step(
                scanner, state,
                ks_outcome(NULL, ksync__text_intern(&note, &r->draft->notes) != KSYNC_NONE));
            ksync__text_release(&note);
            (void)ks_read_state(scanner, r->draft, process, state);
        }
        (void)ksync__step(scanner, state,
                          ks_outcome(NULL, ksync__target_add(&bad->target, name.text, state.text)));
        ksync__expect(scanner, ":");
        bool is_true = ks_next_is(scanner, "true");
        size_t tokens = skip_condition(scanner, true);
        if (!tokens)
            ksync__expect(scanner, "true");
        bad->checkable &= is_true && tokens == 1;
    } while (ks_next_is(scanner, "in"));
}

static void read_bad_state(reader *r) {
    ks_scanner *scanner = r->scanner;
    ks_bad_state fresh = {.checkable = true, .line = scanner->token.line};
    ksync__expect(scanner, "(");
    if (!ksync__step(scanner, scanner->token,
                     ks_outcome(NULL, KS_PUSH(NULL, &r->draft->bad_states, fresh))))
        return;
    ks_bad_state *bad = &r->draft->bad_states.at[r->draft->bad_states.count - 1];
    if (!ks_next_is(scanner, "automaton") && !ks_next_is(scanner, "with"))
        ksync__expect(scanner, "automaton");
    while (ksync__accept(scanner, "automaton"))
        read_bad_process(r, bad);
    if (ksync__accept(scanner, "with")) {
        bad->checkable = false;
        (void)skip_condition(scanner, false);
    }
    ksync__expect(scanner, ")");
}

void ksync__read_scm(ks_scanner *scanner, ksync_system *draft) {
    reader r = {.scanner = scanner, .draft = draft, .channel_count = KSYNC_NONE};
    read_header(&r);
    do
        read_automaton(&r);
    while (ks_next_is(scanner, "automaton"));
    if (ksync__accept(scanner, "bad_states")) {
        ksync__expect(scanner, ":");
        while (!ks_at_end(scanner))
            read_bad_state(&r);
    } else if (!ks_at_end(scanner)) {
        ksync__expected(scanner, "'to', 'state', 'automaton' or 'bad_states'");
    }
    if (ks_scanning(scanner))
        ksync__connect_channels(scanner, draft, &r.uses);
    KS_RELEASE(NULL, &r.uses);
}
