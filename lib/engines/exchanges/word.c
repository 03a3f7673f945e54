#include "engines/exchanges/word.h"

#include "engines/exchanges/step.h"
#include "support/worklist.h"

typedef struct {
    ks_budget *budget;
    const ks_question *question;
    const ks_group *group;
    ks_worklist states, earlier; /* while a word is read backwards */
} spelling;

/* Adds to `earlier` the sources of such transitions into `from`, which may be `earlier`. */
static bool add_sources(spelling *s, const ks_machine *machine, const ks_worklist *from,
                        ksync_action action, ks_label label) {
    for (size_t i = 0; i < from->items.count; i++) {
        KS_EACH (t, ks_arcs_of(&machine->incoming, from->items.at[i])) {
            const ks_transition *transition =
                &machine->process->transitions.at[machine->incoming.to.at[t]];
            if (ks_performs(transition, action, label.sender, label.receiver, label.message))
                ks_worklist_add(&s->earlier, transition->source);
        }
    }
    return ksync__budget_poll(s->budget);
}

static bool step_back(spelling *s, const ks_machine *machine, ksync_action action, ks_label label) {
    bool ok = ks_worklist_start(s->budget, &s->earlier, machine->state_count) &&
              add_sources(s, machine, &s->states, action, label) &&
              add_sources(s, machine, &s->earlier, KSYNC_ACTION_SILENT, label);
    ks_swap_worklists(&s->states, &s->earlier);
    return ok;
}

/* A process finishes in the states from which it can make its sends and then its receives. */
static bool pin_speller(spelling *s, ks_goal *goal, uint32_t process) {
    const ks_machine *machine = &s->group->machines[process];
    uint8_t *finish = ksync__pin(s->budget, s->group, goal, process);
    bool ok = finish && ks_worklist_start(s->budget, &s->states, machine->state_count);
    for (uint32_t state = 0; ok && state < machine->state_count; state++)
        ks_worklist_add(&s->states, state);
    for (ksync_action action = KSYNC_ACTION_RECEIVE; action >= KSYNC_ACTION_SEND; action--) {
        for (uint32_t i = s->question->count; ok && i--;) {
            ks_asked_letter letter = s->question->letters[i];
            if (action == KSYNC_ACTION_SEND ? letter.sender == machine->index
                                            : letter.matched && letter.receiver == machine->index)
                ok = step_back(s, machine, action,
                               (ks_label){letter.sender, letter.receiver, letter.message});
        }
    }
    if (ok)
        ks_copy(finish, s->states.has.at, machine->state_count);
    return ok;
}

bool ksync__aim_at_word(ks_budget *budget, const ks_question *question, const ks_group *group,
                        ks_goal *goal, bool *possible) {
    const uint32_t *place = question->partition->place.at;
    spelling s = {budget, question, group};
    ks_mask spellers = 0;
    bool ok = true;
    goal->kind = KS_GOAL_WORD;
    for (uint32_t i = 0; ok && *possible && i < question->count; i++) {
        ks_asked_letter letter = question->letters[i];
        ks_label local = {place[letter.sender], place[letter.receiver], letter.message};
        uint32_t label = ksync__table_find(&group->labels, &(uint64_t){ks_label_key(local)});
        *possible = label != KSYNC_NONE;
        spellers |= ks_bit(local.sender) | (letter.matched ? ks_bit(local.receiver) : 0);
        uint32_t step = ks_make_step(letter.matched ? KS_STEP_MATCHED : KS_STEP_UNMATCHED, label);
        ok = KS_PUSH(budget, &goal->word, ks_mark_step(step, KSYNC_MARK_OFFENDING));
    }
    KS_EACH_BIT (p, *possible ? spellers : 0)
        ok = ok && pin_speller(&s, goal, p);
    ks_worklist_release(&s.states);
    ks_worklist_release(&s.earlier);
    return ok;
}
