#include "read/scm_bad_states.h"

#include "model/condition.h"
#include "support/table.h"

/* A state is a number, so 01 and 1 are the same one. */
ks_token ksync__scm_state(ks_scanner *scanner) {
    ks_token name = ksync__expect_word(scanner, "a state");
    uint32_t number = 0;
    while (name.text.size > 1 && *name.text.at == '0' && ksync__number_of(name.text, &number))
        name.text = (ks_slice){name.text.at + 1, name.text.size - 1};
    return name;
}

bool ksync__accept_true(ks_scanner *scanner) {
    ks_scanner start = *scanner;
    size_t depth = 0;
    while (ksync__accept(scanner, "("))
        depth++;
    bool found = ksync__accept(scanner, "true");
    for (; found && depth; depth--)
        found = ksync__accept(scanner, ")");
    if (!found && ks_scanning(scanner))
        *scanner = start;
    return found;
}

/* Takes a guard, or a regular expression, which goes to `copy`. True if it had any token. */
static bool take_expression(ks_scanner *scanner, ksync_system *draft, ks_text *copy) {
    ks_token last = {0};
    for (size_t depth = 0; !ks_at_end(scanner);) {
        bool next_part = !copy && KS_NEXT_IS_ANY(scanner, "in", "automaton", "with");
        if (!depth && (ks_next_is(scanner, ")") || next_part))
            break;
        depth = depth + ks_next_is(scanner, "(") - ks_next_is(scanner, ")");
        if (copy && last.is_word && scanner->token.is_word)
            ksync__text_add_char(copy, ' ');
        last = ksync__take(scanner);
        if (copy)
            ksync__text_add_slice(copy, last.text);
        else if (ks_takes_warnings(&draft->warnings))
            ks_warn_if_misspelt(scanner, draft, last, "'true' 'automaton' 'with'");
    }
    return last.text.size > 0;
}

static uint32_t find_state(ks_scanner *scanner, ksync_system *draft, uint32_t process) {
    ks_token state = ksync__scm_state(scanner);
    if (ks_scanning(scanner) &&
        ksync__intern_find(&draft->processes.at[process].states, state.text) == KSYNC_NONE)
        KS_NOTE(scanner, draft, "the bad state on line %u names state %.*s, which %s does not have",
                state.line, KS_QUOTE(state.text), ks_name(&draft->process_names, process));
    return ks_add_written_state(scanner, state, draft, process, state.text);
}

/* The clauses of one bad state. An automaton that is named again must meet each of its own. */
typedef struct {
    ks_table places; /* pairs of a process and a state */
    ks_indices met;  /* by place: how many clauses of its process allow it, from the first on */
    ks_table processes;
    ks_indices clauses; /* by process in that table */
} conjunction;

/* Numbers a key, and keeps a counter for it. NULL on failure. */
static uint32_t *counter_of(ks_scanner *scanner, ks_table *table, ks_indices *counters,
                            uint64_t key) {
    uint32_t index = ksync__table_add(scanner->budget, table, &key);
    return KS_KEEP_IF_NEW(scanner, index, counters, 0) ? &counters->at[index] : NULL;
}

static void read_clause(ks_scanner *scanner, ksync_system *draft, ks_bad_state *bad,
                        conjunction *all) {
    ks_token name = ksync__expect_word(scanner, "the name of an automaton");
    uint32_t process = ksync__intern_find(&draft->process_names, name.text);
    ks_nearest nearest;
    if (process == KSYNC_NONE)
        KS_MALFORMED(scanner, name, "unknown automaton '%.*s'%s", KS_QUOTE(name.text),
                     ksync__advise(&nearest, name.text, &draft->process_names));
    ksync__expect(scanner, ":");
    uint32_t *clauses = counter_of(scanner, &all->processes, &all->clauses, process);
    if (!clauses)
        return;
    do {
        ksync__expect(scanner, "in");
        uint32_t *met = counter_of(scanner, &all->places, &all->met,
                                   ks_pair(process, find_state(scanner, draft, process)));
        if (met && *met == *clauses)
            ++*met;
        ksync__expect(scanner, ":");
        bool is_true = ksync__accept_true(scanner);
        if (take_expression(scanner, draft, NULL))
            bad->opaque = true;
        else if (!is_true)
            ksync__expect(scanner, "true");
    } while (ks_next_is(scanner, "in"));
    ++*clauses;
}

static uint32_t process_of_place(const conjunction *all, uint32_t place) {
    return ksync__table_find(&all->processes,
                             &(uint64_t){ks_high(*ks_table_key(&all->places, place))});
}

/* If the clauses of some automaton exclude each other, the target keeps all their states. */
static bool make_target(const ksync_system *draft, const conjunction *all, ksync_target *target) {
    ks_bytes possible = {0};
    bool ok = KS_FILL(NULL, &possible, all->processes.count, 0);
    for (uint32_t i = 0; ok && i < all->places.count; i++)
        possible.at[process_of_place(all, i)] |=
            all->met.at[i] == all->clauses.at[process_of_place(all, i)];
    for (uint32_t i = 0; ok && i < all->places.count; i++) {
        uint64_t place = *ks_table_key(&all->places, i);
        uint32_t named = process_of_place(all, i);
        target->impossible |= !possible.at[named];
        if (all->met.at[i] == all->clauses.at[named] || !possible.at[named])
            ok = ksync__target_add(
                target, ks_intern_slice(&draft->process_names, ks_high(place)),
                ks_intern_slice(&draft->processes.at[ks_high(place)].states, ks_low(place)));
    }
    KS_FREE(&possible);
    return ok;
}

static void read_condition(ks_scanner *scanner, ksync_system *draft, ks_bad_state *bad) {
    /* Release 1.0 wrote this in place of every condition. */
    static const char placeholder[] = "_ /* stands for a condition that was not kept */";
    bool was_lost = strncmp(scanner->token.text.at, placeholder, strlen(placeholder)) == 0;
    bad->opaque |= !take_expression(scanner, draft, was_lost ? NULL : &bad->condition) || was_lost;
    (void)ksync__text_string(&bad->condition);
    (void)ks_allocated(scanner, !bad->condition.failed);
}

void ksync__read_bad_state(ks_scanner *scanner, ksync_system *draft) {
    ks_token start = scanner->token;
    if (!ksync__accept(scanner, "("))
        ksync__expected(scanner, "'('");
    if (!ks_allocated(scanner, KS_PUSH(draft->budget, &draft->bad_states,
                                       (ks_bad_state){.line = start.line})))
        return;
    ks_bad_state *bad = &draft->bad_states.at[draft->bad_states.count - 1];
    conjunction all = {.places.width = 1, .processes.width = 1};
    if (!KS_NEXT_IS_ANY(scanner, "automaton", "with"))
        ksync__expected(scanner, "'automaton' or 'with'");
    while (ksync__accept(scanner, "automaton"))
        read_clause(scanner, draft, bad, &all);
    if (ksync__accept(scanner, "with"))
        read_condition(scanner, draft, bad);
    ksync__expect(scanner, ")");
    if (ks_scanning(scanner))
        (void)ks_allocated(scanner, make_target(draft, &all, &bad->target));
    if (bad->target.impossible)
        KS_WARN_AT(scanner, start, draft,
                   "the bad state on line %u can never occur: an automaton that is named twice "
                   "must meet both conditions",
                   start.line);
    ksync__table_release(&all.places);
    ksync__table_release(&all.processes);
    KS_FREE_INDICES(&all.met, &all.clauses);
}

void ksync__check_conditions(ks_scanner *scanner, ksync_system *draft) {
    for (size_t i = 0; ks_scanning(scanner) && i < draft->bad_states.count; i++) {
        ks_bad_state *bad = &draft->bad_states.at[i];
        if (!bad->condition.bytes.count)
            continue;
        ks_token at = {.line = bad->line};
        ks_condition condition = {0};
        ksync_error *cause = NULL;
        ks_nearest nearest = {0};
        ksync_status status = ksync__condition_parse(bad->condition.bytes.at, &draft->messages,
                                                     draft->channel_count, &condition, &cause);
        bad->opaque |= status != KSYNC_OK;
        if (ks_allocated(scanner, status == KSYNC_OK || cause) && cause)
            KS_WARN_AT(scanner, at, draft, "the bad state on line %u cannot be checked: %s",
                       bad->line, cause->message);
        else if (condition.unknown.size &&
                 *ksync__advise(&nearest, condition.unknown, &draft->messages))
            KS_WARN_AT(scanner, at, draft, "a condition names '%.*s', which no transition has%s",
                       KS_QUOTE(condition.unknown), nearest.advice);
        ksync_error_free(cause);
        ksync__condition_release(&condition);
    }
}
