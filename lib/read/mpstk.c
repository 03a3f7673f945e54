/*
 * The typing contexts of mpstk: `s[p]: TYPE, ...`. A process is named by its role, or by `s[p]` if
 * several sessions have that role. States are named as in session types.
 */
#include "read/bindings.h"
#include "read/readers.h"
#include "read/signature.h"

#define SELECT "\xe2\x8a\x95"
#define MARKS "'" SELECT "', '(+)' or '&'"

/* An open parenthesis, or the open braces of a choice whose moves start as `move` does. */
typedef struct {
    bool is_choice;
    ks_transition move;
    size_t bindings, guards;
} level;

typedef struct {
    ks_scanner *scanner;
    ks_reading *reading;
    ksync_system *draft;
    ks_intern entries, roles; /* "s[p]" and "p" */
    ks_indices sessions;      /* by role: how many have it */
    ks_text text;

    ks_token session;
    uint32_t process, numbered;
    uint32_t state;        /* at which the next type starts, or KSYNC_NONE until it has been made */
    ks_transition pending; /* the move that leads there */
    ks_token label;
    size_t guards;
    KS_VECTOR(level) levels;
    size_t depth[2]; /* of parentheses, and of choices */
    ks_bindings bindings;
    bool has_payloads;
} reader;

static ks_slice spell_entry(reader *r, ks_token session, ks_token role) {
    ks_text_clear(&r->text);
    ksync__text_add_slice(&r->text, session.text);
    ksync__text_add(&r->text, "[");
    ksync__text_add_slice(&r->text, role.text);
    ksync__text_add(&r->text, "]");
    (void)ks_allocated(r->scanner, !r->text.failed);
    return ks_text_slice(&r->text);
}

static ks_slice name_of(reader *r, ks_token session, ks_token role) {
    uint32_t index = ksync__intern_find(&r->roles, role.text);
    bool is_own = index < r->sessions.count && r->sessions.at[index] == 1 &&
                  ksync__intern_find(&r->entries, spell_entry(r, session, role)) != KSYNC_NONE;
    return is_own || index == KSYNC_NONE ? role.text : spell_entry(r, session, role);
}

/* Skips to the next `s[p]`, and takes it. */
static bool find_entry(ks_scanner *scanner, ks_token *session, ks_token *role) {
    for (*session = ksync__take(scanner); !ks_at_end(scanner); *session = ksync__take(scanner)) {
        if (session->is_word && ksync__accept(scanner, "[")) {
            *role = ksync__expect_word(scanner, "a role");
            ksync__expect(scanner, "]");
            return ks_scanning(scanner);
        }
    }
    return false;
}

static void list_entries(reader *r) {
    ks_scanner start = *r->scanner;
    for (ks_token session, role; find_entry(r->scanner, &session, &role);) {
        uint32_t index = ksync__intern_add(r->scanner->budget, &r->roles, role.text);
        ks_slice entry = spell_entry(r, session, role);
        if (KS_KEEP_IF_NEW(r->scanner, index, &r->sessions, 0) &&
            ks_keep_name(r->scanner, &r->entries, entry) != KSYNC_NONE)
            r->sessions.at[index]++;
    }
    if (ks_scanning(r->scanner))
        *r->scanner = start;
}

static void arrive_at(reader *r, uint32_t state) {
    r->state = r->pending.target = state;
    if (r->pending.source != KSYNC_NONE)
        ks_add_transition_at(r->scanner, r->label, r->draft, r->process, r->pending, r->label.text);
}

static void make_state(reader *r) {
    if (r->state == KSYNC_NONE)
        arrive_at(r, ks_add_numbered_state(r->scanner, r->draft, r->process, r->numbered++));
}

/* A 'μ' whose variable is never used may stand before 'end'. Its state then has no moves either. */
static void finish(reader *r) {
    if (r->state == KSYNC_NONE)
        arrive_at(r, ks_add_state_at(r->scanner, r->scanner->token, r->draft, r->process,
                                     ks_slice_of("end")));
}

static void read_payload(reader *r) {
    ks_scanner *scanner = r->scanner;
    for (; scanner->token.is_word || ks_next_is(scanner, ","); (void)ksync__take(scanner))
        r->has_payloads = true;
    if (KS_NEXT_IS_ANY(scanner, SELECT, "&", "("))
        ksync__refuse(scanner, scanner->token, "payloads that are session types");
    ksync__expect(scanner, ")");
}

/* True if a type follows. */
static bool read_branch(reader *r, ks_transition move) {
    r->label = ksync__expect_word(r->scanner, "a label");
    r->pending = move;
    r->state = KSYNC_NONE;
    r->guards++;
    if (ksync__accept(r->scanner, "("))
        read_payload(r);
    if (ksync__accept(r->scanner, "."))
        return true;
    finish(r);
    return false;
}

static void open_level(reader *r, bool is_choice, ks_transition move) {
    ksync__check_nesting(r->scanner, r->depth[is_choice]++);
    (void)KS_KEEP(r->scanner, &r->levels,
                  (level){is_choice, move, r->bindings.all.count, r->guards});
}

static bool read_choice(reader *r, ks_token peer, ksync_action action) {
    make_state(r);
    ks_transition move = {
        r->state, 0, action,
        ksync__intern_find(&r->draft->process_names, name_of(r, r->session, peer))};
    if (move.peer == KSYNC_NONE)
        ks_reject_peer(r->scanner, peer, r->reading, peer.text, "its session lacks that role");
    if (ksync__accept(r->scanner, "{"))
        open_level(r, true, move);
    return read_branch(r, move);
}

static void read_binder(reader *r) {
    ksync__check_nesting(r->scanner, r->bindings.all.count);
    ks_token name = ksync__expect_word(r->scanner, "a variable");
    ksync__expect(r->scanner, ")");
    (void)ksync__accept(r->scanner, ".");
    make_state(r);
    ksync__bind(r->scanner, &r->bindings, name, (ks_binding){r->state, r->guards});
    ks_add_variable(r->scanner, r->draft, r->process, name.text, r->state);
}

static void read_variable(reader *r, ks_token name) {
    if (!ks_is_variable(&r->bindings, name) && !ks_ends_line(r->scanner) &&
        !strchr(",})", *r->scanner->token.text.at))
        ksync__missing(r->scanner, MARKS);
    const ks_binding *bound = ksync__find_binding(r->scanner, &r->bindings, name, r->guards);
    if (bound && r->state == KSYNC_NONE)
        arrive_at(r, bound->state);
    else if (bound)
        ks_add_transition_at(r->scanner, name, r->draft, r->process,
                             (ks_transition){r->state, bound->state, KSYNC_ACTION_SILENT},
                             (ks_slice){0});
}

/* True if the type goes on. */
static bool read_piece(reader *r) {
    ks_scanner *scanner = r->scanner;
    if (ksync__accept(scanner, "(")) {
        open_level(r, false, (ks_transition){0});
        return true;
    }
    ks_token word = ksync__expect_word(scanner, "a role, 'μ', a variable or 'end'");
    if (ksync__accept(scanner, "&"))
        return read_choice(r, word, KSYNC_ACTION_RECEIVE);
    if (ksync__accept(scanner, SELECT))
        return read_choice(r, word, KSYNC_ACTION_SEND);
    if (!ksync__accept(scanner, "(")) {
        if (ks_token_is(word, "end"))
            finish(r);
        else
            read_variable(r, word);
        return false;
    }
    if (!ks_next_is(scanner, "+") && KS_IS_ANY(word, "μ", "µ", "rec")) {
        read_binder(r);
        return true;
    }
    if (!ksync__accept(scanner, "+"))
        KS_MALFORMED(scanner, word, "expected 'μ', 'rec', or a role and " MARKS ", found '%.*s('",
                     KS_QUOTE(word.text));
    ksync__suggest(scanner, word, "'rec'");
    ksync__expect(scanner, ")");
    return read_choice(r, word, KSYNC_ACTION_SEND);
}

/* After a type has ended: true if another one follows, in a further branch. */
static bool close_levels(reader *r) {
    while (r->levels.count && ks_scanning(r->scanner)) {
        level open = r->levels.at[r->levels.count - 1];
        ksync__unbind_down_to(&r->bindings, open.bindings);
        r->guards = open.guards;
        if (open.is_choice && ksync__accept(r->scanner, ",")) {
            if (read_branch(r, open.move))
                return true;
            continue;
        }
        if (!ksync__accept(r->scanner, open.is_choice ? "}" : ")"))
            ksync__missing(r->scanner, open.is_choice ? "'.', ',' or '}'" : "'.' or ')'");
        r->levels.count--;
        r->depth[open.is_choice]--;
    }
    return false;
}

static void read_entry(reader *r) {
    ks_scanner *scanner = r->scanner;
    r->session = ksync__expect_word(scanner, "a session and a role, such as 's[p]'");
    if (!ksync__accept(scanner, "["))
        ksync__missing(scanner,
                       r->guards ? "'[' in 's[p]', or else '{' before these branches" : "'['");
    ks_token role = ksync__expect_word(scanner, "a role");
    ksync__expect(scanner, "]");
    ksync__expect(scanner, ":");
    r->process = ksync__intern_find(&r->draft->process_names, name_of(r, r->session, role));
    r->state = r->pending.source = KSYNC_NONE;
    r->numbered = 0;
    while (ks_scanning(scanner) && (read_piece(r) || close_levels(r))) {
    }
    ksync__bindings_release(&r->bindings);
    if (!ks_at_end(scanner) && !ksync__accept(scanner, ","))
        ksync__missing(scanner, "',' or the end of the file");
}

static void name_processes(ks_scanner *scanner, ks_reading *reading) {
    reader r = {scanner, reading, reading->draft};
    list_entries(&r);
    for (ks_token session, role; find_entry(scanner, &session, &role);)
        ks_add_process_at(scanner, session, r.draft, name_of(&r, session, role));
    ksync__text_release(&r.text);
}

static void read_context(ks_scanner *scanner, ks_reading *reading) {
    reader r = {scanner, reading, reading->draft,
                .bindings = {.loop = "'rec(x) peer&message . x'", .has_end = true}};
    list_entries(&r);
    while (!ks_at_end(scanner))
        read_entry(&r);
    if (r.has_payloads)
        KS_NOTE(scanner, r.draft,
                "payloads were ignored, since mpstk lets a subtype stand for a type");
    ksync__text_release(&r.text);
}

const ks_format_reader ksync__mpstk_reader = {
    {{"#"}, KS_NO_BLOCKS, "[]:,.(){}&+!?;", SELECT}, name_processes, read_context};
