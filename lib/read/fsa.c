/* The fsa format. KMC goes by tokens, so lines only matter where they settle a doubt. */

#include "read/readers.h"

#define DIRECTIVES                                                                                 \
    "'.outputs' '.state' '.marking' '.end' '.final' '.error' '.decide' '.select' '.capacity'"

typedef struct {
    ks_scanner *scanner;
    ks_reading *reading;
    ksync_system *draft;
    uint32_t process;
    ks_text message;
} reader;

static uint32_t state_named(reader *r, ks_token name) {
    return ks_add_written_state(r->scanner, name, r->draft, r->process, name.text);
}

static bool is_directive(ks_token token) {
    return token.text.size && *token.text.at == '.' &&
           KS_IS_ANY(token, ".outputs", ".state", ".marking", ".end");
}

static bool continues_line(const ks_scanner *scanner, ks_token start) {
    return !ks_at_end(scanner) && scanner->token.line == start.line &&
           !is_directive(scanner->token);
}

static void name_machines(ks_scanner *scanner, ks_reading *reading) {
    while (!ks_at_end(scanner)) {
        ks_token place = ksync__take(scanner);
        if (!ks_token_is(place, ".outputs"))
            continue;
        char position[16];
        (void)snprintf(position, sizeof position, "%u", ks_process_count(reading->draft));
        ks_slice name = ks_slice_of(position);
        if (continues_line(scanner, place)) {
            place = ksync__expect_word(scanner, "the name of the machine");
            name = place.text;
        }
        ks_add_process_at(scanner, place, reading->draft, name);
    }
}

static uint32_t find_peer(reader *r, ks_token name, ksync_action action) {
    const ks_intern *names = &r->draft->process_names;
    uint32_t named = ksync__intern_find(names, name.text);
    uint32_t position = 0;
    if (ksync__number_of(name.text, &position) && position < ks_process_count(r->draft)) {
        if (named != KSYNC_NONE && named != position)
            KS_WARN_AT(r->scanner, name, r->draft,
                       "peer %u is taken as the machine of that name, but it is also the position "
                       "of '%s', which ChorGram would take",
                       position, ks_name(names, position));
        else if (position == r->process)
            KS_WARN_AT(r->scanner, name, r->draft,
                       "peer %u is machine '%s' itself, so its partner may be missing", position,
                       ks_name(names, position));
        return named != KSYNC_NONE ? named : position;
    }
    if (named == KSYNC_NONE && !ks_token_is(name, "*"))
        ks_reject_peer(r->scanner, name, r->reading, name.text,
                       "no machine has that name or position");
    else if (named == KSYNC_NONE && action == KSYNC_ACTION_SEND)
        KS_MALFORMED(r->scanner, name, "'*' means any sender, but a send must name its receiver");
    return named;
}

static bool is_action(ks_token token) {
    return ks_token_is(token, "!") || ks_token_is(token, "?");
}

static bool is_silent(ks_token token) {
    return ks_token_is(token, "tau") || ks_token_is(token, "break");
}

static bool starts_transition(const ks_scanner *scanner) {
    ks_token second = ks_look_ahead(scanner);
    return second.line == scanner->token.line &&
           (is_silent(second) || is_action(ksync__look_ahead(scanner, 2)));
}

/* A line may be wrapped, but one that is cut short must not borrow from the next transition. */
static void expect_more(ks_scanner *scanner, ks_token start, const char *what) {
    if (ks_at_end(scanner) || is_directive(scanner->token) ||
        (scanner->token.line != start.line && starts_transition(scanner)))
        KS_MALFORMED(scanner, start, "this line ends before %s", what);
}

static ks_token next_word(ks_scanner *scanner, ks_token start, const char *what) {
    expect_more(scanner, start, what);
    return ksync__expect_word(scanner, what);
}

static bool is_last_on_line(const ks_scanner *scanner) {
    ks_token after = ks_look_ahead(scanner);
    return !after.text.size || after.line != scanner->token.line || is_directive(after);
}

/* A payload in <> may have white space in it and before it, which the message loses. */
static ks_token read_message(reader *r, ks_token start) {
    ks_scanner *scanner = r->scanner;
    ks_token part = next_word(scanner, start, "the message");
    for (size_t depth = 0;; part = ksync__take(scanner)) {
        ksync__text_add_slice(&r->message, part.text);
        for (size_t i = 0; i < part.text.size; i++)
            depth = depth + (part.text.at[i] == '<') - (depth && part.text.at[i] == '>');
        if (!scanner->token.is_word || !continues_line(scanner, part) ||
            (!depth && *scanner->token.text.at != '<') || is_last_on_line(scanner))
            break;
    }
    (void)ks_allocated(scanner, !r->message.failed);
    return part;
}

static void read_transition(reader *r) {
    ks_scanner *scanner = r->scanner;
    ks_token source = ksync__expect_word(scanner, "a transition, '.marking' or '.end'");
    if (source.text.size && *source.text.at == '.')
        KS_MALFORMED(scanner, source, "unknown directive '%.*s'", KS_QUOTE(source.text));
    ks_transition transition = {.source = state_named(r, source), .action = KSYNC_ACTION_SILENT};
    ks_token last = next_word(scanner, source, "a peer or 'tau'");
    ks_text_clear(&r->message);
    if (!is_silent(last) || is_action(scanner->token)) {
        expect_more(scanner, last, "'!' or '?'");
        transition.action = ks_read_action(scanner);
        ksync__suggest(scanner, last, "'tau' 'break'");
        ksync__suggest(scanner, source, DIRECTIVES);
        transition.peer = find_peer(r, last, transition.action);
        last = read_message(r, source);
    }
    expect_more(scanner, last.line == source.line ? source : last, "the target state");
    transition.target = state_named(r, ksync__expect_word(scanner, "the target state"));
    if (continues_line(scanner, source) && is_last_on_line(scanner))
        ksync__expected(scanner, "the end of the line");
    ks_add_transition_at(scanner, source, r->draft, r->process, transition,
                         ks_text_slice(&r->message));
}

static ks_trait trait_named(ks_token word) {
    ks_trait trait = 0;
    while (trait < KS_TRAIT_COUNT && !ks_token_is(word, ks_trait_word(trait)))
        trait++;
    return trait;
}

/* Whether a list goes on. A word that starts another list may follow on the same line. */
static bool has_more(const ks_scanner *scanner, ks_token start) {
    return continues_line(scanner, start) && trait_named(scanner->token) == KS_TRAIT_COUNT &&
           !ks_next_is(scanner, ".capacity");
}

static void read_trait(reader *r) {
    ks_token start = ksync__take(r->scanner);
    ks_trait trait = trait_named(start);
    do {
        uint32_t state = state_named(
            r, next_word(r->scanner, start, trait == KS_FINAL ? "a final state" : "a state"));
        (void)ks_allocated(
            r->scanner,
            KS_PUSH(r->draft->budget, &r->draft->processes.at[r->process].having[trait], state));
    } while (has_more(r->scanner, start));
}

static void read_capacities(reader *r) {
    ks_capacities *capacities = &r->draft->capacities;
    ks_token start = ksync__take(r->scanner);
    do {
        ks_token word = next_word(r->scanner, start, "a capacity");
        if (!ks_scanning(r->scanner) ||
            !ksync__step(r->scanner, word,
                         ksync__parse_capacity(capacities, word.text, r->scanner->error)))
            return;
        capacities->all.at[capacities->all.count - 1].file = r->scanner->file;
        capacities->all.at[capacities->all.count - 1].line = word.line;
    } while (has_more(r->scanner, start));
}

static void read_machine(reader *r) {
    ks_scanner *scanner = r->scanner;
    ks_token start = scanner->token;
    ksync__expect(scanner, ".outputs");
    ksync__suggest(scanner, start, DIRECTIVES);
    if (!ks_scanning(scanner))
        return;
    if (continues_line(scanner, start))
        (void)ksync__take(scanner);
    if (continues_line(scanner, start))
        ksync__expected(scanner, "the end of the line");
    ks_slice name = ks_intern_slice(&r->draft->process_names, r->process);
    bool marked = false;
    while (ks_scanning(scanner) && !ks_next_is(scanner, ".end")) {
        ks_token first = scanner->token;
        if (ks_at_end(scanner) || ks_next_is(scanner, ".outputs")) {
            KS_MALFORMED(scanner, first, "machine '%.*s' has no '.end'", KS_QUOTE(name));
        } else if (ksync__accept(scanner, ".state")) {
            if (!ksync__accept(scanner, "graph"))
                ksync__missing(scanner, "'graph'");
        } else if (*first.text.at == '.' && trait_named(first) < KS_TRAIT_COUNT) {
            read_trait(r);
        } else if (ks_next_is(scanner, ".capacity")) {
            read_capacities(r);
        } else if (ksync__accept(scanner, ".marking")) {
            if (marked)
                KS_MALFORMED(scanner, first, "machine '%.*s' has a second initial state",
                             KS_QUOTE(name));
            r->draft->processes.at[r->process].initial =
                state_named(r, next_word(scanner, first, "the initial state"));
            if (has_more(scanner, first))
                ksync__expected(scanner, "the end of the line");
            marked = true;
        } else {
            read_transition(r);
        }
    }
    if (!marked)
        KS_MALFORMED(scanner, scanner->token,
                     "machine '%.*s' has no initial state: add '.marking STATE'", KS_QUOTE(name));
    (void)ksync__take(scanner);
}

static void read_machines(ks_scanner *scanner, ks_reading *reading) {
    reader r = {scanner, reading, reading->draft, reading->first_process};
    while (!ks_at_end(scanner)) {
        if (ks_next_is(scanner, ".capacity")) {
            read_capacities(&r);
        } else if (ksync__accept(scanner, ".fifo")) {
            r.draft->needs_fifo = true;
        } else {
            read_machine(&r);
            r.process++;
        }
    }
    ksync__text_release(&r.message);
}

const ks_format_reader ksync__fsa_reader = {
    {{"--"}, KS_NESTED_BLOCKS, "!?"}, name_machines, read_machines};
