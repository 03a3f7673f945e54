/* Whether a word is reachable. Each group must reach its own letters. */
#include "chart/exchange.h"
#include "search/query.h"
#include "support/error.h"

typedef struct {
    ks_query *query;
    KS_VECTOR(ks_letter) letters; /* in the system's numbers */
    ks_graph by_group;
    ks_indices states, earlier; /* sets of states, while a word is read backwards */
} spelling;

/* Clears `possible` if the system lacks a name or the letter joins two groups. */
static bool translate(spelling *s, const ksync_exchange *word, bool *possible) {
    ks_query *query = s->query;
    const uint32_t *group_of = query->partition.group_of.at;
    ks_arcs arcs = {0};
    bool ok = true;
    for (size_t i = 0; ok && *possible && i < word->letters.count; i++) {
        ks_letter letter = word->letters.at[i];
        *possible = ksync__label_find(&query->system->process_names, &query->system->messages,
                                      ks_spell(&word->names, letter.label), &letter.label) &&
                    group_of[letter.label.sender] == group_of[letter.label.receiver];
        ok = !*possible || (KS_PUSH(&query->budget, &s->letters, letter) &&
                            ks_add_arc(&query->budget, &arcs, group_of[letter.label.sender], i));
    }
    ok = ok && ksync__graph_build(&query->budget, &s->by_group, ks_group_count(query), &arcs);
    KS_RELEASE(&query->budget, &arcs);
    return ok;
}

/* Adds to `earlier`, and to `member`, the sources of such transitions into `from`, which may be
 * `earlier`. */
static bool add_sources(spelling *s, const ks_machine *machine, const ks_indices *from,
                        ksync_action action, ks_label label, uint8_t *member) {
    ks_budget *budget = &s->query->budget;
    for (size_t i = 0; i < from->count; i++) {
        for (uint32_t t = machine->incoming.first.at[from->at[i]];
             t < machine->incoming.first.at[from->at[i] + 1]; t++) {
            const ks_transition *transition =
                &machine->process->transitions.at[machine->incoming.to.at[t]];
            if (member[transition->source] ||
                !ks_performs(transition, action, label.sender, label.receiver, label.message))
                continue;
            member[transition->source] = true;
            if (!KS_PUSH(budget, &s->earlier, transition->source))
                return false;
        }
    }
    return ksync__budget_poll(budget);
}

static bool step_back(spelling *s, const ks_machine *machine, ksync_action action, ks_label label,
                      uint8_t *member) {
    for (size_t i = 0; i < s->states.count; i++)
        member[s->states.at[i]] = false;
    s->earlier.count = 0;
    bool ok = add_sources(s, machine, &s->states, action, label, member) &&
              add_sources(s, machine, &s->earlier, KSYNC_ACTION_SILENT, label, member);
    ks_swap_indices(&s->states, &s->earlier);
    return ok;
}

/* A process finishes in the states from which it can make its sends and then its receives. */
static bool pin_speller(spelling *s, ks_goal *goal, uint32_t process, const uint32_t *letters,
                        uint32_t count) {
    const ks_machine *machine = &s->query->group.machines[process];
    uint8_t *member = ksync__pin(s->query, goal, process);
    bool ok = member != NULL;
    s->states.count = 0;
    for (uint32_t state = 0; ok && state < machine->gone; state++)
        ok = KS_PUSH(&s->query->budget, &s->states, state);
    for (uint32_t i = count; ok && i--;) {
        ks_letter letter = s->letters.at[letters[i]];
        if (letter.matched && letter.label.receiver == machine->index)
            ok = step_back(s, machine, KSYNC_ACTION_RECEIVE, letter.label, member);
    }
    for (uint32_t i = count; ok && i--;) {
        ks_letter letter = s->letters.at[letters[i]];
        if (letter.label.sender == machine->index)
            ok = step_back(s, machine, KSYNC_ACTION_SEND, letter.label, member);
    }
    return ok;
}

static bool reach_in_group(spelling *s, uint32_t index, bool *possible) {
    ks_query *query = s->query;
    const uint32_t *letters = s->by_group.to.at + s->by_group.first.at[index];
    uint32_t count = ks_out_degree(&s->by_group, index);
    if (!count)
        return true;
    ks_goal goal = {.kind = KS_GOAL_WORD};
    ks_mask spellers = 0;
    bool ok = ksync__open_group(query, index);
    for (uint32_t i = 0; ok && *possible && i < count; i++) {
        ks_letter letter = s->letters.at[letters[i]];
        ks_label local = {query->partition.place.at[letter.label.sender],
                          query->partition.place.at[letter.label.receiver], letter.label.message};
        uint64_t key = ks_label_key(local);
        uint32_t label = ksync__table_find(&query->group.labels, &key);
        *possible = label != KSYNC_NONE;
        spellers |= ks_bit(local.sender) | (letter.matched ? ks_bit(local.receiver) : 0);
        uint32_t step = ks_make_step(letter.matched ? KS_STEP_MATCHED : KS_STEP_UNMATCHED, label);
        ok = KS_PUSH(&query->budget, &goal.word, ks_mark_step(step, KSYNC_MARK_OFFENDING));
    }
    KS_EACH_BIT (p, *possible ? spellers : 0)
        ok = ok && pin_speller(s, &goal, p, letters, count);
    ok = ok && (!*possible || ksync__pursue(query, &goal, &query->result->script, possible));
    ksync__goal_release(&query->budget, &goal);
    return ok;
}

static bool reach_word(ks_query *query, const void *word) {
    spelling s = {.query = query};
    bool possible = true;
    bool ok = translate(&s, word, &possible);
    for (uint32_t i = 0; ok && possible && i < ks_group_count(query); i++)
        ok = reach_in_group(&s, i, &possible);
    ok = ok && (!possible || (ksync__make_witness(query, 1) &&
                              ksync__allocated(query, ksync__shorten(query->result->witness))));
    if (ok)
        query->result->verdict = possible ? KSYNC_VERDICT_YES : KSYNC_VERDICT_NO;
    KS_RELEASE(&query->budget, &s.letters);
    ksync__graph_release(&query->budget, &s.by_group);
    KS_RELEASE(&query->budget, &s.states);
    KS_RELEASE(&query->budget, &s.earlier);
    return ok;
}

ksync_status ksync_is_reachable(const ksync_system *system, const ksync_exchange *word,
                                const ksync_options *options, ksync_result **result,
                                ksync_error **error) {
    KS_REQUIRE(ksync__query_arguments(system && word, result, error));
    return ksync__run_query(system, options, reach_word, word, result, error);
}
