/*
 * Session types. States are numbered from 0 in the order of the text, and every 'end' of a process
 * is one state named "end". Open choices are kept on an explicit stack.
 *
 * A branch that starts with 'rec' or a variable has a state of its own, for loops to return to. The
 * choice then offers that state's moves as well. A silent move would not do: it would commit the
 * process to the branch before any message had come.
 */
#include "read/bindings.h"
#include "read/readers.h"

#define PIECES "a send, a receive, '{', 'rec', a variable or 'end'"

typedef struct {
    uint32_t state;
    size_t bindings, guards;
} choice;

typedef struct {
    ks_scanner *scanner;
    ks_reading *reading;
    ksync_system *draft;
    uint32_t process;
    ks_bindings bindings;
    KS_VECTOR(choice) choices;
    ks_arcs offers; /* from a choice to a state whose moves it offers */
    ks_text message;

    /* Where the next type starts: after `pending`, as a branch of `state`, or at `state` itself. */
    enum {
        AFTER_ACTION,
        IN_BRANCH,
        AT_STATE
    } place;
    ks_transition pending;
    uint32_t state, numbered;
    size_t guards;
} reader;

static const char *process_name(const reader *r) {
    return ks_name(&r->draft->process_names, r->process);
}

static uint32_t new_state(reader *r) {
    return ks_add_numbered_state(r->scanner, r->draft, r->process, r->numbered++);
}

static void add_transition(reader *r, ks_transition transition, ks_slice message) {
    ks_add_transition_at(r->scanner, r->scanner->token, r->draft, r->process, transition, message);
}

/* Makes the next type behave as `state`. */
static void go_to(reader *r, uint32_t state) {
    if (r->place == AFTER_ACTION && r->pending.source == KSYNC_NONE) {
        r->draft->processes.at[r->process].initial = state;
    } else if (r->place == AFTER_ACTION) {
        r->pending.target = state;
        add_transition(r, r->pending, ks_text_slice(&r->message));
    } else {
        (void)ks_allocated(r->scanner, ks_add_arc(r->scanner->budget, &r->offers, r->state, state));
    }
    r->place = AT_STATE;
    r->state = state;
}

static void read_end(reader *r, ks_token word) {
    uint32_t end =
        ks_add_state_at(r->scanner, r->scanner->token, r->draft, r->process, ks_slice_of("end"));
    if (!ks_scanning(r->scanner))
        return;
    if (r->place != IN_BRANCH) {
        go_to(r, end);
        return;
    }
    add_transition(r, (ks_transition){r->state, end, KSYNC_ACTION_SILENT, .line = word.line},
                   (ks_slice){0});
    KS_WARN_AT(r->scanner, word, r->draft,
               "an 'end' branch lets '%s' stop silently in state %s, but KMC ignores such a branch",
               process_name(r), ks_name(&r->draft->processes.at[r->process].states, r->state));
}

static void read_rec(reader *r) {
    ksync__check_nesting(r->scanner, r->bindings.all.count);
    ks_token name = ksync__expect_word(r->scanner, "a variable");
    ksync__expect(r->scanner, ".");
    ks_token branch = r->place == IN_BRANCH ? name : (ks_token){0};
    if (r->place != AT_STATE)
        go_to(r, new_state(r));
    ks_add_variable(r->scanner, r->draft, r->process, name.text, r->state);
    ksync__bind(r->scanner, &r->bindings, name, (ks_binding){r->state, r->guards, branch});
}

/* A word that is no variable may be the start of something else, which what follows it shows. */
static void reject_unfinished(reader *r, ks_token word) {
    ks_scanner *scanner = r->scanner;
    ks_token ahead = ks_look_ahead(scanner);
    bool is_peer = ksync__intern_find(&r->draft->process_names, word.text) != KSYNC_NONE;
    if (ks_next_is(scanner, ".") || ks_token_is(ahead, ".")) {
        KS_MALFORMED(scanner, word, "expected 'rec VARIABLE .', found '%.*s'", KS_QUOTE(word.text));
        ksync__suggest(scanner, word, "'rec'");
    } else if (!ks_ends_line(scanner) && !KS_NEXT_IS_ANY(scanner, ",", "}") &&
               !ks_token_is(ahead, ":") &&
               (is_peer || !ksync__nearest_keyword(word.text, "'end'").size)) {
        KS_MALFORMED(scanner, ks_after(word), "expected '!' or '?' %s '%.*s'",
                     is_peer || scanner->token.is_word ? "after" : "and a peer with the message",
                     KS_QUOTE(word.text));
        ksync__suggest(scanner, word, is_peer ? "" : "'rec'");
    }
}

static void read_variable(reader *r, ks_token name) {
    if (!ks_is_variable(&r->bindings, name) || ks_next_is(r->scanner, "."))
        reject_unfinished(r, name);
    const ks_binding *bound = ksync__find_binding(r->scanner, &r->bindings, name, r->guards);
    if (bound && bound->branch.line)
        KS_WARN_AT(r->scanner, bound->branch, r->draft,
                   "'rec %.*s' of '%s' repeats its own branch only, but KMC loops back to the "
                   "whole choice",
                   KS_QUOTE(name.text), process_name(r));
    if (bound)
        go_to(r, bound->state);
}

/* Reads `label<payload>`, without its white space. */
static void read_message(reader *r) {
    ks_scanner *scanner = r->scanner;
    ks_text_clear(&r->message);
    ksync__text_add_slice(&r->message, ksync__expect_word(scanner, "a message").text);
    for (size_t depth = 0; ks_scanning(scanner) && (depth || ks_next_is(scanner, "<"));) {
        if (ks_at_end(scanner) || ks_next_is(scanner, ";"))
            ksync__expect(scanner, ">");
        depth = depth + ks_next_is(scanner, "<") - ks_next_is(scanner, ">");
        ksync__text_add_slice(&r->message, ksync__take(scanner).text);
        if (!depth)
            break;
    }
    (void)ks_allocated(r->scanner, !r->message.failed);
}

static void read_action(reader *r, ks_token name) {
    if (r->place == AFTER_ACTION)
        go_to(r, new_state(r));
    ksync_action action = ks_read_action(r->scanner);
    uint32_t peer =
        ks_find_peer(r->scanner, name, r->reading, name.text, action, "no process has that name");
    r->pending = (ks_transition){r->state, .action = action, .peer = peer, .line = name.line};
    read_message(r);
    r->place = AFTER_ACTION;
    r->guards++;
    if (ksync__accept(r->scanner, ";"))
        return;
    if (ks_at_end(r->scanner) || ks_token_is(ks_look_ahead(r->scanner), ":") ||
        KS_NEXT_IS_ANY(r->scanner, ",", "}"))
        KS_MALFORMED(r->scanner, ks_after(r->scanner->previous),
                     "expected '; end' or another way to go on after '%.*s'",
                     KS_QUOTE(r->scanner->previous.text));
    ksync__expect(r->scanner, ";");
}

static void open_choice(reader *r) {
    ksync__check_nesting(r->scanner, r->choices.count);
    if (r->place == AFTER_ACTION)
        go_to(r, new_state(r));
    (void)KS_KEEP(r->scanner, &r->choices, (choice){r->state, r->bindings.all.count, r->guards});
    r->place = IN_BRANCH;
}

/* After a branch has ended: true if another one follows. */
static bool next_branch(reader *r) {
    while (r->choices.count && ks_scanning(r->scanner)) {
        choice open = r->choices.at[r->choices.count - 1];
        ksync__unbind_down_to(&r->bindings, open.bindings);
        if (ksync__accept(r->scanner, ",")) {
            r->place = IN_BRANCH;
            r->state = open.state;
            r->guards = open.guards;
            return true;
        }
        if (!ksync__accept(r->scanner, "}"))
            ksync__missing(r->scanner, "',' or '}'");
        r->choices.count--;
    }
    return false;
}

/* Reads one piece of a type. False once the whole type has ended. */
static bool read_piece(reader *r) {
    ks_scanner *scanner = r->scanner;
    if (ksync__accept(scanner, "{")) {
        open_choice(r);
        return true;
    }
    ks_token before = scanner->previous;
    if (ks_at_end(scanner) || ks_next_is(scanner, "}"))
        ksync__missing(scanner, PIECES);
    ks_token word = ksync__expect_word(scanner, PIECES);
    if (KS_NEXT_IS_ANY(scanner, "!", "?")) {
        read_action(r, word);
        return true;
    }
    if (ks_token_is(word, "rec")) {
        read_rec(r);
        return true;
    }
    /* In "NAME: WORD;" the colon stands for a '!' or '?'; otherwise the next process starts. */
    if (ks_next_is(scanner, ":") && !ks_ends_line(scanner) &&
        !ks_token_is(ksync__look_ahead(scanner, 2), ";"))
        KS_MALFORMED(scanner, ks_after(before),
                     "the type of '%s' must finish with 'end' or a variable", process_name(r));
    if (ks_token_is(word, "end"))
        read_end(r, word);
    else
        read_variable(r, word);
    return next_branch(r);
}

static void copy_offered_moves(reader *r) {
    ks_budget *budget = r->scanner->budget;
    ks_process *process = &r->draft->processes.at[r->process];
    ks_graph offers = {0};
    ks_graph moves = {0};
    ks_reached offered = {0};
    bool ok = ksync__graph_build(budget, &offers, ks_state_count(process), &r->offers) &&
              ksync__moves_by_source(budget, process, &moves);
    for (uint32_t state = 0; ok && ks_scanning(r->scanner) && state < offers.size; state++) {
        ok = ksync__graph_reach(budget, &offers, &state, 1, &offered);
        for (size_t i = 0; ok && i < offered.order.count; i++) {
            KS_EACH (move, ks_arcs_of(&moves, offered.order.at[i])) {
                ks_transition copy = process->transitions.at[moves.to.at[move]];
                copy.source = state;
                add_transition(r, copy,
                               copy.message == KSYNC_NONE
                                   ? (ks_slice){0}
                                   : ks_intern_slice(&r->draft->messages, copy.message));
            }
        }
    }
    (void)ks_allocated(r->scanner, ok);
    ksync__graph_release(&offers);
    ksync__graph_release(&moves);
    ksync__reached_release(&offered);
}

static void read_process(reader *r) {
    ks_scanner *scanner = r->scanner;
    ks_token last = scanner->previous;
    ks_token ahead = ks_look_ahead(scanner);
    if (last.text.size && KS_NEXT_IS_ANY(scanner, ",", "}"))
        KS_MALFORMED(scanner, scanner->token,
                     "this '%c' is in no choice: the type of '%s' ended on line %u, so a '{' may "
                     "be missing",
                     *scanner->token.text.at, process_name(r), last.line);
    if (last.text.size && (ks_next_is(scanner, ";") || KS_IS_ANY(ahead, "!", "?")))
        KS_MALFORMED(scanner, scanner->token,
                     "expected the next process, found '%.*s': the type of '%s' ended with '%.*s' "
                     "on line %u",
                     KS_QUOTE(scanner->token.text), process_name(r), KS_QUOTE(last.text),
                     last.line);
    ks_token name = ksync__expect_word(scanner, "the name of a process");
    if (!ksync__accept(scanner, ":"))
        KS_MALFORMED(scanner, ks_after(name),
                     "expected ':' after '%.*s': a colon follows the name of a process",
                     KS_QUOTE(name.text));
    r->process = ksync__intern_find(&r->draft->process_names, name.text);
    r->place = AFTER_ACTION;
    r->pending.source = KSYNC_NONE;
    r->numbered = 0;
    r->offers.count = 0;
    while (ks_scanning(r->scanner) && read_piece(r)) {
    }
    ksync__bindings_release(&r->bindings);
    if (ks_scanning(r->scanner) && r->offers.count)
        copy_offered_moves(r);
}

/* A ':' that was typed for another mark looks like a second definition. */
static void name_process(ks_scanner *scanner, ks_reading *reading, ks_token name) {
    if (ksync__intern_find(&reading->draft->process_names, name.text) == KSYNC_NONE) {
        ks_add_process_at(scanner, name, reading->draft, name.text);
    } else if (!reading->is_misnamed) {
        ks_scanner later = ks_postponing(scanner, reading);
        ks_add_process_at(&later, name, reading->draft, name.text);
    }
}

static void name_processes(ks_scanner *scanner, ks_reading *reading) {
    for (size_t depth = 0; !ks_at_end(scanner);) {
        ks_token token = ksync__take(scanner);
        if (ks_token_is(token, "<"))
            depth++;
        else if (ks_token_is(token, ">") && depth)
            depth--;
        else if (ks_token_is(token, ";"))
            depth = 0;
        else if (token.is_word && !depth && ks_next_is(scanner, ":"))
            name_process(scanner, reading, token);
    }
}

static void read_types(ks_scanner *scanner, ks_reading *reading) {
    reader r = {scanner, reading, reading->draft,
                .bindings = {.loop = "'rec x . peer!message; x'", .has_end = true}};
    while (!ks_at_end(scanner))
        read_process(&r);
    ksync__text_release(&r.message);
}

const ks_format_reader ksync__types_reader = {
    {{"--"}, KS_NESTED_BLOCKS, "!?;,{}.:<>"}, name_processes, read_types};
