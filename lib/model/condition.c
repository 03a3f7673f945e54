#include "model/condition.h"

#include "support/utf8.h"

enum {
    MOST_CHANNELS = 4096
};

/* An open parenthesis. `last` ends the present alternative, whose last atom starts at `atom`. */
typedef struct {
    uint32_t entry, exit, atom, last;
} group;

typedef struct {
    ks_condition *condition;
    const ks_intern *messages;
    ks_arcs arcs;
    KS_VECTOR(group) open;
    bool wants_atom, failed;
} parser;

static uint32_t add_state(parser *p, uint32_t symbol) {
    p->failed = p->failed || !KS_PUSH(NULL, &p->condition->symbols, symbol);
    return (uint32_t)p->condition->symbols.count - 1;
}

static void join(parser *p, uint32_t from, uint32_t to) {
    p->failed = p->failed || !ks_add_arc(NULL, &p->arcs, from, to);
}

static group *innermost(const parser *p) {
    return &p->open.at[p->open.count - 1];
}

static void open_group(parser *p) {
    uint32_t entry = add_state(p, KS_NO_SYMBOL);
    group opened = {entry, add_state(p, KS_NO_SYMBOL), entry, entry};
    p->failed = p->failed || !KS_PUSH(NULL, &p->open, opened);
    p->wants_atom = true;
}

static void append_atom(parser *p, uint32_t entry, uint32_t exit) {
    group *within = innermost(p);
    join(p, within->last, entry);
    within->atom = entry;
    within->last = exit;
    p->wants_atom = false;
}

static void read_symbol(parser *p, ks_slice word) {
    uint32_t symbol = *word.at == '#' ? KS_NEXT_CHANNEL
                      : ks_slice_equal(word, ks_slice_of("_"))
                          ? KS_NO_SYMBOL
                          : ksync__intern_find(p->messages, word);
    if (symbol == KSYNC_NONE && !p->condition->unknown.size)
        p->condition->unknown = word;
    uint32_t entry = add_state(p, symbol);
    append_atom(p, entry, symbol == KS_NO_SYMBOL ? entry : add_state(p, KS_NO_SYMBOL));
}

/* Nothing else enters an atom or has left it yet, so arcs between its ends repeat it alone. */
static void repeat_atom(parser *p, bool may_skip) {
    group *within = innermost(p);
    uint32_t exit = add_state(p, KS_NO_SYMBOL);
    join(p, within->last, within->atom);
    join(p, may_skip ? within->atom : within->last, exit);
    within->last = exit;
}

static bool read_operator(parser *p, const char **at) {
    group *within = innermost(p);
    char mark = *(*at)++;
    if (mark == '^') {
        *at += strspn(*at, " ");
        if (**at != '*' && **at != '+')
            return false;
        repeat_atom(p, *(*at)++ == '*');
    } else if (mark == '|') {
        join(p, within->last, within->exit);
        within->last = within->entry;
    } else if (mark == ')' && p->open.count > 1) {
        join(p, within->last, within->exit);
        p->open.count--;
        append_atom(p, within->entry, within->exit);
    } else if (mark != '.') {
        return false;
    }
    p->wants_atom = mark == '|' || mark == '.';
    return true;
}

/* Gives the place of the first thing that does not belong, or NULL. */
static const char *read_all(parser *p, const char *at) {
    open_group(p);
    while (!p->failed && *(at += strspn(at, " "))) {
        const char *start = at;
        if (!p->wants_atom) {
            if (!read_operator(p, &at))
                return start;
        } else if (*at == '(') {
            open_group(p);
            at++;
        } else {
            while (*at != ' ' && !strchr(KS_CONDITION_MARKS, *at))
                at++;
            at += at == start && *at == '#';
            if (at == start)
                return start;
            read_symbol(p, (ks_slice){start, (size_t)(at - start)});
        }
    }
    if (p->failed)
        return NULL;
    join(p, innermost(p)->last, 1);
    return p->wants_atom || p->open.count > 1 ? at : NULL;
}

static void add_member(ks_matcher *matcher, uint32_t state) {
    if (!matcher->member.at[state])
        matcher->states.at[matcher->states.count++] = state;
    matcher->member.at[state] = true;
}

/* With `any_word`, messages count as silent moves. */
static void close_states(const ks_condition *condition, ks_matcher *matcher, bool any_word) {
    for (size_t i = 0; i < matcher->states.count; i++) {
        uint32_t state = matcher->states.at[i];
        uint32_t symbol = condition->symbols.at[state];
        KS_EACH (arc, ks_arcs_of(&condition->silent, state))
            add_member(matcher, condition->silent.to.at[arc]);
        if (any_word && symbol != KS_NEXT_CHANNEL && symbol != KS_NO_SYMBOL)
            add_member(matcher, state + 1);
    }
}

bool ksync__matcher_start(ks_budget *budget, const ks_condition *condition, ks_matcher *matcher,
                          const uint32_t *states, size_t count) {
    size_t size = condition->symbols.count;
    if (!KS_RESERVE(budget, &matcher->states, size) ||
        !KS_RESERVE(budget, &matcher->earlier, size) || !KS_FILL(budget, &matcher->member, size, 0))
        return false;
    matcher->states.count = 0;
    for (size_t i = 0; i < count; i++)
        add_member(matcher, states[i]);
    close_states(condition, matcher, false);
    return true;
}

void ksync__matcher_step(const ks_condition *condition, ks_matcher *matcher, uint32_t symbol) {
    ks_swap_indices(&matcher->states, &matcher->earlier);
    matcher->states.count = 0;
    for (size_t i = 0; i < matcher->earlier.count; i++)
        matcher->member.at[matcher->earlier.at[i]] = false;
    for (size_t i = 0; i < matcher->earlier.count; i++)
        if (condition->symbols.at[matcher->earlier.at[i]] == symbol)
            add_member(matcher, matcher->earlier.at[i] + 1);
    close_states(condition, matcher, false);
}

void ksync__matcher_release(ks_matcher *matcher) {
    KS_FREE_INDICES(&matcher->states, &matcher->earlier);
    KS_FREE(&matcher->member);
}

/* A condition for another number of channels never holds, which must not pass for a proof. */
static ksync_status check_fit(const ks_condition *condition, uint32_t channel_count,
                              ksync_error **error) {
    if (channel_count > MOST_CHANNELS)
        return KS_FAIL(error, KSYNC_ERROR_INVALID_ARGUMENT,
                       "a condition can speak of at most %d channels", MOST_CHANNELS);
    ks_matcher matcher = {0};
    bool ok = ksync__matcher_start(NULL, condition, &matcher, &(uint32_t){0}, 1);
    for (uint32_t channel = 0; ok && channel < channel_count; channel++) {
        if (channel)
            ksync__matcher_step(condition, &matcher, KS_NEXT_CHANNEL);
        close_states(condition, &matcher, true);
    }
    bool fits = !ok || (channel_count && ks_matcher_accepts(&matcher));
    ksync__matcher_release(&matcher);
    return fits ? ks_outcome(NULL, ok)
                : KS_FAIL(error, KSYNC_ERROR_INVALID_ARGUMENT,
                          "the condition must describe all %u channels, with '#' between them",
                          channel_count);
}

ksync_status ksync__condition_parse(const char *text, const ks_intern *messages,
                                    uint32_t channel_count, ks_condition *condition,
                                    ksync_error **error) {
    parser p = {.condition = condition, .messages = messages};
    const char *stray = read_all(&p, text);
    bool ok = !p.failed && ksync__graph_build(NULL, &condition->silent,
                                              (uint32_t)condition->symbols.count, &p.arcs);
    KS_FREE(&p.arcs);
    KS_FREE(&p.open);
    if (!ok)
        return KSYNC_ERROR_NO_MEMORY;
    if (!stray)
        return check_fit(condition, channel_count, error);
    return *stray ? KS_FAIL(error, KSYNC_ERROR_INVALID_ARGUMENT,
                            "the condition is malformed at '%.*s'", KS_QUOTE(ks_slice_of(stray)))
                  : KS_FAIL(error, KSYNC_ERROR_INVALID_ARGUMENT, "the condition ends too early");
}

void ksync__condition_release(ks_condition *condition) {
    KS_FREE(&condition->symbols);
    ksync__graph_release(&condition->silent);
}
