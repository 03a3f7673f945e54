#include "actors/spent.h"

#include "actors/responses.h"

/* In place of a set of answers. Only LIVE is final, since moves are only ever added. */
#define UNKNOWN (UINT32_MAX - 1)
#define OPEN (UINT32_MAX - 2)
#define LIVE (UINT32_MAX - 3)

enum {
    NO_ANSWERS = 0,
    EFFORT_PER_MOVE = 2
};

static uint32_t pairing_of(ks_spent *s, uint32_t phase, uint32_t letter) {
    ks_budget *budget = s->budget;
    uint32_t known = ks_map_get(&s->numbers, ks_pair(phase, letter));
    if (known != KSYNC_NONE || !KS_PUSH(budget, &s->pairings, (ks_pairing){phase, letter, UNKNOWN}))
        return known;
    return ksync__map_put(budget, &s->numbers, ks_pair(phase, letter),
                          (uint32_t)s->pairings.count - 1);
}

static uint32_t keep_draft(ks_spent *s) {
    ks_budget *budget = s->budget;
    if (!ks_intern_count(&s->sets) &&
        ksync__intern_add(budget, &s->sets, ks_slice_of("")) == KSYNC_NONE)
        return KSYNC_NONE;
    if (!s->draft.count)
        return NO_ANSWERS;
    ksync__indices_make_set(&s->draft);
    return ksync__intern_add(budget, &s->sets, KS_SLICE_OF_VECTOR(&s->draft));
}

static uint32_t unite(ks_spent *s, uint32_t a, uint32_t b) {
    ks_budget *budget = s->budget;
    if (a == b || a == NO_ANSWERS || b == NO_ANSWERS)
        return a == NO_ANSWERS ? b : a;
    ks_indices one = ks_interned_indices(&s->sets, a);
    ks_indices other = ks_interned_indices(&s->sets, b);
    s->draft.count = 0;
    return KS_APPEND(budget, &s->draft, one.at, one.count) &&
                   KS_APPEND(budget, &s->draft, other.at, other.count)
               ? keep_draft(s)
               : KSYNC_NONE;
}

/* In this one state. A letter that an actor leaves when it stops is a fault, so it is live. */
static uint32_t own_answers(ks_spent *s, ks_pairing pairing) {
    ks_behaviour *b = s->behaviour;
    ks_posted_letter letter = *ks_letter_at(b, pairing.letter);
    uint32_t state = b->phases.at.at[pairing.phase].state;
    ks_response response;
    if (b->states.at[state].is_near_stop && !b->is_excused.at[letter.receiver])
        return LIVE;
    if (!ksync__respond(b, ks_on_letter(b, state, pairing.letter), &response))
        return KSYNC_NONE;
    if (response.defers || response.stashes)
        return LIVE;
    s->draft.count = 0;
    KS_EACH (i, response.effects) {
        if (!ks_only_sends(&b->effects.at[i]))
            return LIVE;
        KS_EACH (post, b->effects.at[i].posts) {
            uint32_t answer = b->posts.at[post].letter;
            if (!s->allows_answers || ks_letter_at(b, answer)->receiver != letter.sender)
                return LIVE;
            if (!KS_PUSH(s->budget, &s->draft, answer))
                return KSYNC_NONE;
        }
    }
    return keep_draft(s);
}

/* Gives OPEN once the pairing is on the stack. */
static uint32_t enter(ks_spent *s, uint32_t pairing) {
    ks_behaviour *b = s->behaviour;
    uint32_t own = own_answers(s, s->pairings.at[pairing]);
    if (own == KSYNC_NONE)
        return own;
    ks_pairing *entered = &s->pairings.at[pairing];
    entered->place = (uint32_t)s->open.count;
    ks_spent_frame frame = {pairing, b->phases.at.at[entered->phase].first_move, own,
                            entered->place};
    if (own != LIVE &&
        (!KS_PUSH(s->budget, &s->stack, frame) || !KS_PUSH(s->budget, &s->open, pairing)))
        return KSYNC_NONE;
    entered->answers = own == LIVE ? LIVE : OPEN;
    return entered->answers;
}

static void close_from(ks_spent *s, uint32_t place, uint32_t answers) {
    while (s->open.count > place)
        s->pairings.at[s->open.at[--s->open.count]].answers = answers;
}

static void lower(ks_spent *s, uint32_t place) {
    ks_spent_frame *top = KS_END(&s->stack) - 1;
    top->lowest = place < top->lowest ? place : top->lowest;
}

/*
 * One step of Tarjan's search, since the phases of a cycle have the same answers. It gives what the
 * top frame must add, or OPEN.
 */
static uint32_t advance(ks_spent *s) {
    ks_behaviour *b = s->behaviour;
    ks_spent_frame *top = KS_END(&s->stack) - 1;
    if (top->move == KSYNC_NONE) {
        s->stack.count--;
        if (top->lowest == s->pairings.at[top->pairing].place)
            close_from(s, top->lowest, top->answers);
        else
            lower(s, top->lowest);
        return top->answers;
    }
    ks_phase_move move = b->phases.moves.at[top->move];
    uint32_t next = pairing_of(s, move.target, s->pairings.at[top->pairing].letter);
    top->move = move.next;
    b->effort += EFFORT_PER_MOVE;
    if (next == KSYNC_NONE || !ks_tick(b->budget, b->effort / EFFORT_PER_MOVE))
        return KSYNC_NONE;
    if (s->pairings.at[next].answers == OPEN)
        lower(s, s->pairings.at[next].place);
    return s->pairings.at[next].answers == UNKNOWN ? enter(s, next) : s->pairings.at[next].answers;
}

/* All answers in all phases that can follow; or LIVE, or KSYNC_NONE on failure. */
static uint32_t answers_of(ks_spent *s, uint32_t pairing) {
    if (pairing == KSYNC_NONE || s->pairings.at[pairing].answers != UNKNOWN)
        return pairing == KSYNC_NONE ? pairing : s->pairings.at[pairing].answers;
    s->stack.count = 0;
    uint32_t found = enter(s, pairing);
    while (s->stack.count && found != LIVE && found != KSYNC_NONE) {
        ks_spent_frame *top = KS_END(&s->stack) - 1;
        top->answers = found == OPEN ? top->answers : unite(s, top->answers, found);
        found = top->answers == KSYNC_NONE ? KSYNC_NONE : advance(s);
    }
    close_from(s, 0, found == LIVE ? LIVE : UNKNOWN);
    return found;
}

bool ksync__relevance_of(ks_spent *spent, uint32_t phase, uint32_t letter, ks_relevance *relevance,
                         uint32_t *pairing) {
    *pairing = pairing_of(spent, phase, letter);
    uint32_t answers = answers_of(spent, *pairing);
    *relevance = answers == LIVE ? KS_LIVE : answers == NO_ANSWERS ? KS_SPENT : KS_PASSIVE;
    if (answers == NO_ANSWERS)
        spent->pairings.at[*pairing].is_used = true;
    return answers != KSYNC_NONE;
}

static uint32_t is_unheeded(ks_spent *s, uint32_t pairing, uint32_t sender_phase) {
    uint32_t answers = answers_of(s, pairing);
    if (answers >= LIVE)
        return answers == LIVE ? false : KSYNC_NONE;
    ks_indices letters = ks_interned_indices(&s->sets, answers);
    for (size_t i = 0; i < letters.count; i++) {
        uint32_t further = answers_of(s, pairing_of(s, sender_phase, letters.at[i]));
        if (further != NO_ANSWERS)
            return further == KSYNC_NONE ? KSYNC_NONE : false;
    }
    return true;
}

uint32_t ksync__learn_unheeded(ks_spent *spent, uint32_t pairing, uint32_t sender_phase) {
    ks_budget *budget = spent->budget;
    uint64_t key = ks_pair(pairing, sender_phase);
    uint32_t found =
        spent->behaviour->is_frozen ? KSYNC_NONE : is_unheeded(spent, pairing, sender_phase);
    if (found == true && !KS_PUSH(budget, &spent->dropped, key))
        return KSYNC_NONE;
    return ksync__map_put(budget, &spent->unheeded, key, found);
}

bool ksync__confirm_spent(ks_spent *spent, bool *holds) {
    size_t count = spent->pairings.count;
    uint32_t found = NO_ANSWERS;
    for (size_t i = 0; i < count; i++)
        if (spent->pairings.at[i].answers != LIVE)
            spent->pairings.at[i].answers = UNKNOWN;
    for (uint32_t i = 0; found == NO_ANSWERS && i < count; i++)
        found = spent->pairings.at[i].is_used ? answers_of(spent, i) : NO_ANSWERS;
    *holds = found == NO_ANSWERS;
    for (size_t i = 0; *holds && i < spent->dropped.count; i++) {
        found = is_unheeded(spent, ks_high(spent->dropped.at[i]), ks_low(spent->dropped.at[i]));
        *holds = found == true;
    }
    return found != KSYNC_NONE;
}
