/* The syntax of scm files. What their channels mean is in model/channels.c. */
#include "model/channels.h"
#include "read/scm_bad_states.h"

#define SECTIONS                                                                                   \
    "'scm' 'nb_channels' 'lossy' 'parameters' 'threshold' 'automaton' 'initial' 'state'"

typedef struct {
    ks_scanner *scanner;
    ksync_system *draft;
    uint32_t process;
    uint32_t channel_count; /* KSYNC_NONE unless the header gives it */
    ks_channel_uses uses;
} reader;

static uint32_t read_number(ks_scanner *scanner, const char *what) {
    uint32_t number = 0;
    if (!ksync__number_of(scanner->token.text, &number))
        ksync__expected(scanner, what);
    (void)ksync__take(scanner);
    return number;
}

static uint32_t read_state(reader *r) {
    ks_token name = ksync__scm_state(r->scanner);
    return ks_add_written_state(r->scanner, name, r->draft, r->process, name.text);
}

static bool starts_section(const ks_scanner *scanner) {
    return ks_at_end(scanner) ||
           KS_NEXT_IS_ANY(scanner, "automaton", "nb_channels", "lossy", "parameters", "initial");
}

/* A threshold only tunes McScM's widening of variables. */
static bool skip_threshold(ks_scanner *scanner) {
    if (!ks_next_is(scanner, "threshold") || !ks_token_is(ks_look_ahead(scanner), ":"))
        return false;
    while (!starts_section(scanner) && !ks_next_is(scanner, "bad_states"))
        (void)ksync__take(scanner);
    return true;
}

/* Variables only matter in guards and assignments, which are refused. */
static void skip_declarations(ks_scanner *scanner) {
    while (!starts_section(scanner) && !ks_next_is(scanner, "state") && !skip_threshold(scanner)) {
        ks_token type = ksync__expect_word(scanner, "a type");
        do
            (void)ksync__expect_word(scanner, "a name to declare");
        while (ksync__accept(scanner, ","));
        if (ksync__accept(scanner, "="))
            while (!starts_section(scanner) && !ks_next_is(scanner, ";"))
                (void)ksync__take(scanner);
        ksync__expect(scanner, ";");
        ksync__suggest(scanner, type, SECTIONS);
    }
}

static uint32_t read_channel(reader *r) {
    ks_token place = r->scanner->token;
    uint32_t channel = read_number(r->scanner, "a channel number");
    if (channel >= r->channel_count)
        KS_MALFORMED(r->scanner, place,
                     "unknown channel %u: nb_channels is %u, and they are numbered from 0", channel,
                     r->channel_count);
    return channel;
}

static void read_lossy(reader *r) {
    ks_scanner *scanner = r->scanner;
    ksync__expect(scanner, ":");
    if (starts_section(scanner) || ksync__accept(scanner, ";"))
        return;
    do {
        ks_token place = scanner->token;
        uint32_t channel = read_channel(r);
        (void)ks_allocated(scanner, ksync__draft_lossy(r->draft, channel, place.line,
                                                       ksync__column(scanner, place)));
    } while (ksync__accept(scanner, ","));
    (void)ksync__accept(scanner, ";");
}

static void read_header(reader *r) {
    ks_scanner *scanner = r->scanner;
    if (ksync__accept(scanner, "scm")) {
        while (!starts_section(scanner) && !ks_next_is(scanner, ":"))
            (void)ksync__take(scanner);
        if (!ks_at_end(scanner) && ks_token_is(ks_look_ahead(scanner), ":"))
            (void)ksync__take(scanner);
        ksync__expect(scanner, ":");
    }
    for (;;) {
        if (ksync__accept(scanner, "nb_channels")) {
            ksync__expect(scanner, "=");
            r->channel_count = read_number(scanner, "the number of channels");
            ksync__expect(scanner, ";");
        } else if (ksync__accept(scanner, "lossy")) {
            read_lossy(r);
        } else if (ksync__accept(scanner, "parameters")) {
            ksync__expect(scanner, ":");
            skip_declarations(scanner);
        } else if (!skip_threshold(scanner)) {
            return;
        }
    }
}

static void read_guard(ks_scanner *scanner) {
    ks_token guard = scanner->token;
    if (ks_at_end(scanner) || KS_NEXT_IS_ANY(scanner, ",", ";"))
        ksync__expect(scanner, "true");
    if (!ksync__accept_true(scanner) || KS_NEXT_IS_ANY(scanner, "and", "or", "&", "|"))
        ksync__reject(scanner, guard, KSYNC_ERROR_UNSUPPORTED,
                      "this transition has a guard, but only 'when true' is supported");
    ksync__suggest(scanner, guard, "'true'");
}

static void refuse_assignment(ks_scanner *scanner) {
    if (!scanner->token.is_word || ksync__number_of(scanner->token.text, &(uint32_t){0}))
        return;
    ks_token after = ks_look_ahead(scanner);
    if (ks_next_is(scanner, "with") || ks_token_is(after, "=") ||
        (ks_token_is(after, ":") && !ks_next_is(scanner, "bad_states")))
        ksync__reject(scanner, scanner->token, KSYNC_ERROR_UNSUPPORTED,
                      "this transition has an assignment, but variables are not supported");
}

static void read_communication(reader *r, ks_channel_use use) {
    ks_scanner *scanner = r->scanner;
    use.transition.line = scanner->token.line;
    use.column = ksync__column(scanner, scanner->token);
    use.transition.channel = read_channel(r);
    use.transition.action = ks_read_action(scanner);
    ks_token message = ksync__expect_word(scanner, "a message");
    use.transition.channel_message = ks_keep_message(scanner, r->draft, message.text);
    (void)KS_KEEP(scanner, &r->uses, use);
}

static void add_silent(reader *r, ks_token at, uint32_t source, uint32_t target) {
    ks_transition move = {source, target, .action = KSYNC_ACTION_SILENT};
    ks_add_transition_at(r->scanner, at, r->draft, r->process, move, (ks_slice){0});
}

static void read_transition(reader *r, uint32_t source) {
    ks_scanner *scanner = r->scanner;
    ks_token start = scanner->token;
    uint32_t target = read_state(r);
    ksync__expect(scanner, ":");
    ksync__expect(scanner, "when");
    read_guard(scanner);
    if (ksync__accept(scanner, ",")) {
        refuse_assignment(scanner);
        read_communication(r,
                           (ks_channel_use){.process = r->process, .transition = {source, target}});
        (void)ksync__accept(scanner, ",");
    } else {
        add_silent(r, start, source, target);
        refuse_assignment(scanner);
        if (!ks_next_is(scanner, ";"))
            ksync__missing(scanner, "',' or ';'");
    }
    refuse_assignment(scanner);
    ksync__expect(scanner, ";");
}

/* Several initial states become one that moves silently to each. */
static void read_initial(reader *r) {
    ks_scanner *scanner = r->scanner;
    ksync__expect(scanner, ":");
    ks_token start = scanner->token;
    if (ks_next_is(scanner, "state") && ks_token_is(ksync__look_ahead(scanner, 2), ":"))
        ksync__missing(scanner, "the initial state");
    uint32_t initial = read_state(r);
    if (ks_next_is(scanner, ",")) {
        uint32_t first = initial;
        initial = ks_add_state_at(scanner, scanner->token, r->draft, r->process, ks_slice_of("*"));
        add_silent(r, start, initial, first);
        while (ksync__accept(scanner, ","))
            add_silent(r, start, initial, read_state(r));
    }
    (void)ksync__accept(scanner, ";");
    r->draft->processes.at[r->process].initial = initial;
}

static void read_automaton(reader *r) {
    ks_scanner *scanner = r->scanner;
    ks_token start = scanner->token;
    ksync__expect(scanner, "automaton");
    ksync__suggest(scanner, start, SECTIONS);
    ks_token name = ksync__expect_word(scanner, "the name of the automaton");
    r->process = ks_process_count(r->draft);
    ks_add_process_at(scanner, name, r->draft, name.text);
    if (!ks_scanning(scanner))
        return;
    ksync__expect(scanner, ":");
    skip_declarations(scanner);
    if (ksync__accept(scanner, "initial"))
        read_initial(r);
    else
        KS_MALFORMED(scanner, name, "automaton '%.*s' has no initial state: add 'initial : STATE'",
                     KS_QUOTE(name.text));
    while (ksync__accept(scanner, "state")) {
        uint32_t source = read_state(r);
        ksync__expect(scanner, ":");
        while (ksync__accept(scanner, "to"))
            read_transition(r, source);
    }
}

static void read_scm(ks_scanner *scanner, ks_reading *reading) {
    ksync_system *draft = reading->draft;
    reader r = {.scanner = scanner, .draft = draft, .channel_count = KSYNC_NONE};
    read_header(&r);
    do
        read_automaton(&r);
    while (ks_next_is(scanner, "automaton"));
    (void)skip_threshold(scanner);
    if (ksync__accept(scanner, "bad_states")) {
        ksync__expect(scanner, ":");
        while (!ks_at_end(scanner) && !skip_threshold(scanner))
            ksync__read_bad_state(scanner, draft);
    }
    if (!ks_at_end(scanner))
        ksync__expected(scanner, "'to', 'state', 'automaton' or 'bad_states'");
    draft->channel_count = r.channel_count == KSYNC_NONE ? 0 : r.channel_count;
    if (ks_scanning(scanner) &&
        ksync__step(scanner, scanner->token,
                    ksync__connect_channels(draft, &r.uses, scanner->error)))
        ksync__check_conditions(scanner, draft);
}

const ks_format_reader ksync__scm_reader = {
    {{"//"}, KS_NESTED_BLOCKS, "!?;,.:()=<>|^*+-/#&[]{}@"}, NULL, read_scm};
